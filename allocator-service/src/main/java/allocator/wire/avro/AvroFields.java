package allocator.wire.avro;

import allocator.round.InvalidValueException;
import allocator.wire.Fields;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/**
 * An Avro record's fields by name. Names, not Avro's own resolution, bridge a writer's schema to
 * ours: that would take an unknown event for any known one of the same shape.
 */
public final class AvroFields implements Fields {
  /**
   * Earlier releases passed over these, so a producer may use the name for something of its own.
   */
  private static final Set<String> LATER = addedAfter(1);

  /** Release 2 refuses its own times in another unit. It passed over these. */
  private static final Set<String> LATEST = addedAfter(2);

  private final IndexedRecord record;
  private final Consumer<String> onForeign;

  public AvroFields(IndexedRecord record) {
    this(record, name -> {});
  }

  /** {@code onForeign} hears of a field that has one of our later names, but another type. */
  AvroFields(IndexedRecord record, Consumer<String> onForeign) {
    this.record = record;
    this.onForeign = onForeign;
  }

  public @Nullable Object get(String name) {
    Schema.Field field = record.getSchema().getField(name);
    return field == null ? null : record.get(field.pos());
  }

  private <T> @Nullable T get(String name, Class<T> type, String expected) {
    Object value = get(name);
    if (value != null && !type.isInstance(value)) {
      String field = record.getSchema().getName() + "." + name;
      if (LATEST.contains(field) || (LATER.contains(field) && !RouteFields.NAMES.contains(name))) {
        onForeign.accept(name);
        return null;
      }
      throw new InvalidValueException(name, "of another Avro type", expected);
    }
    return type.cast(value);
  }

  @Override
  public @Nullable String text(String name) {
    CharSequence text = get(name, CharSequence.class, "a string");
    return text == null ? null : text.toString();
  }

  @Override
  public @Nullable Integer whole(String name) {
    Number number = get(name, Number.class, "an int");
    if (number != null && number.doubleValue() != number.intValue()) {
      throw new InvalidValueException(name, number, "a whole number that fits an int");
    }
    return number == null ? null : number.intValue();
  }

  @Override
  public @Nullable Integer seconds(String name) {
    return whole(name);
  }

  @Override
  public @Nullable Double number(String name) {
    Number number = get(name, Number.class, "a double");
    return number == null ? null : number.doubleValue();
  }

  @Override
  public @Nullable Long time(String name) {
    if (get(name) instanceof Instant instant) {
      return instant.toEpochMilli();
    }
    Long time = get(name, Long.class, "a long with the logical type timestamp-millis");
    if (time == null) {
      return null;
    }
    Schema schema = record.getSchema().getField(name).schema();
    for (Schema branch : schema.isUnion() ? schema.getTypes() : List.of(schema)) {
      String logical = branch.getProp("logicalType");
      if (logical != null && !logical.equals("timestamp-millis")) {
        if (LATEST.contains(record.getSchema().getName() + "." + name)) {
          onForeign.accept(name);
          return null;
        }
        throw new InvalidValueException(name, "a " + logical, "a timestamp-millis");
      }
    }
    return time;
  }

  @Override
  public Set<String> names(String name) {
    Collection<?> values = get(name, Collection.class, "an array of strings");
    if (values == null || values.isEmpty()) {
      return Set.of();
    }
    Set<String> names = new HashSet<>();
    for (Object value : values) {
      if (!(value instanceof CharSequence)) {
        throw new InvalidValueException(name, "of another Avro type", "an array of strings");
      }
      names.add(value.toString());
    }
    return names;
  }

  @Override
  public List<Fields> parts(String name) {
    Collection<?> values = get(name, Collection.class, "an array of records");
    List<Fields> parts = new ArrayList<>();
    for (Object value : values == null ? List.of() : values) {
      if (!(value instanceof IndexedRecord part && hasOurFields(name, part.getSchema()))) {
        onForeign.accept(name);
        return List.of();
      }
      parts.add(new AvroFields(part));
    }
    return parts;
  }

  /** Whether it has the fields of the records that our list of this name holds. */
  private boolean hasOurFields(String list, Schema theirs) {
    return Inputs.SCHEMAS.stream()
        .filter(event -> event.getName().equals(record.getSchema().getName()))
        .flatMap(event -> event.getField(list).schema().getElementType().getFields().stream())
        .allMatch(field -> field.hasDefaultValue() || theirs.getField(field.name()) != null);
  }

  private static Set<String> addedAfter(int format) {
    return Inputs.SCHEMAS.stream()
        .flatMap(event -> Formats.missingFrom(Formats.asOf(event, format), event).stream())
        .collect(Collectors.toUnmodifiableSet());
  }
}
