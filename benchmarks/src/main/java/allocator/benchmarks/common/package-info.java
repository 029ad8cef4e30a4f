/** What the benchmarks of both modes share. */
@NullMarked
package allocator.benchmarks.common;

import org.jspecify.annotations.NullMarked;
