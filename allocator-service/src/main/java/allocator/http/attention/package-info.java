/** What in a zone needs its dispatcher. */
@NullMarked
package allocator.http.attention;

import org.jspecify.annotations.NullMarked;
