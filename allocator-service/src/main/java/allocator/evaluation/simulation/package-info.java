/** A seeded fleet that reacts to its assignments. */
@NullMarked
package allocator.evaluation.simulation;

import org.jspecify.annotations.NullMarked;
