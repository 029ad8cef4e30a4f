/** The changes that the route search makes to a plan, one to a file. */
@NullMarked
package allocator.solver.routing.moves;

import org.jspecify.annotations.NullMarked;
