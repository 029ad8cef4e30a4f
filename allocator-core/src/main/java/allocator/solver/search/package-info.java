/** What every search needs: seeded chance, and collections that allocate nothing. */
@NullMarked
package allocator.solver.search;

import org.jspecify.annotations.NullMarked;
