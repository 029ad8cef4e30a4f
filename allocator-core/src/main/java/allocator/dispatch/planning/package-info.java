/** Turns a zone into a round, and a plan into decisions. */
@NullMarked
package allocator.dispatch.planning;

import org.jspecify.annotations.NullMarked;
