/** The options that commands share, and where their values come from. */
@NullMarked
package allocator.cli.options;

import org.jspecify.annotations.NullMarked;
