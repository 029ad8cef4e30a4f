package allocator.evaluation.report;

import allocator.round.Place;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Groups of places, as the data that {@code place-map.js} draws. */
final class PlaceMap {
  private final ObjectNode json = JsonNodeFactory.instance.objectNode().put("kind", "places");
  private final Map<String, ArrayNode> groups = new LinkedHashMap<>();
  private @Nullable Place first;

  /** Adds a place, if there is one. The code chooses its group's colour. */
  void add(String group, String code, @Nullable Place place, String label) {
    if (place == null) {
      return;
    }
    if (first == null) {
      first = place;
    }
    // Neighbours across the date line stay neighbours.
    double lon = first.lon() + Math.IEEEremainder(place.lon() - first.lon(), 360);
    groups
        .computeIfAbsent(
            group,
            name ->
                json.withArrayProperty("groups")
                    .addObject()
                    .put("name", name)
                    .put("code", code)
                    .putArray("points"))
        .addArray()
        .add(lon)
        .add(place.lat())
        .add(label);
  }

  boolean isEmpty() {
    return groups.isEmpty();
  }

  ObjectNode toJson() {
    return json;
  }
}
