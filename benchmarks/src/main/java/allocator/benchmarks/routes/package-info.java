/** The benchmarks of routes mode. */
@NullMarked
package allocator.benchmarks.routes;

import org.jspecify.annotations.NullMarked;
