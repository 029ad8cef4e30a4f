/** Starts and stops the parts of a running service. */
@NullMarked
package allocator.cli.launch;

import org.jspecify.annotations.NullMarked;
