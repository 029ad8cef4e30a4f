/** What goes into a zone, and the decisions that come out. */
@NullMarked
package allocator.dispatch.event;

import org.jspecify.annotations.NullMarked;
