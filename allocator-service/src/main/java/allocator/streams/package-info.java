/**
 * The Kafka Streams topology around the zone engine, and the Kafka clients that feed and read it.
 */
@NullMarked
package allocator.streams;

import org.jspecify.annotations.NullMarked;
