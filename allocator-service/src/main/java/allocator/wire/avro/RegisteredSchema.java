package allocator.wire.avro;

import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;

/** A schema, and its id in a registry. */
public record RegisteredSchema(int id, Schema schema) {
  /** Whether both write the same bytes. Docs, defaults and white space do not matter. */
  boolean hasLayoutOf(Schema other) {
    return SchemaNormalization.toParsingForm(schema)
        .equals(SchemaNormalization.toParsingForm(other));
  }

  /** Returns the latest format in which our schema had this layout, or 0 if it never had. */
  public int formatOf(Schema ours) {
    int format = Formats.CURRENT;
    while (format > 0 && !hasLayoutOf(Formats.asOf(ours, format))) {
      format--;
    }
    return format;
  }
}
