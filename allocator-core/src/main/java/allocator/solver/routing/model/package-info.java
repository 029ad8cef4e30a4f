/** A round of routes mode as primitive arrays, its indexes, and the routes under search. */
@NullMarked
package allocator.solver.routing.model;

import org.jspecify.annotations.NullMarked;
