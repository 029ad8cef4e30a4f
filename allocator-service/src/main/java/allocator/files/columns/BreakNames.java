package allocator.files.columns;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The names that people give to the columns of a break, such as "Start of 2nd break". */
final class BreakNames {
  private static final String START = "(starts?|begins?|from|earliest|earlieststart)(time|at)?";
  private static final String END = "(ends?|finish|to|until|till|latestend|overby)(time|at)?";
  private static final String LENGTH = "length|duration";
  private static final String PART = START + "|" + END + "|" + LENGTH;
  private static final List<String> ORDINALS =
      List.of("first|morning", "second|afternoon", "third|evening", "fourth");
  private static final Pattern NAME =
      Pattern.compile(
          "((?<before>%s)(of)?)?((?<ordinal>%s)|(?<nth>[1-8])(st|nd|rd|th))?"
                  .formatted(PART, String.join("|", ORDINALS))
              + "((?<lunch>lunch|meal)(break)?|(rest|tea|coffee)?break)(?<number>[1-8])?"
              + "(?<after>%s|time)?(?<last>[1-8])?".formatted(PART));

  private BreakNames() {}

  /** Returns the field of a column with these words, if it is one of a break. */
  static @Nullable String fieldOf(List<String> words) {
    // "Second" is a unit too, but not before the break is named.
    int end = words.size();
    while (end > 0 && Units.isAboutUnits(words.get(end - 1))) {
      end--;
    }
    Matcher name = NAME.matcher(String.join("", words.subList(0, end)));
    if (!name.matches()) {
      return null;
    }
    boolean hasUnit = end < words.size() && !words.contains("mm");
    String part = name.group("before") != null ? name.group("before") : name.group("after");
    if (part == null || part.matches(LENGTH) || (part.equals("time") && hasUnit)) {
      return stem(name) + "Seconds";
    }
    return stem(name) + (part.matches(END) ? "End" : "Start");
  }

  private static String stem(Matcher name) {
    String number = "1";
    for (String group : List.of("nth", "number", "last")) {
      number = name.group(group) != null ? name.group(group) : number;
    }
    for (int i = 0; name.group("ordinal") != null && i < ORDINALS.size(); i++) {
      number = name.group("ordinal").matches(ORDINALS.get(i)) ? String.valueOf(i + 1) : number;
    }
    return !number.equals("1") ? "break" + number : name.group("lunch") != null ? "lunch" : "break";
  }
}
