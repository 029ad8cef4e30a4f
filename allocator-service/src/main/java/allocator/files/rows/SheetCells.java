package allocator.files.rows;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.dhatim.fastexcel.reader.Cell;
import org.jspecify.annotations.Nullable;

/**
 * A cell as text. A workbook stores dates and times as counts of days, which only their format
 * tells apart.
 */
final class SheetCells {
  /** What a format holds beside its codes: quoted text, escapes, and colours or locales. */
  private static final Pattern LITERAL =
      Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[(?![hms]+])[^]]*]|general|am/pm");

  /** A spreadsheet shows no more, so further digits are noise. */
  private static final MathContext SHOWN = new MathContext(15);

  private static final DateTimeFormatter WHOLE =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss", Locale.ROOT);

  /** How a workbook spells a character that XML cannot hold. */
  private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

  /** A format that pads a whole number, as {@code 00000} and {@code "T-"000} do. */
  private static final Pattern PADDED = Pattern.compile("(?:\"[^\"0]*\"|\\\\[^0]|[0-]){1,40}0");

  private static final Pattern ISO =
      Pattern.compile("(\\d{4}-\\d\\d-\\d\\d)?T?(?:(\\d\\d):(\\d\\d):(\\d\\d(?:\\.\\d+)?))?");

  private SheetCells() {}

  static boolean isEmpty(Cell cell) {
    return cell.getValue() == null && StringUtils.isEmpty(cell.getRawValue());
  }

  static String text(Cell cell, boolean from1904) {
    if (cell.getValue() instanceof BigDecimal number) {
      return ofNumber(cell, number, from1904);
    }
    if (cell.getValue() == null) {
      return requireNonNullElse(cell.getRawValue(), "");
    }
    String text = cell.getText();
    BigDecimal days = StringUtils.containsAny(codesOf(cell), "dyhs") ? daysOfIso(text) : null;
    return days != null
        ? ofNumber(cell, days, false)
        : ESCAPE
            .matcher(text)
            .replaceAll(
                code ->
                    Matcher.quoteReplacement(
                        Character.toString(Integer.parseInt(code.group(1), 16))));
  }

  /** Returns the day number of an ISO date or clock, so that its format counts as any other's. */
  private static @Nullable BigDecimal daysOfIso(String text) {
    Matcher iso = ISO.matcher(text);
    if (!iso.matches() || (iso.group(1) == null && iso.group(2) == null)) {
      return null;
    }
    double days = 0;
    if (iso.group(1) != null) {
      try {
        days =
            (double) ChronoUnit.DAYS.between(WrittenTimes.DAY_ZERO, LocalDate.parse(iso.group(1)));
      } catch (DateTimeException e) {
        return null;
      }
    }
    if (iso.group(2) != null) {
      int minutes = 60 * Integer.parseInt(iso.group(2)) + Integer.parseInt(iso.group(3));
      days += (60 * minutes + Double.parseDouble(iso.group(4))) / 86_400;
    }
    return days < 0 || days > 2_900_000 ? null : BigDecimal.valueOf(days);
  }

  /** Fills a format's zeros with the digits, from the right. */
  private static String padded(String digits, @Nullable String format) {
    if (format == null || !PADDED.matcher(format).matches() || !StringUtils.isNumeric(digits)) {
      return digits;
    }
    StringBuilder shown = new StringBuilder(StringUtils.replaceChars(format, "\"\\", ""));
    int first = shown.indexOf("0");
    int left = digits.length();
    for (int i = shown.length() - 1; i >= 0 && left > 0; i--) {
      if (shown.charAt(i) == '0') {
        shown.setCharAt(i, digits.charAt(--left));
      }
    }
    return shown.insert(first, digits.substring(0, left)).toString();
  }

  private static String ofNumber(Cell cell, BigDecimal number, boolean from1904) {
    if (Math.abs(number.scale()) > 100) {
      return number.toString();
    }
    String codes = codesOf(cell);
    boolean clock = StringUtils.containsAny(codes, 'h', 's') || codes.contains("[m");
    boolean date = StringUtils.containsAny(codes, 'd', 'y');
    double days = number.doubleValue();
    if ((!clock && !date) || days < 0 || days > 2_900_000) {
      return padded(
          number.round(SHOWN).stripTrailingZeros().toPlainString(), cell.getDataFormatString());
    }
    long seconds = Math.round(days * 86_400);
    if (days < (date ? 1 : 366)) {
      return String.format(
          Locale.ROOT, "%d:%02d:%02d", seconds / 3600, seconds / 60 % 60, seconds % 60);
    }
    LocalDateTime time =
        (from1904 ? LocalDate.of(1904, 1, 1) : WrittenTimes.DAY_ZERO)
            .atStartOfDay()
            .plusSeconds(seconds);
    return !clock && seconds % 86_400 == 0 ? time.toLocalDate().toString() : WHOLE.format(time);
  }

  private static String codesOf(Cell cell) {
    int id = requireNonNullElse(cell.getDataFormatId(), 0);
    String format = cell.getDataFormatString();
    if (id == 32 || id == 33) {
      return "h";
    } else if ((id >= 14 && id <= 17) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58)) {
      // These differ by country, and are not spelt out in the file. Some are clocks in China,
      // which a value below one day shows.
      return "d";
    } else if ((id >= 18 && id <= 22) || (id >= 45 && id <= 47)) {
      return id == 22 ? "dh" : "h";
    }
    return id == 0 || format == null
        ? ""
        : LITERAL.matcher(format.toLowerCase(Locale.ROOT)).replaceAll("");
  }
}
