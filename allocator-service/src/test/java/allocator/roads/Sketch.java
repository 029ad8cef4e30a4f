package allocator.roads;

import allocator.round.Place;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A made-up map as an editor's XML, with negative ids and the ways first. A point is "east,north"
 * in metres, and roads that share one are joined there. A car makes 10 m a second on every road.
 */
public final class Sketch {
  private final Map<String, Integer> ids = new LinkedHashMap<>();
  private final Map<String, String> nodeTags = new HashMap<>();
  private final StringBuilder ways = new StringBuilder();
  private int lastWay;

  public static Place at(int east, int north) {
    return new Place(45 + north / 111_195.0, 7 + east / 78_627.0);
  }

  /** Adds a street through the points, with these further tags, each as "key=value". */
  public Sketch road(String points, String... tags) {
    lastWay--;
    ways.append("<way id='" + lastWay + "'>");
    for (String point : points.split(" ", -1)) {
      ids.putIfAbsent(point, -1 - ids.size());
      ways.append("<nd ref='" + ids.get(point) + "'/>");
    }
    ways.append(tags("highway=residential", "maxspeed=40") + tags(tags) + "</way>\n");
    return this;
  }

  Sketch node(String point, String... tags) {
    nodeTags.put(point, tags(tags));
    return this;
  }

  String xml() {
    StringBuilder xml = new StringBuilder("<?xml version='1.0'?>\n<osm>\n<bounds/>\n" + ways);
    ids.forEach(
        (point, id) -> {
          String[] meters = point.split(",", -1);
          Place place = at(Integer.parseInt(meters[0]), Integer.parseInt(meters[1]));
          xml.append(
              String.format(
                  "<node id='%s' lat='%s' lon='%s'>%s</node>\n",
                  id, place.lat(), place.lon(), nodeTags.getOrDefault(point, "")));
        });
    return xml + "</osm>\n";
  }

  public Path write(Path file) throws IOException {
    return Files.writeString(file, xml());
  }

  private static String tags(String... tags) {
    StringBuilder xml = new StringBuilder();
    for (String tag : tags) {
      xml.append("<tag k='" + tag.replace("=", "' v='") + "'/>");
    }
    return xml.toString();
  }
}
