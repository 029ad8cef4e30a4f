/** Where the server listens, who may call it, and how a call is refused. */
@NullMarked
package allocator.http.access;

import org.jspecify.annotations.NullMarked;
