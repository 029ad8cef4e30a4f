/** Routes mode's search, its baseline and its bound. */
@NullMarked
package allocator.solver.routing;

import org.jspecify.annotations.NullMarked;
