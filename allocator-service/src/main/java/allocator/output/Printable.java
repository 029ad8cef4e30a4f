package allocator.output;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Spells out the control characters in users' text. */
public final class Printable {
  private static final Pattern CONTROLS = Pattern.compile("[\\p{Cc}&&[^\\t\\r\\n]]");

  private Printable() {}

  /** Returns the text with its control characters spelt out, so that a terminal only shows it. */
  public static String of(String text) {
    StringBuilder shown = new StringBuilder();
    text.codePoints()
        .forEach(
            c -> {
              if (Character.isISOControl(c)) {
                shown.append(String.format("\\u%04x", c));
              } else {
                shown.appendCodePoint(c);
              }
            });
    return shown.toString();
  }

  /** The same for whole lines of CSV or JSON, which keep their tabs and line ends. */
  public static String lines(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (Character.isISOControl(text.charAt(i))) {
        return CONTROLS
            .matcher(text)
            .replaceAll(found -> Matcher.quoteReplacement(of(found.group())));
      }
    }
    return text;
  }
}
