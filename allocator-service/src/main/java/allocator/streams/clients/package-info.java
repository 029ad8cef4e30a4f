/** The Kafka clients that set up, feed and read the topics. */
@NullMarked
package allocator.streams.clients;

import org.jspecify.annotations.NullMarked;
