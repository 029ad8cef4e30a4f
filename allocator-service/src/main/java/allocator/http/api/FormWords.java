package allocator.http.api;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Puts what the readers of files say to a command's user into words for the console's form, which
 * has the fields Spacing, Every and Takes, and no options.
 */
final class FormWords {
  private static final Pattern OPTION =
      Pattern.compile(
          "(?<= )--(?:set|column|ignore-column|unit|time-format|time-zone|encoding)\\b");

  private record Change(Pattern from, String to) {
    Change(String from, String to) {
      this(Pattern.compile(from), to);
    }
  }

  private static final List<Change> CHANGES =
      List.of(
          new Change("give --spacing, such as --spacing", "fill in Spacing, such as"),
          new Change("(^|: )(?:the )?spacing is ", "$1Spacing is "),
          new Change(
              "a property of that name, or --set durationSeconds=5m",
              "a time such as 5m, in the form or as the property durationSeconds"),
          new Change("(^|: )durationSeconds is ", "$1Takes is "),
          new Change("(^|: )repeatSeconds is ", "$1Every is "),
          new Change("it has no repeatSeconds", "it has no period"),
          new Change("give a period as with --set repeatSeconds=", "fill in Every, such as "),
          new Change(
              "the period, which is in seconds, or shorten the duration",
              "Every, or shorten Takes"),
          new Change("check the map and --vehicle", "draw within the map, and near its streets"),
          new Change("If the column means", "If the property means"),
          new Change("give --ignore-column (.*)", "remove $1 from the file"),
          new Change("give --encoding", "save it as UTF-8"),
          new Change(": not used: ", ": these properties are not used: "),
          new Change(", as with 'ogr2ogr [^']*'", ""),
          new Change("^--set is ", "set is "));

  private FormWords() {}

  static String of(String message) {
    String words = message;
    for (Change change : CHANGES) {
      words = change.from.matcher(words).replaceAll(change.to);
    }
    // Advice comes last, so any other that needs an option is cut off with its clause.
    Matcher option = OPTION.matcher(words);
    if (!option.find()) {
      return words;
    }
    String before = words.substring(0, option.start());
    int clause = Stream.of("; ", ". ", ", or ").mapToInt(before::lastIndexOf).max().orElseThrow();
    return clause < 0 ? before.strip() : before.substring(0, clause);
  }
}
