/** Who can do which task when: the timing rule, and indexes of workers and tasks. */
@NullMarked
package allocator.schedule;

import org.jspecify.annotations.NullMarked;
