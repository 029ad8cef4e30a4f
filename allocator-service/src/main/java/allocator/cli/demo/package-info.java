/** The fleets of the demo. */
@NullMarked
package allocator.cli.demo;

import org.jspecify.annotations.NullMarked;
