package allocator.files.columns;

import static allocator.files.text.BadInputException.invalid;

import allocator.files.text.KnownFields;
import allocator.round.InvalidValueException;
import java.math.BigDecimal;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said of a file's columns.
 *
 * @param columns from {@code --column}: a field, and the file's name for it
 * @param constants from {@code --set}: a field, and its value in every row
 * @param units from {@code --unit}: a field, and the unit of its bare numbers
 * @param ignored names in the file to pass over
 */
public record Mapping(
    List<Entry> columns, List<Entry> constants, List<Entry> units, Set<String> ignored) {
  public static final Mapping NONE = new Mapping(List.of(), List.of(), List.of(), Set.of());

  /**
   * One {@code [TABLE.]FIELD=VALUE}.
   *
   * @param table {@code tasks} or {@code workers}, or null for any file
   * @param field ours
   * @param value what follows the sign
   */
  public record Entry(@Nullable String table, String field, String value) {
    private static final Pattern FORM = Pattern.compile("(?s)(?:(tasks|workers)\\.)?([^=]*)=(.*)");

    /** Throws {@link InvalidValueException} for text that is not of that form. */
    public static Entry parse(String option, String text) {
      Matcher parts = FORM.matcher(text);
      if (!parts.matches()) {
        throw invalid(option, text, "one of our fields, then '=' and a value");
      }
      if (!KnownFields.ALL.contains(parts.group(2))) {
        String nearest = FieldNames.nearest(parts.group(2), KnownFields.ALL);
        throw invalid(
            option,
            parts.group(2),
            "one of our fields before the '='"
                + (FieldNames.resembles(parts.group(2), nearest)
                    ? ", such as " + nearest
                    : ": " + String.join(", ", KnownFields.ALL)));
      }
      return new Entry(parts.group(1), parts.group(2), parts.group(3));
    }
  }

  public Mapping {
    units.forEach(unit -> Units.parse(unit.field, unit.value));
  }

  /** Returns what holds for the table of tasks, or of workers. */
  public Mapping forTable(String table) {
    Predicate<Entry> holds = entry -> entry.table == null || entry.table.equals(table);
    return new Mapping(
        columns.stream().filter(holds).toList(),
        constants.stream().filter(holds).toList(),
        units.stream().filter(holds).toList(),
        ignored);
  }

  /** Whether the field has been given a column or a constant. */
  public boolean names(String field) {
    return last(columns, field) != null || constant(field) != null;
  }

  public @Nullable String constant(String field) {
    return last(constants, field);
  }

  @Nullable BigDecimal unit(String field) {
    String word = last(units, field);
    return word == null ? null : Units.parse(field, word);
  }

  static @Nullable String last(List<Entry> entries, String field) {
    for (int i = entries.size() - 1; i >= 0; i--) {
      if (entries.get(i).field.equals(field)) {
        return entries.get(i).value;
      }
    }
    return null;
  }
}
