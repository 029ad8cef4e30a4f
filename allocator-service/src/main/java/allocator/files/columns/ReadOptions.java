package allocator.files.columns;

import allocator.files.text.BadRows;
import allocator.round.Mode;
import allocator.wire.avro.RouteFields;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.nio.charset.Charset;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What settles the parts of a file that do not speak for themselves.
 *
 * @param mapping what the user has said of its columns
 * @param timeZone the zone of times that name none
 * @param timeFormats the patterns of times that are not ISO 8601
 * @param encoding the text encoding, where it is not one that is detected
 * @param foldCase whether sensors are read in lower case
 * @param strict whether a program wrote it, so that only our own names and forms are read
 * @param table whether it is an export or a roster, which may have any columns
 * @param badRows hears of each row that cannot be read
 * @param warnings hears of what is passed over
 * @param setAside hears each unknown name first, and says whether its reader will tell of it
 * @param mode in fill mode, nothing about the fields of routes mode is an error
 */
@RecordBuilder
public record ReadOptions(
    Mapping mapping,
    @Nullable ZoneId timeZone,
    List<DateTimeFormatter> timeFormats,
    @Nullable Charset encoding,
    boolean foldCase,
    boolean strict,
    boolean table,
    BadRows badRows,
    Consumer<String> warnings,
    Predicate<String> setAside,
    Mode mode)
    implements ReadOptionsBuilder.With {

  /** For a file that a person saved, with nothing said of it. */
  public static final ReadOptions PLAIN =
      new ReadOptions(
          Mapping.NONE,
          null,
          List.of(),
          null,
          false,
          false,
          false,
          new BadRows(BadRows.Way.STOP),
          warning -> {},
          name -> false,
          Mode.FILL);

  /** For input that a program wrote. */
  public static final ReadOptions STRICT = PLAIN.withStrict(true).withMode(Mode.ROUTES);

  /** For another pass over a file, which would only repeat the first one's warnings. */
  public ReadOptions quietly() {
    return withWarnings(warning -> {}).withBadRows(new BadRows(badRows.way));
  }

  public void warn(String warning) {
    warnings.accept(warning);
  }

  /** Routes mode refuses a bad value of its own fields. Fill mode warns, once for each field. */
  public RouteFields routeFields(Supplier<String> place) {
    if (mode == Mode.ROUTES) {
      return RouteFields.STRICT;
    }
    Set<String> warned = new HashSet<>();
    String why = "Only --mode routes uses it, so this one and its like are left out";
    return new RouteFields(
        bad -> {
          if (warned.add(bad.field())) {
            warn(place.get() + ": " + bad.getMessage() + ". " + why);
          }
        });
  }
}
