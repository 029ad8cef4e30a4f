/** One class a command. This is the only place that wires things up. */
@NullMarked
package allocator.cli;

import org.jspecify.annotations.NullMarked;
