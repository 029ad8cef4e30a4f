/** Fill mode: its planner, and what it adds to the life of tasks and shifts. */
@NullMarked
package allocator.dispatch.fill;

import org.jspecify.annotations.NullMarked;
