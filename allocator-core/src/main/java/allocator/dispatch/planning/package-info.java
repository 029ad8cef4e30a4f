/** What the planners of both modes share, such as the reasons why tasks wait. */
@NullMarked
package allocator.dispatch.planning;

import org.jspecify.annotations.NullMarked;
