/** The paper's algorithms and baselines. */
@NullMarked
package allocator.solver.paper;

import org.jspecify.annotations.NullMarked;
