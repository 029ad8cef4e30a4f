/**
 * How a stream thread spends its time: when it sleeps and commits, and how long a round may take.
 */
@NullMarked
package allocator.streams.pacing;

import org.jspecify.annotations.NullMarked;
