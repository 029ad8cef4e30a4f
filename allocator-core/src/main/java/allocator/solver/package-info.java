/** The solvers. {@link allocator.solver.Solver} is the way in. */
@NullMarked
package allocator.solver;

import org.jspecify.annotations.NullMarked;
