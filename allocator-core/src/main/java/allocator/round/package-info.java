/** One allocation round: tasks, workers, the rules, a plan and its bound. */
@NullMarked
package allocator.round;

import org.jspecify.annotations.NullMarked;
