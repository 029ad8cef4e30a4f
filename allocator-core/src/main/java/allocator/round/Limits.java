package allocator.round;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The stated limits on input, with the checks that name the field, the value and the fix. */
public final class Limits {
  /** Seven days: the longest duration or online time. */
  public static final int MAX_SECONDS = 604_800;

  /** The longest id, zone or sensor name, in characters. */
  public static final int MAX_ID_LENGTH = 256;

  /** The most sensors on one task or worker. */
  public static final int MAX_SENSORS = 64;

  /** The highest priority that a task is given. Aging takes it further. */
  public static final int MAX_PRIORITY = 9;

  /** The highest value or speed. */
  public static final double MAX_VALUE = 1e15;

  private Limits() {}

  /** Returns a usable id, or throws {@link InvalidValueException}. */
  public static String id(String field, String id) {
    if (id.isBlank()) {
      throw new InvalidValueException(field, "'" + id + "'", "1 to 256 characters, not all blank");
    }
    if (id.length() > MAX_ID_LENGTH && id.codePointCount(0, id.length()) > MAX_ID_LENGTH) {
      throw new InvalidValueException(
          field,
          id.codePointCount(0, id.length()) + " characters long",
          "at most " + MAX_ID_LENGTH + " characters");
    }
    return id;
  }

  /** Returns a priority that input may carry, or throws {@link InvalidValueException}. */
  public static int priority(int priority) {
    if (priority < 0 || priority > MAX_PRIORITY) {
      throw new InvalidValueException("priority", priority, "a whole number from 0 to 9");
    }
    return priority;
  }

  /** Returns a number from 0 to 1, or throws {@link InvalidValueException}. */
  public static double fraction(String field, double value) {
    if (!(value >= 0 && value <= 1)) {
      throw new InvalidValueException(field, value, "a number from 0 to 1");
    }
    return value;
  }

  /**
   * Returns the place in two fields, null if both are missing, or throws {@link
   * InvalidValueException}.
   */
  public static @Nullable Place place(
      String latField, @Nullable Double lat, String lonField, @Nullable Double lon) {
    if (lat != null && lon != null) {
      return new Place(degrees(latField, lat, 90), degrees(lonField, lon, 180));
    }
    if (lat == null && lon == null) {
      return null;
    }
    throw new InvalidValueException(
        lat == null ? latField : lonField,
        "missing",
        "both " + latField + " and " + lonField + ", or neither");
  }

  /** Returns checked names in their order, or throws {@link InvalidValueException}. */
  public static Set<String> sensors(Set<String> names) {
    return Sensors.of(names);
  }

  /** Throws {@link InvalidValueException} unless a worker may say this of itself. */
  public static void worker(
      String id,
      int onlineSeconds,
      @Nullable Double possibility,
      @Nullable Double radiusMeters,
      @Nullable Integer maxExtensionSeconds,
      @Nullable Double speedKmh) {
    id("workerId", id);
    seconds("onlineSeconds", onlineSeconds);
    if (possibility != null) {
      fraction("possibility", possibility);
    }
    if (radiusMeters != null) {
      notNegative("radiusMeters", radiusMeters);
    }
    if (maxExtensionSeconds != null && maxExtensionSeconds < 0) {
      throw new InvalidValueException(
          "maxExtensionSeconds", maxExtensionSeconds, "whole seconds, 0 or more");
    }
    if (speedKmh != null) {
      positive("speedKmh", speedKmh);
    }
  }

  static double degrees(String field, double degrees, int most) {
    if (!(Math.abs(degrees) <= most)) {
      throw new InvalidValueException(field, degrees, "degrees from -" + most + " to " + most);
    }
    return degrees;
  }

  /** Throws {@link InvalidValueException} unless this is a usable duration. */
  public static void seconds(String field, int seconds) {
    if (seconds < 1 || seconds > MAX_SECONDS) {
      throw new InvalidValueException(field, seconds, "whole seconds from 1 to 604800 (7 days)");
    }
  }

  /** Returns a usable speed or value, or throws {@link InvalidValueException}. */
  public static double positive(String field, double value) {
    if (!(value > 0 && value <= MAX_VALUE)) {
      throw new InvalidValueException(field, value, "a number above 0, up to 1e15");
    }
    return value;
  }

  static void notNegative(String field, double value) {
    if (!(value >= 0) || Double.isInfinite(value)) {
      throw new InvalidValueException(field, value, "a finite number, 0 or more");
    }
  }
}
