package allocator.files.columns;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import allocator.files.text.BadInputException;
import allocator.files.text.KnownFields;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** A table's header, with the column that is read for each field. */
public final class Header {
  private static final int MOST_LISTED = 100;

  private final List<String> cells;
  private final FieldNames names;
  private final Map<String, Column> byField = new HashMap<>();
  private final List<@Nullable String> fields = new ArrayList<>();

  /** Throws if a required field has no column. It reports the columns that are not used. */
  public Header(
      List<String> cells, FieldNames names, List<String> required, String file, String place) {
    this.cells = cells;
    this.names = names;
    List<@Nullable Column> columns = new ArrayList<>();
    for (String cell : cells) {
      Column column = cell.isBlank() ? null : names.match(cell);
      columns.add(column);
      if (column != null) {
        claim(column, place);
      }
    }
    settleEnd();
    for (int i = 0; i < cells.size(); i++) {
      Column column = columns.get(i);
      boolean read =
          column != null
              && column.equals(byField.get(column.field()))
              && !fields.contains(column.field());
      fields.add(column != null && read ? column.field() : null);
      if (!read && !cells.get(i).isBlank()) {
        names.passOver(cells.get(i), byField.keySet(), () -> place);
      }
    }
    List<String> missing = required.stream().filter(field -> !supplies(field)).toList();
    if (!missing.isEmpty()) {
      throw new BadInputException(
          place,
          "no column for "
              + String.join(" or ", missing)
              + " among "
              + list(cells.stream().filter(cell -> !cell.isBlank()).toList())
              + "; give "
              + missing.stream().map(this::advice).collect(joining(", and ")));
    }
    names.reportUnused(file, byField.keySet());
    for (Mapping.Entry entry : names.options.mapping().columns()) {
      if (!names.options.table()
          && names.known.contains(entry.field())
          && !supplies(entry.field())) {
        String column = BadInputException.quote(entry.value());
        names.options.warn(place + ": no column " + column + " for --column to map");
      }
    }
  }

  public List<String> cells() {
    return cells;
  }

  /** Returns the field that is read from a column, if any. */
  public @Nullable String fieldAt(int index) {
    return index < fields.size() ? fields.get(index) : null;
  }

  public Map<String, Column> byField() {
    return byField;
  }

  /** Returns whether this is a row of units. If so, they count as part of their columns' names. */
  public boolean takeUnits(List<String> row, String place) {
    List<Integer> filled =
        IntStream.range(0, row.size())
            .filter(i -> fieldAt(i) != null && !row.get(i).matches("[\\s\\p{Punct}]*"))
            .boxed()
            .toList();
    Predicate<Integer> isUnit = i -> Units.describes(requireNonNull(fieldAt(i)), row.get(i));
    if (filled.stream().noneMatch(isUnit)
        || filled.stream().anyMatch(i -> row.get(i).matches("(?si)(?!.*(wgs|iso)).*\\d.*"))) {
      return false;
    }
    for (int i : filled) {
      String field = requireNonNull(fieldAt(i));
      String unit = row.get(i).strip();
      Column column = requireNonNull(byField.get(field));
      if (isUnit.test(i)) {
        // One of our own names would keep its own unit.
        Column.Claim claim =
            column.claim() == Column.Claim.OWN_NAME ? Column.Claim.COMMON_NAME : column.claim();
        String word = unit.contains(":") ? unit : FieldNames.form(unit);
        byField.put(field, new Column(column.name() + " (" + word + ")", field, claim));
      } else if (Units.measures(field) && names.options.mapping().unit(field) == null) {
        throw new BadInputException(
            place,
            String.format(
                "the unit %s of %s is not known; convert the column, or give --unit %s=UNIT",
                BadInputException.quote(unit), BadInputException.quote(column.name()), field));
      }
    }
    names.options.warn(place + ": reading this row as the units of the columns");
    return true;
  }

  /** Returns the options that read the time from this column, with its clock if that is apart. */
  public String optionsForTime(String column) {
    String stem = FieldNames.form(column).replaceFirst("date|day|time", "");
    List<String> free = free();
    String date = named(free, stem, "date|day");
    String clock = named(free, stem, "time");
    if (clock == null && column.equals(date)) {
      clock =
          free.stream()
              .filter(name -> FieldNames.form(name).matches(".*(start|begin)time|clock|timeofday"))
              .findFirst()
              .orElse(null);
    }
    return date == null || clock == null
        ? option("time", column)
        : option("date", date) + " " + option("time", clock);
  }

  /** Returns the first name that is this stem and one such word. */
  private static @Nullable String named(List<String> columns, String stem, String word) {
    return columns.stream()
        .filter(name -> !FieldNames.form(name).equals(stem))
        .filter(name -> FieldNames.form(name).replaceFirst(word, "").equals(stem))
        .findFirst()
        .orElse(null);
  }

  private List<String> free() {
    return IntStream.range(0, cells.size())
        .filter(i -> fields.get(i) == null)
        .mapToObj(cells::get)
        .toList();
  }

  /** Lists names for a message. */
  public static String list(Collection<String> names) {
    return list(names, MOST_LISTED);
  }

  public static String list(Collection<String> names, int most) {
    return names.stream().limit(most).map(BadInputException::quote).collect(joining(", "))
        + (names.size() > most ? " and " + (names.size() - most) + " more" : "");
  }

  /** Returns the option that maps a column, as a shell takes it. */
  public static String option(String field, String name) {
    return "--column " + field + "='" + StringUtils.left(name, 200).replace("'", "'\\''") + "'";
  }

  private void claim(Column column, String place) {
    Column rival = byField.get(column.field());
    if (rival != null
        && Stream.of(rival, column)
            .allMatch(
                each ->
                    each.claim() == Column.Claim.COMMON_NAME
                        && FieldNames.form(each.name()).matches("hours|minutes|seconds"))) {
      throw new BadInputException(
          place,
          list(List.of(rival.name(), column.name()))
              + " may be two parts of one length; join them in one column, or choose one, as with "
              + option(column.field(), column.name()));
    }
    if (rival == null || column.outranks(rival)) {
      byField.put(column.field(), column);
    } else if (column.claim() == rival.claim()
        && column.claim() != Column.Claim.COMMON_NAME
        && !names.mayBeForeign(column)) {
      throw new BadInputException(
          place,
          "two columns stand for "
              + column.field()
              + ", "
              + list(List.of(rival.name(), column.name()))
              + "; remove or rename one");
    }
  }

  /** A length comes from its own column or from an end, and a mapped end has the better claim. */
  private void settleEnd() {
    if (names.known.contains("type")) {
      return;
    }
    Column end = byField.getOrDefault("end", byField.get("endDate"));
    for (String length : KnownFields.LENGTHS) {
      Column own = byField.get(length);
      if (end != null && end.claim() == Column.Claim.MAPPED && own != null && end.outranks(own)) {
        byField.remove(length);
      } else if (names.known.contains(length) && has(length)) {
        byField.keySet().removeAll(List.of("end", "endDate"));
      }
    }
  }

  private boolean supplies(String field) {
    return has(field)
        || (field.equals("time") && has("date"))
        || (KnownFields.LENGTHS.contains(field) && (has("end") || has("endDate")));
  }

  private boolean has(String field) {
    return byField.containsKey(field) || names.options.mapping().constant(field) != null;
  }

  private String advice(String field) {
    List<String> free = free();
    String guess = CommonNames.guess(field, free);
    if (guess != null && field.equals("time")) {
      return optionsForTime(guess);
    }
    String own = guess == null ? "--column " + field + "=NAME" : option(field, guess);
    if (!KnownFields.LENGTHS.contains(field)) {
      return own;
    }
    String end = CommonNames.guess("end", free);
    String constant = "--set " + field + (field.startsWith("online") ? "=8h" : "=10m");
    return guess != null
        ? own + " or " + constant
        : end != null
            ? option("end", end) + " or " + constant
            : constant + ", " + own + " or --column end=NAME";
  }
}
