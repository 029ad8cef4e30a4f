/** Tells a partition when it has caught up with the input of both hops. */
@NullMarked
package allocator.streams.backlog;

import org.jspecify.annotations.NullMarked;
