package allocator.files.rows;

import allocator.files.columns.Column;
import allocator.files.columns.FieldNames;
import allocator.files.geojson.Feature;
import allocator.files.geojson.Features;
import allocator.files.geojson.Geometries;
import allocator.files.text.BadInputException;
import allocator.files.text.InputFile;
import allocator.geometry.Shape;
import allocator.round.InvalidValueException;
import allocator.round.Place;
import com.fasterxml.jackson.core.JsonParser;
import java.io.Closeable;
import java.io.IOException;
import java.io.PushbackReader;
import java.io.Reader;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.commons.lang3.math.NumberUtils;
import org.jspecify.annotations.Nullable;

/** The features of a GeoJSON file, each with its properties as a row. */
public final class FeatureRows implements Closeable {
  /** Properties may give a place less exactly than its geometry does. */
  private static final double SAME_DEGREES = 0.01;

  /** A feature with what has been read of it. The row has no place. */
  public record Item(Feature feature, Shape shape, Row row) {}

  private final String name;
  private final FieldNames names;
  private final Features features;
  private final Set<String> supplied = new HashSet<>(List.of("lat", "lon"));

  FeatureRows(String name, Reader text, FieldNames names) throws IOException {
    this.name = name;
    this.names = names;
    features = new Features(name, text);
  }

  /** Opens a file that has to be GeoJSON. */
  public static FeatureRows open(InputFile file, FieldNames names) throws IOException {
    if (file.isZip()) {
      throw new BadInputException(
          file.name(), "this is a zip archive and not GeoJSON; unpack it, or " + Features.CONVERT);
    }
    PushbackReader text =
        new PushbackReader(
            TextDecoder.open(file.name(), file.open(), names.options()), Heads.CHARS);
    String head = Heads.peek(text);
    if (!Heads.isJson(head)) {
      text.close();
      throw new BadInputException(
          file.name(),
          head.isBlank()
              ? "it is empty; expected GeoJSON"
              : "it is not GeoJSON, since it starts with "
                  + BadInputException.quote(head.strip().lines().findFirst().orElse(""))
                  + "; "
                  + Features.CONVERT);
    }
    return new FeatureRows(file.name(), text, names);
  }

  /** Returns the next whose geometry can be read, or null at the end. */
  public @Nullable Item next() {
    for (Feature feature = features.next(); feature != null; feature = features.next()) {
      Row row = properties(feature);
      try {
        Shape shape =
            Geometries.read(feature.geometry(), warning -> row.warnOnce("wrap", () -> warning));
        if (!shape.isEmpty()) {
          dropPlace(row, shape);
        }
        return new Item(feature, shape, row);
      } catch (InvalidValueException e) {
        row.options.badRows().add("a bad geometry", new BadInputException(row.place(), e));
      }
    }
    return null;
  }

  /** A position holds both a feature's number and its line, since a file may be one line. */
  String place(long position) {
    return features.place(position >> 32, position & 0xffffffffL);
  }

  @Override
  public void close() throws IOException {
    names.reportUnused(name, supplied);
    features.close();
  }

  private Row properties(Feature feature) {
    long position = (long) feature.number() << 32 | feature.line();
    Row row = new Row(position, new HashMap<>(), names, this::place);
    row.ofFeature = true;
    try (JsonParser json = JsonRows.parserOf(feature.properties())) {
      json.nextToken();
      JsonRows.read(json, row, () -> {});
    } catch (IOException e) {
      throw JsonRows.explain(row.place(), e);
    }
    // A map editor writes an empty cell of its table as empty text.
    row.values.values().removeIf(value -> value instanceof String text && text.isBlank());
    row.trimIds();
    supplied.addAll(row.columns.keySet());
    return row;
  }

  /** The geometry says where it is. Properties that say so too can give a swap away. */
  private static void dropPlace(Row row, Shape shape) {
    double lat = NumberUtils.toDouble(String.valueOf(row.values.remove("lat")), Double.NaN);
    double lon = NumberUtils.toDouble(String.valueOf(row.values.remove("lon")), Double.NaN);
    Column column = row.columns.get("lat");
    for (Place point : shape.points()) {
      boolean swapped = isSame(point.lon(), lat) && isSame(point.lat(), lon) && !isSame(lat, lon);
      if (swapped && column != null) {
        throw new InvalidValueException(
            "a position",
            "[" + point.lon() + "," + point.lat() + "]",
            String.format(
                "the longitude first, but by its property %1$s the two look swapped; swap them, or"
                    + " if the property is wrong, give --ignore-column %1$s",
                BadInputException.quote(column.name())));
      }
    }
  }

  private static boolean isSame(double degrees, double other) {
    return Math.abs(degrees - other) < SAME_DEGREES;
  }
}
