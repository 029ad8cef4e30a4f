package allocator.files.rows;

import static java.util.Objects.requireNonNullElse;

import allocator.files.columns.Column;
import allocator.files.text.BadInputException;
import allocator.round.Place;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** GeoJSON as a table: each point is a row, and its properties are the columns. */
final class PointRows implements Rows {
  private final FeatureRows features;
  private final String idField;

  PointRows(FeatureRows features, String idField) {
    this.features = features;
    this.idField = idField;
  }

  @Override
  public @Nullable Row next() {
    for (FeatureRows.Item item = features.next(); item != null; item = features.next()) {
      Row row = item.row();
      if (item.shape().isOnePoint() || item.shape().isEmpty()) {
        for (Place point : item.shape().points()) {
          row.values.put("lat", String.valueOf(point.lat()));
          row.values.put("lon", String.valueOf(point.lon()));
        }
        // Editors give ids to only some features, so a bare number might be another's id.
        row.values.putIfAbsent(
            idField, requireNonNullElse(item.feature().id(), "feature-" + item.feature().number()));
        row.columns.putIfAbsent(idField, new Column("id", idField, Column.Claim.MAPPED));
        return row;
      }
      String problem =
          "its geometry is a "
              + item.feature().geometry().path("type").asText()
              + ", but a table takes single points; 'allocator sites' makes tasks for polygons,"
              + " lines and groups of points";
      row.options
          .badRows()
          .add("a geometry that is no point", new BadInputException(row.place(), problem));
    }
    return null;
  }

  @Override
  public String place(long position) {
    return features.place(position);
  }

  @Override
  public void close() throws IOException {
    features.close();
  }
}
