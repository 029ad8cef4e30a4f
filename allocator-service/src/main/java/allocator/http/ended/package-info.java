/** What has ended lately in the zones that someone is looking at, from the outcomes topic. */
@NullMarked
package allocator.http.ended;

import org.jspecify.annotations.NullMarked;
