/** Drives zones from a log or a journal, with no broker. */
@NullMarked
package allocator.evaluation.replay;

import org.jspecify.annotations.NullMarked;
