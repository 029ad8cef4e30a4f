package allocator.export;

import allocator.avro.TaskEnded;
import allocator.avro.WorkDone;
import allocator.output.Table;
import allocator.wire.json.FlatJson;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Locale;

/** How rows are written: a head, the rows with something between them, and a foot. */
public enum ExportFormat {
  JSONL("application/x-ndjson", "", "", ""),
  CSV(
      "text/csv; charset=utf-8",
      Table.csvLine(Column.ALL.stream().map(Column::name).toList()),
      "",
      ""),
  GEOJSON("application/geo+json", "{\"type\":\"FeatureCollection\",\"features\":[", ",", "\n]}\n");

  public final String mediaType;
  final String head;
  final String between;
  final String foot;

  ExportFormat(String mediaType, String head, String between, String foot) {
    this.mediaType = mediaType;
    this.head = head;
    this.between = between;
    this.foot = foot;
  }

  String text(Row row) {
    return switch (this) {
      case JSONL -> FlatJson.line(properties(row)) + "\n";
      case CSV -> Table.csvLine(Column.ALL.stream().map(column -> column.cell(row)).toList());
      case GEOJSON -> "\n" + FlatJson.line(feature(row));
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }

  private static ObjectNode properties(Row row) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    for (Column column : Column.ALL) {
      Object cell = column.cell(row);
      if (cell != null) {
        json.putPOJO(column.name(), cell);
      }
    }
    return json;
  }

  /** A row lies where its reading was reported from, or else at its task. */
  private static ObjectNode feature(Row row) {
    WorkDone work = row.work();
    TaskEnded told = row.told();
    Double lat = told == null ? null : told.getLat();
    Double lon = told == null ? null : told.getLon();
    if (work != null && work.getLat() != null) {
      lat = work.getLat();
      lon = work.getLon();
    }
    ObjectNode feature = JsonNodeFactory.instance.objectNode().put("type", "Feature");
    if (lat == null || lon == null) {
      feature.putNull("geometry");
    } else {
      feature.putObject("geometry").put("type", "Point").putArray("coordinates").add(lon).add(lat);
    }
    return feature.set("properties", properties(row));
  }
}
