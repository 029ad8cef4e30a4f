/**
 * One zone's state machine: events in, decisions out. {@link allocator.dispatch.Zone} is the way
 * in. Times are milliseconds since the epoch.
 */
@NullMarked
package allocator.dispatch;

import org.jspecify.annotations.NullMarked;
