package allocator.cli.options;

import static java.util.Objects.requireNonNull;

import allocator.cli.console.Terminal;
import allocator.files.columns.Mapping;
import allocator.files.columns.ReadOptions;
import allocator.files.text.BadRows;
import allocator.round.InvalidValueException;
import java.nio.charset.Charset;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that settle how a file is read. */
public final class FileOptions {
  @Option(
      names = "--column",
      paramLabel = "FIELD=NAME",
      description =
          "Read one of our fields from a column of another name; end=NAME gives a length from two"
              + " times. tasks.FIELD and workers.FIELD mean one table. May be repeated.")
  List<String> columns = new ArrayList<>();

  @Option(
      names = "--set",
      paramLabel = "FIELD=VALUE",
      description =
          "Give a field one value in every row, such as durationSeconds=10m. May be repeated.")
  List<String> constants = new ArrayList<>();

  @Option(
      names = "--unit",
      paramLabel = "FIELD=UNIT",
      description =
          "The unit of a field's bare numbers, where its header names none, such as"
              + " durationSeconds=minutes. May be repeated.")
  List<String> units = new ArrayList<>();

  @Option(
      names = "--ignore-column",
      paramLabel = "NAME",
      description = "Pass over this column. May be repeated.")
  Set<String> ignored = new LinkedHashSet<>();

  @Option(
      names = "--time-zone",
      paramLabel = "ZONE",
      description =
          "The zone of times that name none, and of a report's, such as UTC or Europe/Paris.")
  @Nullable String timeZone;

  @Option(
      names = "--time-format",
      paramLabel = "PATTERN",
      description =
          "The form of times that are not ISO 8601, such as 'dd/MM/yyyy HH:mm'. May be repeated.")
  List<String> timeFormats = new ArrayList<>();

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "Of text that is not UTF-8, UTF-16 or Windows-1252.")
  @Nullable String encoding;

  @Option(names = "--fold-case", description = "Compare sensors without case.")
  boolean foldCase;

  @Option(
      names = "--skip-bad-rows",
      description = "Go on past rows that cannot be read, and count them by cause at the end.")
  boolean skipBadRows;

  private @Nullable BadRows badRows;

  public ReadOptions readOptions(Terminal terminal) {
    badRows = new BadRows(skipBadRows ? BadRows.Way.SKIP : BadRows.Way.OFFER_TO_SKIP);
    return ReadOptions.PLAIN
        .with()
        .mapping(
            new Mapping(
                entries("--column", columns),
                entries("--set", constants).stream().map(FileOptions::withNow).toList(),
                entries("--unit", units),
                ignored))
        .timeZone(
            parse(
                "--time-zone", timeZone, ZoneId::of, "a zone such as UTC, +01:00 or Europe/Paris"))
        .timeFormats(formats())
        .encoding(
            parse(
                "--encoding",
                encoding,
                Charset::forName,
                "an encoding such as ISO-8859-2 or GB18030"))
        .foldCase(foldCase)
        .badRows(badRows)
        .warnings(terminal::warn)
        .build();
  }

  /** Ends a command's output with what it skipped. */
  public void reportSkipped(Terminal terminal) {
    terminal.out().flush();
    skipped().forEach(terminal::note);
  }

  long skippedCount() {
    return badRows == null ? 0 : badRows.count();
  }

  List<String> skipped() {
    return badRows == null ? List.of() : badRows.summary();
  }

  /** Returns the zone in which a report gives its times. */
  public ZoneId shownZone() {
    return timeZone == null ? ZoneId.of("UTC") : ZoneId.of(timeZone);
  }

  /** The clock is read once, so that every row gets the same time. */
  private static Mapping.Entry withNow(Mapping.Entry entry) {
    return entry.field().equals("time") && entry.value().equalsIgnoreCase("now")
        ? new Mapping.Entry(
            entry.table(), "time", Instant.ofEpochMilli(System.currentTimeMillis()).toString())
        : entry;
  }

  private static List<Mapping.Entry> entries(String option, List<String> texts) {
    return texts.stream().map(text -> Mapping.Entry.parse(option, text)).toList();
  }

  /** A date in a column of its own is read by the date part of a pattern. */
  private List<DateTimeFormatter> formats() {
    String expected = "a java.time pattern such as 'dd/MM/yyyy HH:mm'";
    return Stream.concat(
            timeFormats.stream(),
            timeFormats.stream()
                .filter(text -> text.matches("[dMyu/. -]+,? [Hh].*"))
                .map(text -> text.replaceFirst(",? [Hh].*", "")))
        .map(text -> requireNonNull(parse("--time-format", text, FileOptions::pattern, expected)))
        .toList();
  }

  /** Strict, so that the 31st of April is refused and not moved. */
  private static DateTimeFormatter pattern(String pattern) {
    return new DateTimeFormatterBuilder()
        .parseCaseInsensitive()
        .appendPattern(pattern)
        .parseDefaulting(ChronoField.ERA, 1)
        .toFormatter(Locale.ENGLISH)
        .withResolverStyle(ResolverStyle.STRICT);
  }

  private static <T> @Nullable T parse(
      String option, @Nullable String text, Function<String, T> parser, String expected) {
    try {
      return text == null ? null : parser.apply(text);
    } catch (IllegalArgumentException | DateTimeException e) {
      throw new InvalidValueException(option, "'" + text + "'", expected);
    }
  }
}
