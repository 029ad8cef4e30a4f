package allocator.files.columns;

import static java.util.stream.Collectors.joining;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The names that people give to our fields, and the columns that are likely to hold one. */
final class CommonNames {
  /** Release 1 refused any file that needed these, so no file that it read can change. */
  private static final Map<String, List<String>> EVERYWHERE =
      Map.of(
          "lat", List.of("latitude"),
          "lon", List.of("longitude", "lng", "long"),
          "durationSeconds", List.of("duration"),
          "onlineSeconds", List.of("online", "duration"));

  private static final Map<String, List<String>> IN_TABLES =
      Map.of(
          "time", List.of("time", "from", "start", "starttime", "startedat", "shiftstart"),
          "date", List.of("startdate"),
          "end", List.of("to", "until", "endtime", "endedat", "shiftend"),
          "durationSeconds", List.of(""),
          "onlineSeconds", List.of(""),
          "sensors", List.of("skills", "skill", "sensor"),
          "deadline", List.of("deadline"),
          "radiusMeters", List.of("radius"),
          "speedKmh", List.of("speed"));

  private static final Map<String, Pattern> OF_BATTERIES =
      Map.of(
          "enduranceSeconds",
          Pattern.compile(
              "(max)?(endurance|battery(life|time|endurance|runtime)?|(flight|flying)time|autonomy)"),
          "rechargeSeconds",
          Pattern.compile(
              "(battery)?(recharg(e|ing)(time|duration)?|(charge|charging|swap)(time|duration))"));

  /** A bare "Repeat" may say yes or no, so these count only with a unit, as in "Repeat (min)". */
  private static final Map<String, List<String>> WITH_A_UNIT =
      Map.of(
          "repeatSeconds",
          List.of("repeat", "repeatevery"),
          "repeatUntil",
          List.of("repeatuntil"),
          "afterSeconds",
          List.of("after"));

  /** Only for advice, so they may be loose. */
  private static final Map<String, Pattern> LIKELY =
      Map.of(
          "time",
              Pattern.compile("^(?!.*(end|stop|clos|drop)).*(date|time|open|creat|start|begin)"),
          "end",
              Pattern.compile("(?<!v)end(?!.*(station|lat|lng|lon))|stop|clos|finish|drop.*time"),
          "durationSeconds", Pattern.compile("duration|length|minutes|seconds|hours"),
          "onlineSeconds", Pattern.compile("duration|length|minutes|seconds|hours"),
          "sensors", Pattern.compile("^skill"),
          "lat", Pattern.compile("lat(itude)?$"),
          "lon", Pattern.compile("(lon|lng|longitude)$"));

  private CommonNames() {}

  /** Returns the first of the fields that this is a common name for. */
  static @Nullable String fieldOf(String name, List<String> fields, boolean inTable) {
    List<String> words = Column.words(name);
    if (words.isEmpty() || (words.size() == 1 && !words.get(0).matches("to|.{3,}"))) {
      return null;
    }
    String stem = words.stream().filter(word -> !Units.isAboutUnits(word)).collect(joining());
    boolean hasUnit = words.stream().anyMatch(Units::isAboutUnits);
    String ofStops = inTable ? fieldOfStops(words, stem, hasUnit) : null;
    if (ofStops != null && fields.contains(ofStops)) {
      return ofStops;
    }
    return fields.stream()
        .filter(
            field ->
                (inTable && hasUnit && WITH_A_UNIT.getOrDefault(field, List.of()).contains(stem))
                    || EVERYWHERE.getOrDefault(field, List.of()).contains(stem)
                    || (inTable
                        && IN_TABLES.getOrDefault(field, List.of()).contains(stem)
                        // "Hours" is a length, where "Hour" is a time of day.
                        && (!stem.isEmpty() || words.get(0).matches("(minute|hour|second)s"))))
        .findFirst()
        .orElse(null);
  }

  /** A bare "Charge" is a price or a level. */
  private static @Nullable String fieldOfStops(List<String> words, String stem, boolean hasUnit) {
    String name = hasUnit && stem.matches("charge|charging") ? "recharge" : stem;
    return OF_BATTERIES.entrySet().stream()
        .filter(field -> field.getValue().matcher(name).matches())
        .map(Map.Entry::getKey)
        .findFirst()
        .orElseGet(() -> BreakNames.fieldOf(words));
  }

  /** Returns the first name that may well hold the field. */
  static @Nullable String guess(String field, Collection<String> names) {
    Pattern likely = LIKELY.get(field);
    return names.stream()
        .filter(name -> likely != null && likely.matcher(FieldNames.form(name)).find())
        .findFirst()
        .orElse(null);
  }
}
