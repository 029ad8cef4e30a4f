/** Plans and figures as tables, charts and pages. */
@NullMarked
package allocator.evaluation.report;

import org.jspecify.annotations.NullMarked;
