package allocator.files.columns;

import allocator.files.text.BadInputException;
import allocator.files.text.BreakFields;
import allocator.files.text.KnownFields;
import allocator.round.Mode;
import allocator.wire.avro.RouteFields;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.jspecify.annotations.Nullable;

/** Matches one file's column or field names to ours, in any case or spacing. */
public final class FieldNames {
  private static final int MOST_NAMES = 1_000;
  private static final Pattern TIME =
      Pattern.compile(
          "(?i)(\\d{1,4}([-/.])\\d\\d?\\2\\d{2,4}|([\\w ,./-]*\\d[T, ]+)?\\d\\d?:\\d\\d)([T"
              + " :+Z.-].*| ?[ap]m)?");

  final List<String> known;
  final ReadOptions options;
  private final Map<String, Column> byForm = new HashMap<>();
  private final List<String> unmapped;
  private final Set<String> ignored;
  private final Map<String, Optional<Column>> resolved = new HashMap<>();
  private final Map<Column, Optional<BigDecimal>> units = new HashMap<>();
  private final Set<String> unused = new LinkedHashSet<>();
  private final Set<String> warned = new HashSet<>();
  private @Nullable String firstZone;

  public FieldNames(List<String> fields, ReadOptions options) {
    Mapping mapping = options.mapping();
    this.options = options;
    known =
        Stream.concat(
                fields.stream(),
                Stream.concat(KnownFields.OF_CLOCKS.stream(), Stream.of(KnownFields.PLACE))
                    .filter(mapping::names))
            .distinct()
            .toList();
    ignored = mapping.ignored().stream().map(FieldNames::form).collect(Collectors.toSet());
    // One option serves two tables, so there a field keeps its other names.
    unmapped =
        known.stream()
            .filter(field -> mapping.constant(field) == null)
            .filter(field -> options.table() || !mapping.names(field))
            .toList();
    unmapped.forEach(
        field -> byForm.put(form(field), new Column(field, field, Column.Claim.OWN_NAME)));
    for (Mapping.Entry entry : mapping.columns()) {
      if (known.contains(entry.field())
          && mapping.constant(entry.field()) == null
          && (options.table()
              || entry.value().equals(Mapping.last(mapping.columns(), entry.field())))) {
        byForm.put(
            form(entry.value()), new Column(entry.value(), entry.field(), Column.Claim.MAPPED));
      }
    }
    byForm.keySet().removeAll(ignored);
  }

  /** Returns the name without case, spacing or punctuation. */
  public static String form(String name) {
    StringBuilder form = new StringBuilder();
    name.toLowerCase(Locale.ROOT)
        .codePoints()
        .filter(Character::isLetterOrDigit)
        .forEach(form::appendCodePoint);
    return form.toString();
  }

  /** Returns the right name that is most like this one. */
  public static String nearest(String name, Collection<String> names) {
    return Collections.min(
        names,
        Comparator.<String>comparingInt(
                candidate -> isPartOf(name, candidate) ? 1 : distance(name, candidate))
            .thenComparingInt(candidate -> distance(name, candidate)));
  }

  /** Whether someone who wrote the name may have meant the candidate. */
  public static boolean resembles(String name, String candidate) {
    return isPartOf(name, candidate)
        || distance(name, candidate) <= Math.max(1, (form(name).length() + 1) / 3);
  }

  public ReadOptions options() {
    return options;
  }

  /** Whether a value of this field is of no use to the reader, whatever it holds. */
  public boolean isUnused(String field) {
    // Fill mode names the breaks in its warning, and publish sends them on.
    return options.mode() == Mode.FILL
        && RouteFields.NAMES.contains(field)
        && !field.equals("breaks");
  }

  /** Returns the field that tells the records of a table apart. */
  public String idField() {
    return known.get(0);
  }

  /** Whether release 2 passed over the column, so that it may hold something of the file's own. */
  public boolean mayBeForeign(Column column) {
    return !options.strict()
        && column.claim() != Column.Claim.MAPPED
        && (KnownFields.LATEST.contains(column.field())
            || BreakFields.NAMES.contains(column.field()));
  }

  /** Whether text has the form of a date or of a time of day. */
  public static boolean isTime(String text) {
    return text.length() < 60 && TIME.matcher(text).matches();
  }

  /** Whether a column that is not read seems, by its name or its value, to say when. */
  public boolean mayHoldTime(String name, String value) {
    return (isTime(value)
            || (StringUtils.containsAny(value, "0123456789")
                && CommonNames.guess("time", List.of(name)) != null))
        && !ignored.contains(form(name));
  }

  /** Returns what a name stands for, if anything. */
  public @Nullable Column match(String name) {
    Column named = byForm.get(form(name));
    if (named != null) {
      return new Column(name, named.field(), named.claim());
    }
    String field =
        options.strict() || ignored.contains(form(name))
            ? null
            : CommonNames.fieldOf(name, unmapped, options.table());
    return field == null ? null : new Column(name, field, Column.Claim.COMMON_NAME);
  }

  /** The same for a key of a record. A foreign one is noted, or refused if it is misspelt. */
  public @Nullable Column resolve(String name, Supplier<String> place) {
    Optional<Column> column = resolved.get(name);
    if (column == null) {
      column = Optional.ofNullable(match(name));
      if (column.isEmpty()) {
        passOver(name, Set.of(), place);
      }
      if (resolved.size() < MOST_NAMES) {
        resolved.put(name, column);
      }
    }
    return column.orElse(null);
  }

  /** Returns the unit of a field's bare numbers, as a multiple of its own, if one is given. */
  public @Nullable BigDecimal unit(String field, @Nullable Column column) {
    BigDecimal stated = options.mapping().unit(field);
    if (stated != null || column == null || column.claim() == Column.Claim.OWN_NAME) {
      return stated;
    }
    return units.computeIfAbsent(column, key -> Optional.ofNullable(Units.in(key))).orElse(null);
  }

  /** Whether it is the first zone that this file has named. */
  public boolean isSoleZone(String zone) {
    firstZone = firstZone == null ? zone : firstZone;
    return zone.equals(firstZone);
  }

  /** Gives the first warning of each kind. */
  public void warnOnce(String kind, Supplier<String> warning) {
    if (warned.add(kind)) {
      options.warn(warning.get());
    }
  }

  /** Tells, in one line, of the names that have been passed over since it last did. */
  public void reportUnused(String file, Set<String> supplied) {
    if (unused.isEmpty()) {
      return;
    }
    List<String> likely = new ArrayList<>();
    for (String field : unmapped) {
      String name =
          unused.stream()
              .filter(each -> isPartOf(each, field) || isMisspelling(each, field))
              .findFirst()
              .orElse(field.matches("lat|lon|sensors") ? CommonNames.guess(field, unused) : null);
      if (name != null
          && !supplied.contains(field)
          && !KnownFields.OF_CLOCKS.contains(field)
          && !BreakFields.NAMES.contains(field)) {
        likely.add(Header.option(field, name));
      }
    }
    String advice =
        likely.isEmpty()
            ? "--column FIELD=NAME reads one"
            : "you may want " + String.join(" ", likely);
    options.warn(file + ": not used: " + Header.list(unused) + "; " + advice);
    unused.clear();
  }

  /** Notes a name that is not read. An export may have any columns, but a log's are ours. */
  void passOver(String name, Set<String> supplied, Supplier<String> place) {
    if (ignored.contains(form(name)) || options.setAside().test(name)) {
      return;
    }
    String quoted = BadInputException.quote(name);
    List<String> fields =
        known.stream()
            .filter(field -> options.mode() == Mode.ROUTES || !KnownFields.NEWER.contains(field))
            .toList();
    if (options.strict()) {
      String nearest = nearest(name, fields);
      String hint =
          resembles(name, nearest)
              ? "the nearest is '" + nearest + "'"
              : "remove it, or use one of " + String.join(", ", fields);
      throw new BadInputException(place.get(), name, "unknown field " + quoted + "; " + hint);
    }
    for (String field : options.table() ? List.<String>of() : fields) {
      // Release 2 read files with names like those of the latest fields, so these only get advice.
      boolean wanted =
          unmapped.contains(field)
              && !supplied.contains(field)
              && !KnownFields.LATEST.contains(field);
      if (wanted && isMisspelling(name, field)) {
        throw new BadInputException(
            place.get(),
            name,
            String.format(
                "unknown field %s; did you mean '%s'? Rename it, map it with %s, or drop it with"
                    + " --ignore-column %s",
                quoted, field, Header.option(field, name), quoted));
      }
    }
    if (unused.size() < MOST_NAMES) {
      unused.add(name);
    }
  }

  /** Short names are too near to other words, as "zone" is to "done". */
  private static boolean isMisspelling(String name, String field) {
    return field.length() > 6 && distance(name, field) <= (field.length() < 8 ? 1 : 2);
  }

  /** As "deadline" is of "deadlineSeconds". */
  private static boolean isPartOf(String name, String candidate) {
    String one = form(name);
    String other = form(candidate);
    return Math.min(one.length(), other.length()) >= 3
        && (one.startsWith(other) || other.startsWith(one));
  }

  private static int distance(String name, String candidate) {
    return LevenshteinDistance.getDefaultInstance()
        .apply(form(StringUtils.left(name, 100)), form(candidate));
  }
}
