/** A round of fill mode as numbers, which all its solvers share. */
@NullMarked
package allocator.solver.fill;

import org.jspecify.annotations.NullMarked;
