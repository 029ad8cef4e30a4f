/** What a zone runs under: its options and its limits. */
@NullMarked
package allocator.dispatch.settings;

import org.jspecify.annotations.NullMarked;
