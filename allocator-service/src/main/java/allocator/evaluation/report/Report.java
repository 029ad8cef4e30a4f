package allocator.evaluation.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import allocator.files.text.BadInputException;
import allocator.output.Table;
import allocator.pages.Timeline;
import allocator.pages.WebAssets;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One HTML file that opens offline: the data, the charting library and the page's code are all in
 * it.
 */
public final class Report {
  private final ObjectNode json = JsonNodeFactory.instance.objectNode();
  private final ArrayNode sections = json.putArray("sections");

  public Report(String title, String subtitle) {
    json.put("title", title).put("subtitle", subtitle);
  }

  /** Sets the sentence with which it opens. */
  public Report answer(String sentence) {
    json.put("answer", sentence);
    return this;
  }

  /** Adds a sentence that the answer must not be read without. */
  public Report caveat(String sentence) {
    return answer((json.path("answer").asText() + " " + sentence).strip());
  }

  /** Adds one thing on which the answer rests. The text may have several lines. */
  public Report basis(String label, String text) {
    json.withArrayProperty("basis").addArray().add(label).add(text);
    return this;
  }

  /** Sets the zone of its charts' times, which is otherwise UTC. */
  public Report timeZone(ZoneId zone) {
    ObjectNode clock = json.putObject("zone").put("name", zone.getId());
    // Browsers know regions by name, but not every way of writing an offset.
    if (zone.normalized() instanceof ZoneOffset offset) {
      clock.put("offsetSeconds", offset.getTotalSeconds());
    }
    return this;
  }

  /** Adds a row of headline figures. */
  Report headline(Map<String, String> figures) {
    ArrayNode tiles = json.putArray("headline");
    figures.forEach((label, value) -> tiles.addArray().add(label).add(value));
    return this;
  }

  public Report chart(String heading, Chart chart) {
    section(heading).set("chart", chart.toJson());
    return this;
  }

  /** Adds a timeline, whose times are dates or else count from a round's start. */
  Report timeline(String heading, Timeline timeline, boolean dated) {
    section(heading).set("chart", timeline.toJson().put("kind", "timeline").put("dated", dated));
    return this;
  }

  Report map(String heading, RouteMap map) {
    section(heading).put("note", map.note()).set("chart", map.toJson());
    return this;
  }

  Report places(String heading, PlaceMap map) {
    section(heading).set("chart", map.toJson());
    return this;
  }

  /** Adds a map, and beside it the timeline of the same routes. */
  Report routes(RouteMap map, Timeline timeline) {
    map("Routes", map);
    timeline("Workers", timeline, false);
    ((ObjectNode) sections.get(sections.size() - 1)).put("beside", true);
    return this;
  }

  public Report table(String heading, Table table) {
    section(heading)
        .put("csv", table.toCsv())
        .<ObjectNode>set("best", table.bestCells())
        .set("rows", table.toJson());
    return this;
  }

  /** Has the last table's downloads give this one, which is for programs. */
  Report downloading(Table table) {
    ((ObjectNode) sections.get(sections.size() - 1))
        .put("csv", table.toCsv())
        .set("json", table.toJson());
    return this;
  }

  /** Adds a line of text to the last section. */
  public Report note(String text) {
    ((ObjectNode) sections.get(sections.size() - 1)).put("note", text);
    return this;
  }

  public void write(Path file) {
    // With no '<' in it, the data cannot end its script element, whatever ids it holds.
    String data = json.toString().replace("<", "\\u003c");
    Map<String, String> parts =
        Map.of(
            "style",
            WebAssets.text("style.css"),
            "library",
            WebAssets.text(WebAssets.LIBRARY),
            "charts",
            WebAssets.text("elements.js")
                + WebAssets.text("charts.js")
                + WebAssets.text("timeline.js")
                + WebAssets.text("place-map.js")
                + WebAssets.text("route-map.js"),
            "page",
            WebAssets.text("report.js"),
            "data",
            data);
    String page =
        Pattern.compile("/\\*(\\w+)\\*/")
            .matcher(WebAssets.text("report.html"))
            .replaceAll(slot -> Matcher.quoteReplacement(requireNonNull(parts.get(slot.group(1)))));
    try {
      Files.write(file, page.getBytes(UTF_8));
    } catch (IOException e) {
      throw BadInputException.of(file.toString(), e);
    }
  }

  private ObjectNode section(String heading) {
    return sections.addObject().put("heading", heading);
  }
}
