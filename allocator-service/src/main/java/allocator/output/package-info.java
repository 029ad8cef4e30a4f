/** What is shown to people and programs: tables, and text that a terminal only shows. */
@NullMarked
package allocator.output;

import org.jspecify.annotations.NullMarked;
