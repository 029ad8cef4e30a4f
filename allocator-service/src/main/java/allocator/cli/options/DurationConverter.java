package allocator.cli.options;

import allocator.files.text.Durations;
import java.time.Duration;
import picocli.CommandLine.TypeConversionException;

/** Reads an option's value as a duration. */
public final class DurationConverter {
  private DurationConverter() {}

  public static Duration parse(String text) {
    Duration duration = text.equals("0") ? Duration.ZERO : Durations.parse(text);
    if (duration == null || duration.isNegative() || duration.toDays() > 3650) {
      throw new TypeConversionException(
          "'"
              + text
              + "' is not a duration of up to 3650 days; write it as 500ms, 5s, 15m, 24h or PT15M");
    }
    return duration;
  }
}
