/** Why a task, a site or a worker stands as it does, told to programs and to people. */
@NullMarked
package allocator.http.words;

import org.jspecify.annotations.NullMarked;
