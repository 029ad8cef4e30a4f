package allocator.evaluation.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashMap;
import java.util.Map;

/** A line or bar chart, as the data that {@code charts.js} draws. */
public final class Chart {
  private final ObjectNode json = JsonNodeFactory.instance.objectNode();
  private final Map<String, ArrayNode> series = new LinkedHashMap<>();

  private Chart(String kind, String xLabel, String yLabel) {
    json.put("kind", kind).put("xLabel", xLabel).put("yLabel", yLabel).putArray("series");
  }

  public static Chart bars(String xLabel, String yLabel) {
    return new Chart("bars", xLabel, yLabel);
  }

  public static Chart lines(String xLabel, String yLabel) {
    return new Chart("lines", xLabel, yLabel);
  }

  /** Lines whose x is a time, each value holding until the next. */
  static Chart overTime(String yLabel) {
    Chart chart = lines("Time", yLabel);
    chart.json.put("overTime", true);
    return chart;
  }

  Chart sideways() {
    json.put("sideways", true);
    return this;
  }

  Chart fromZero() {
    json.put("fromZero", true);
    return this;
  }

  Chart stacked() {
    json.put("stacked", true);
    return this;
  }

  /** Gives a series the colour that {@code charts.js} keeps for this code. */
  void colourAs(String name, String code) {
    json.withObjectProperty("meanings").put(name, code);
  }

  /** Adds a point. Its x is a number or a label, and a y that is NaN leaves a gap. */
  public ArrayNode add(String name, Object x, double y) {
    ArrayNode point =
        series
            .computeIfAbsent(
                name,
                key ->
                    json.withArrayProperty("series")
                        .addObject()
                        .put("name", key)
                        .putArray("points"))
            .addArray();
    if (x instanceof Number number) {
      point.add(number.doubleValue());
    } else {
      point.add(x.toString());
    }
    return Double.isNaN(y) ? point.addNull() : point.add(y);
  }

  /** Adds a point with an error bar. */
  public void add(String name, Object x, double mean, double margin) {
    add(name, x, mean).add(margin);
  }

  ObjectNode toJson() {
    return json;
  }
}
