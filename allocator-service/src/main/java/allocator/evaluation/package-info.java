/**
 * Replay, comparison, simulation, the paper's experiments, and reports. No broker is needed here.
 */
@NullMarked
package allocator.evaluation;

import org.jspecify.annotations.NullMarked;
