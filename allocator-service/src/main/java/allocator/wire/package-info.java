/** What every form of an event shares: the topics, where they are, and how they fail. */
@NullMarked
package allocator.wire;

import org.jspecify.annotations.NullMarked;
