/** The outcomes topic as rows: one for each reading, and one for a task that ended with none. */
@NullMarked
package allocator.export;

import org.jspecify.annotations.NullMarked;
