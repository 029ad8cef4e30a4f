package allocator.geometry;

import allocator.round.InvalidValueException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;

/** The distance between neighbouring sites, on the ground. */
public record Spacing(double meters) {
  private static final Pattern FORM =
      Pattern.compile(
          "(\\d{1,9}(?:\\.\\d{1,9})?|\\.\\d{1,9}) ?(?:(k|kilo|c|m)?m(?:et(?:er|re)s?)?)?");

  /** Reads {@code 250m} or {@code 1.5km}. A bare number is metres. */
  public static Spacing parse(String field, String text) {
    Matcher parts = FORM.matcher(text.strip().toLowerCase(Locale.ROOT));
    if (!parts.matches() || new BigDecimal(parts.group(1)).signum() == 0) {
      throw new InvalidValueException(
          field,
          "'" + StringUtils.abbreviate(text, 60) + "'",
          "a length above 0 in metres or kilometres, such as 250m or 1.5km");
    }
    int power =
        switch (StringUtils.defaultString(parts.group(2))) {
          case "k", "kilo" -> 3;
          case "c" -> -2;
          case "m" -> -3;
          default -> 0;
        };
    return new Spacing(new BigDecimal(parts.group(1)).scaleByPowerOfTen(power).doubleValue());
  }

  /** Returns the next one that has only two digits. */
  Spacing roundedUp() {
    return new Spacing(
        BigDecimal.valueOf(meters).round(new MathContext(2, RoundingMode.UP)).doubleValue());
  }

  /** Writes it as {@link #parse} reads it. */
  @Override
  public String toString() {
    boolean far = meters >= 1000;
    return BigDecimal.valueOf(meters)
            .movePointLeft(far ? 3 : 0)
            .stripTrailingZeros()
            .toPlainString()
        + (far ? "km" : "m");
  }
}
