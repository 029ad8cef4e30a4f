/** The API of one allocation round: tasks, workers, the policy and a plan. */
@NullMarked
package allocator.round;

import org.jspecify.annotations.NullMarked;
