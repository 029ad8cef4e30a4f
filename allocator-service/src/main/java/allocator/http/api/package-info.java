/** The routes that take events and answer look-ups. */
@NullMarked
package allocator.http.api;

import org.jspecify.annotations.NullMarked;
