/** The benchmarks. {@code benchmarks/run} lists them. */
@NullMarked
package allocator.benchmarks;

import org.jspecify.annotations.NullMarked;
