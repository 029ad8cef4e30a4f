/** The rules of earlier releases, which only the replay of their journals needs. */
@NullMarked
package allocator.dispatch.compat;

import org.jspecify.annotations.NullMarked;
