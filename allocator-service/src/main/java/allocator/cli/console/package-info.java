/** A command's input, output, progress and logs. */
@NullMarked
package allocator.cli.console;

import org.jspecify.annotations.NullMarked;
