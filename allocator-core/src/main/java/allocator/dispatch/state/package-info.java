/** A zone's entries, their indexes and timers, and the one place that changes them. */
@NullMarked
package allocator.dispatch.state;

import org.jspecify.annotations.NullMarked;
