package allocator.http.board;

import static java.util.stream.Collectors.joining;

import allocator.http.access.Query;
import allocator.http.access.Tiles;
import allocator.roads.Bounds;
import allocator.roads.RoadMap;
import allocator.roads.Streets;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.Context;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the console's map lies on: the streets of the service's map, a tile server, or nothing. */
public record Backdrop(@Nullable RoadMap roads, @Nullable Tiles tiles) {
  private static final int MOST_STREETS = 8_000;

  public ObjectNode describe() {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    if (tiles != null) {
      json.put("tiles", tiles.address());
    }
    if (roads != null) {
      Bounds box = roads.streets().bounds;
      json.putArray("bounds").add(box.south()).add(box.west()).add(box.north()).add(box.east());
    }
    return json.put(
        "credit",
        Stream.of(tiles == null ? null : tiles.credit(), roads == null ? null : RoadMap.CREDIT)
            .filter(Objects::nonNull)
            .distinct()
            .collect(joining(". ")));
  }

  public ObjectNode streets(Context request) {
    Query query = new Query(request, "south", "west", "north", "east");
    Bounds box =
        new Bounds(
            query.number("south", -90, 90, -90),
            query.number("west", -180, 180, -180),
            query.number("north", -90, 90, 90),
            query.number("east", -180, 180, 180));
    return drawn(roads == null ? List.of() : roads.streets().within(box, MOST_STREETS));
  }

  static ObjectNode drawn(List<Streets.Street> streets) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    ArrayNode main = json.putArray("main");
    ArrayNode other = json.putArray("other");
    streets.forEach(
        street -> FleetMap.addLine((street.main() ? main : other).addArray(), street.line()));
    return json;
  }
}
