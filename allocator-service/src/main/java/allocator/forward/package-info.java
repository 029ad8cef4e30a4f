/** Posts a topic's records to a webhook, in order and at least once. */
@NullMarked
package allocator.forward;

import org.jspecify.annotations.NullMarked;
