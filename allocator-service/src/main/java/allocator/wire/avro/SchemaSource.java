package allocator.wire.avro;

import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** Finds the schema that a record was written with. */
public interface SchemaSource {
  /**
   * Returns the schema at {@code ids/N} or {@code guids/G}, or null if there is no such schema.
   *
   * @throws RegistryException if there is no telling now
   * @throws BadRecordException if it is there, but is not Avro
   */
  @Nullable Schema find(String reference);
}
