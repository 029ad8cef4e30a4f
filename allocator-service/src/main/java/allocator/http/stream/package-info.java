/** Decisions as server-sent events. */
@NullMarked
package allocator.http.stream;

import org.jspecify.annotations.NullMarked;
