/** What work and ways really take: how a zone learns it, and what it then expects. */
@NullMarked
package allocator.dispatch.learning;

import org.jspecify.annotations.NullMarked;
