/** The core's types as Avro: on the topics, in the stores and in the journal. */
@NullMarked
package allocator.wire.avro;

import org.jspecify.annotations.NullMarked;
