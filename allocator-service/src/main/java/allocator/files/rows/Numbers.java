package allocator.files.rows;

import static allocator.files.text.BadInputException.invalid;

import java.math.BigDecimal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Numbers as people write them. */
final class Numbers {
  private static final Pattern PLAIN =
      Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d{1,3})?");
  private static final Pattern GROUPED =
      Pattern.compile(
          "[+-]?[1-9]\\d{0,2}([,. '\u00a0\u202f\u2019])\\d{3}(?:\\1\\d{3})*(?:(?!\\1)[.,]\\d+)?");
  private static final Pattern ONE_GROUP = Pattern.compile("[+-]?\\d+[.,]\\d{3}");

  private Numbers() {}

  /** Whether it has no mark but a decimal point. */
  static boolean isPlain(String text) {
    return PLAIN.matcher(text).matches();
  }

  /**
   * Returns null for text that is no number. {@code large} is for one that may have a thousands
   * mark.
   */
  static @Nullable BigDecimal parse(String name, String text, boolean large) {
    if (text.length() < 18 && text.chars().allMatch(c -> c >= '0' && c <= '9') && !text.isEmpty()) {
      return BigDecimal.valueOf(Long.parseLong(text));
    }
    String number = text.replace('\u2212', '-');
    Matcher grouped = GROUPED.matcher(number);
    if (large && grouped.matches()) {
      if (ONE_GROUP.matcher(number).matches()) {
        throw invalid(
            name,
            text,
            "a number that is not ambiguous: that mark may be for decimals or for thousands; write"
                + " it without a thousands mark");
      }
      number = number.replace(grouped.group(1), "");
    }
    number = number.replace(',', '.');
    return number.length() <= 60 && PLAIN.matcher(number).matches() ? new BigDecimal(number) : null;
  }

  static int toWhole(String name, String text, @Nullable BigDecimal number, String expected) {
    if (number == null || number.doubleValue() != number.intValue()) {
      throw invalid(name, text, expected);
    }
    return number.intValue();
  }
}
