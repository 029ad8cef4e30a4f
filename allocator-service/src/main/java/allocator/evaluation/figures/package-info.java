/** Counts what happens in a replay. */
@NullMarked
package allocator.evaluation.figures;

import org.jspecify.annotations.NullMarked;
