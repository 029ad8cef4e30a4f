package allocator.files.rows;

import static allocator.files.text.BadInputException.invalid;

import allocator.round.Limits;
import allocator.round.Place;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** A place in one cell: latitude and longitude, or a point in well-known text. */
final class PlaceCells {
  private static final String DEGREES = "([+-]?\\d{1,3}(?:\\.\\d+)?)";
  private static final Pattern POINT =
      Pattern.compile("(?i)(?:SRID=4326;)?POINT ?\\( ?" + DEGREES + " " + DEGREES + " ?\\)");
  private static final Pattern PAIR =
      Pattern.compile(
          "\\(? ?" + DEGREES + "°?(?: ?([NS]))?(?: ?[,;] ?| )" + DEGREES + "°?(?: ?([EW]))? ?\\)?");
  private static final Pattern DECIMAL_COMMAS =
      Pattern.compile("[+-]?\\d+,\\d+(?: ?; ?|,? )[+-]?\\d+,\\d+");

  private PlaceCells() {}

  static @Nullable Place parse(String text) {
    String plain = StringUtils.normalizeSpace(text.replace('\u2212', '-'));
    Matcher point = POINT.matcher(plain);
    if (point.matches()) {
      return place(degrees(point.group(2), null), degrees(point.group(1), null));
    }
    Matcher pair =
        PAIR.matcher(
            DECIMAL_COMMAS.matcher(plain).matches() ? plain.replaceAll(",(?=\\d)", ".") : plain);
    // "45,07" is one number, and square brackets often hold the longitude first.
    if (!pair.matches() || plain.matches("[+-]?\\d+,\\d+")) {
      throw invalid(
          "place",
          text,
          "a latitude and then a longitude, as in 45.07, 7.68, or POINT (7.68 45.07)");
    }
    return place(degrees(pair.group(1), pair.group(2)), degrees(pair.group(3), pair.group(4)));
  }

  private static double degrees(String number, @Nullable String side) {
    double degrees = Double.parseDouble(number);
    return "S".equals(side) || "W".equals(side) ? -Math.abs(degrees) : degrees;
  }

  private static @Nullable Place place(double lat, double lon) {
    return Limits.place("lat", lat, "lon", lon);
  }
}
