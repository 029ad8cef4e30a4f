/** The paper's experiments, and what they say of its claims. */
@NullMarked
package allocator.evaluation.experiments;

import org.jspecify.annotations.NullMarked;
