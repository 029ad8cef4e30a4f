/** Reads logs, journals, the tables of a round, and settings. */
@NullMarked
package allocator.files;

import org.jspecify.annotations.NullMarked;
