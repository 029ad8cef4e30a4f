/** Fill mode's default search, and its bound. */
@NullMarked
package allocator.solver.packing;

import org.jspecify.annotations.NullMarked;
