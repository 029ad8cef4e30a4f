package allocator.files.geojson;

import allocator.files.text.BadInputException;
import allocator.geometry.Shape;
import allocator.output.Printable;
import allocator.round.InvalidValueException;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.locationtech.jts.geom.Coordinate;

/** Reads a GeoJSON geometry, and checks that it is in degrees. */
public final class Geometries {
  private static final Pattern TYPES =
      Pattern.compile("(?i)(multi)?(point|linestring|polygon)|geometrycollection");

  /** WGS 84, and the national systems in degrees that lie within a few metres of it. */
  private static final Pattern IN_DEGREES =
      Pattern.compile(
          "(?i)(.*\\W)?(CRS:?8[34]h?|WGS ?84"
              + "|4326|4979|4258|4269|4283|4167|4171|4490|4612|4617|4619|4674|6318|6668|7844)");

  private final Shape shape = new Shape();
  private final Consumer<String> onWrap;

  private Geometries(Consumer<String> onWrap) {
    this.onWrap = onWrap;
  }

  /**
   * Returns its shape, or throws {@link InvalidValueException}. {@code onWrap} hears of a longitude
   * past 180, as web maps write one across the date line.
   */
  public static Shape read(JsonNode geometry, Consumer<String> onWrap) {
    Geometries reader = new Geometries(onWrap);
    reader.add(geometry);
    return reader.shape;
  }

  static boolean isType(String type) {
    return TYPES.matcher(type).matches();
  }

  /** Throws if a {@code crs} member names a system other than longitude and latitude. */
  static void requireDegrees(JsonNode crs, String place) {
    if (crs.isNull() || crs.isMissingNode()) {
      return;
    }
    JsonNode said = crs.path("properties");
    String name =
        crs.isValueNode()
            ? crs.asText()
            : said.path(said.has("name") ? "name" : "code").asText(crs.toString());
    if (!IN_DEGREES.matcher(name.strip()).matches()) {
      throw new BadInputException(
          place,
          "crs is "
              + BadInputException.quote(name)
              + "; expected longitude and latitude in degrees of WGS 84, so "
              + Features.CONVERT);
    }
  }

  private void add(JsonNode geometry) {
    if (geometry.isNull() || geometry.isMissingNode()) {
      return;
    }
    JsonNode all = geometry.path("coordinates");
    switch (geometry.path("type").asText().toLowerCase(Locale.ROOT)) {
      case "point" -> addPoint(all);
      case "multipoint" -> items(all).forEach(this::addPoint);
      case "linestring" -> shape.addLine(line(all));
      case "multilinestring" -> list(all, this::line).forEach(shape::addLine);
      case "polygon" -> shape.addPolygon(rings(all));
      case "multipolygon" -> list(all, this::rings).forEach(shape::addPolygon);
      case "geometrycollection" -> items(geometry.path("geometries")).forEach(this::add);
      default ->
          throw new InvalidValueException(
              "geometry",
              shown(geometry),
              "the type Point, LineString or Polygon, one of their Multi forms, or a"
                  + " GeometryCollection; "
                  + Features.CONVERT);
    }
  }

  private void addPoint(JsonNode position) {
    // An empty list is how GeoJSON writes an empty geometry.
    if (!position.isArray() || !position.isEmpty()) {
      shape.addPoint(position(position));
    }
  }

  private List<List<Coordinate>> rings(JsonNode rings) {
    return list(rings, this::line);
  }

  private List<Coordinate> line(JsonNode positions) {
    return list(positions, this::position);
  }

  private static <T> List<T> list(JsonNode array, Function<JsonNode, T> reader) {
    return items(array).stream().map(reader).toList();
  }

  private static List<JsonNode> items(JsonNode array) {
    if (!array.isArray()) {
      throw misshapen(array);
    }
    return array.valueStream().toList();
  }

  private Coordinate position(JsonNode position) {
    double lon = number(position.path(0));
    double lat = number(position.path(1));
    // A third number is an altitude, and a fourth a measure.
    if (!Double.isFinite(lon) || !Double.isFinite(lat) || position.size() > 4) {
      throw misshapen(position);
    }
    if (Math.abs(lat) > 90 || Math.abs(lon) > 360) {
      boolean swapped = Math.abs(lon) <= 90 && Math.abs(lat) <= 180;
      throw new InvalidValueException(
          "a position",
          shown(position),
          swapped
              ? "a latitude from -90 to 90; the two look swapped, so put the longitude first"
              : "longitude and latitude in degrees, but this looks like projected metres; "
                  + Features.CONVERT);
    }
    if (position.size() == 4 && position.path(0).isInt() && position.path(2).isInt()) {
      throw new InvalidValueException(
          "a position", shown(position), "two numbers with a decimal point, and no decimal comma");
    }
    if (Math.abs(lon) > 180) {
      onWrap.accept("the longitude " + lon + " is past 180, so it is read as across the date line");
    }
    return new Coordinate(lon, lat);
  }

  private static double number(JsonNode value) {
    return value.isNumber()
        ? value.doubleValue()
        : NumberUtils.toDouble(value.textValue(), Double.NaN);
  }

  private static InvalidValueException misshapen(JsonNode value) {
    return new InvalidValueException(
        "coordinates",
        value.isMissingNode() ? "missing" : "misshapen at " + shown(value),
        "[longitude, latitude] for a point, a list of those for a line, and a list of such rings"
            + " for a polygon");
  }

  private static String shown(JsonNode value) {
    return Printable.of(StringUtils.abbreviate(value.toString(), 60));
  }
}
