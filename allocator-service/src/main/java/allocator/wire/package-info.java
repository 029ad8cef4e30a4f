/** Avro to core events and back, the Confluent wire format, and the schema registry client. */
@NullMarked
package allocator.wire;

import org.jspecify.annotations.NullMarked;
