/** The client of a Confluent-compatible schema registry. */
@NullMarked
package allocator.wire.registry;

import org.jspecify.annotations.NullMarked;
