/** What each input and each timer does. A handler refuses an input before it changes anything. */
@NullMarked
package allocator.dispatch.handlers;

import org.jspecify.annotations.NullMarked;
