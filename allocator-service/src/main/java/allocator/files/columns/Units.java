package allocator.files.columns;

import static allocator.files.text.BadInputException.invalid;

import allocator.files.text.KnownFields;
import allocator.round.InvalidValueException;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The units that a header or {@code --unit} may name, each as a multiple of its field's own. */
public final class Units {
  private static final Map<String, BigDecimal> OF_TIME =
      table(
          "0.001 ms millis milliseconds",
          "1 s sec secs second seconds",
          "60 m min mins minute minutes",
          "3600 h hr hrs hour hours",
          "86400 d days");
  private static final Map<String, BigDecimal> OF_LENGTH =
      table("1 m meters metres", "1000 km kilometers kilometres", "1609.344 mi miles");
  private static final Map<String, BigDecimal> OF_SPEED = table("1 kmh kph", "1.609344 mph");

  private Units() {}

  /** Returns the unit of that word, or throws {@link InvalidValueException}. */
  static BigDecimal parse(String field, String word) {
    Map<String, BigDecimal> units = of(field);
    BigDecimal unit = units.get(FieldNames.form(word));
    if (unit == null) {
      throw invalid(
          "--unit " + field,
          word,
          units.isEmpty()
              ? "a field that has a unit, such as durationSeconds"
              : "one of " + String.join(", ", units.keySet()));
    }
    return unit;
  }

  /** Returns the unit that a column's name gives, if any. A short word counts only at the end. */
  static @Nullable BigDecimal in(Column column) {
    Map<String, BigDecimal> units = of(column.field());
    List<String> words = Column.words(column.name());
    for (int i = words.size() - 1; i >= 0; i--) {
      String word = words.get(i);
      if (units.containsKey(word) && (i == words.size() - 1 || word.matches("mins|.{5,}"))) {
        return units.get(word);
      }
    }
    return null;
  }

  /** Whether a word of a header speaks only of the unit, as "in", "min" and "hh" do. */
  static boolean isAboutUnits(String word) {
    return OF_TIME.containsKey(word)
        || OF_LENGTH.containsKey(word)
        || OF_SPEED.containsKey(word)
        || word.matches("in|hh|mm|ss");
  }

  /** Whether a cell names a unit of the field, or the form of its values, as "hh:mm" does. */
  static boolean describes(String field, String cell) {
    String word = FieldNames.form(cell);
    return of(field).containsKey(word)
        || (field.matches("lat|lon|endLat|endLon")
            && (cell.contains("°") || word.matches("(decimal)?deg(rees?)?(north|east)?|wgs84")))
        || ((field.endsWith("Seconds") || KnownFields.TIMES.contains(field) || field.equals("date"))
            && word.matches("(yy|mm|dd|hh?|ss|t){2,}|utc|iso8601"));
  }

  /** Whether a wrong unit would change what the field's numbers mean. */
  static boolean measures(String field) {
    return !of(field).isEmpty() && !KnownFields.TIMES.contains(field);
  }

  private static Map<String, BigDecimal> of(String field) {
    return field.endsWith("Seconds") || KnownFields.TIMES.contains(field)
        ? OF_TIME
        : field.endsWith("Meters") ? OF_LENGTH : field.endsWith("Kmh") ? OF_SPEED : Map.of();
  }

  private static Map<String, BigDecimal> table(String... lines) {
    Map<String, BigDecimal> units = new LinkedHashMap<>();
    for (String line : lines) {
      List<String> words = List.of(line.split(" ", -1));
      words.stream().skip(1).forEach(word -> units.put(word, new BigDecimal(words.get(0))));
    }
    return units;
  }
}
