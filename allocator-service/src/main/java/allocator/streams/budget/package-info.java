/** How much heap an instance gives to its zones. */
@NullMarked
package allocator.streams.budget;

import org.jspecify.annotations.NullMarked;
