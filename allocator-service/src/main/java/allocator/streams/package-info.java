/** The Kafka Streams topology around the zone engine, and its stores. */
@NullMarked
package allocator.streams;

import org.jspecify.annotations.NullMarked;
