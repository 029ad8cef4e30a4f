package allocator.evaluation.report;

import allocator.dispatch.event.ExpiryCauses;
import allocator.evaluation.figures.Figures;
import allocator.round.Reason;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;

/** Figures, times and codes as a report's reader wants them. */
final class Wording {
  private static final Pattern DIGITS = Pattern.compile("\\d+");

  /** Puts 2 before 10. */
  static final Comparator<String> BY_NAME =
      Comparator.<String, String>comparing(
              name ->
                  DIGITS
                      .matcher(name)
                      .replaceAll(digits -> StringUtils.leftPad(digits.group(), 20, '0')))
          .thenComparing(Comparator.naturalOrder());

  private static final DateTimeFormatter CLOCK =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss", Locale.ROOT);
  private static final Map<String, String> FIGURES =
      Map.ofEntries(
          Map.entry("shareBusy", "Busy share of the time on duty"),
          Map.entry("shareFresh", "Time that sites were fresh"),
          Map.entry("leastShareFresh", "Time that the stalest site was fresh"),
          Map.entry("p50WaitMinutes", "Median wait (minutes)"),
          Map.entry("p95WaitMinutes", "95th percentile of wait (minutes)"),
          Map.entry("shiftsOverrun", "Shifts that ran over"),
          Map.entry("sortiesOver", "Sorties that outlasted the battery"),
          Map.entry("shareSortiesOver", "Share of sorties that outlasted the battery"),
          Map.entry("revocations", "Assignments taken back"),
          Map.entry("rejected", "Events rejected"),
          Map.entry("leftOut", "Events left out"),
          Map.entry("ignored", "Events ignored"),
          Map.entry("droppedStartedAt", "Reported starts that were dropped"));

  private Wording() {}

  /** Returns the heading of a figure, with its unit. */
  static String heading(String figure) {
    for (String cause : ExpiryCauses.ALL) {
      if (figure.equals(Figures.expiredName(cause))) {
        return "Expired: " + StringUtils.uncapitalize(cause(cause));
      }
    }
    String words =
        String.join(" ", StringUtils.splitByCharacterTypeCamelCase(figure))
            .toLowerCase(Locale.ROOT)
            .replaceFirst(" minutes$", " (minutes)")
            .replaceFirst(" millis$", " (milliseconds)")
            .replaceFirst(" margin$", ", margin of error");
    return FIGURES.getOrDefault(figure, StringUtils.capitalize(words))
        + (isShare(figure) ? " (%)" : "");
  }

  /** Returns a figure in the unit of its heading. */
  static Number value(String figure, Number value) {
    if (isShare(figure)) {
      return inPerCent(value.doubleValue());
    }
    return value instanceof Double ? (Number) (Math.rint(100 * value.doubleValue()) / 100) : value;
  }

  static boolean isShare(String figure) {
    return figure.startsWith("share") || figure.contains("Share");
  }

  /** Only the whole is 100, so that rounding hides no loss. */
  static double inPerCent(double share) {
    return Math.min(Math.rint(1000 * share) / 10, share < 1 - 1e-9 ? 99.9 : 100);
  }

  static String perCent(double share) {
    return number(inPerCent(share)) + "%";
  }

  static String number(double value) {
    return BigDecimal.valueOf(value)
        .setScale(1, RoundingMode.HALF_UP)
        .stripTrailingZeros()
        .toPlainString();
  }

  static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  static String duration(long seconds) {
    if (seconds < 60) {
      return count(seconds, "second");
    }
    if (seconds % 60 != 0) {
      return number((double) seconds / 60) + " minutes";
    }
    String hours = seconds < 3600 ? "" : count(seconds / 3600, "hour");
    return (hours + (seconds % 3600 == 0 ? "" : " " + count(seconds % 3600 / 60, "minute")))
        .strip();
  }

  static double minutes(long millis) {
    return Math.rint((double) millis / 6000) / 10;
  }

  static String time(long millis, ZoneId zone) {
    return CLOCK.format(Instant.ofEpochMilli(millis).atZone(zone));
  }

  /** Returns a constant's name as words. */
  static String of(Enum<?> constant) {
    return StringUtils.capitalize(constant.name().toLowerCase(Locale.ROOT).replace('_', ' '));
  }

  /** Returns a few words for one of the {@link ExpiryCauses}. */
  static String cause(String code) {
    Reason reason = ExpiryCauses.parse(code);
    if (reason == null) {
      return "Earlier task ended";
    }
    return switch (reason) {
      case NO_WORKER -> "No one on shift";
      case DEADLINE -> "Deadline too near";
      case NO_CAPACITY -> "Everyone busy";
      case MISSING_SENSOR -> "No one has its sensors";
      case TOO_LONG -> "Fits no one's shift";
      case OUT_OF_REACH, DECLINED -> of(reason);
    };
  }
}
