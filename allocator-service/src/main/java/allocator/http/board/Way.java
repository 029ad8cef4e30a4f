package allocator.http.board;

import allocator.roads.Bounds;
import allocator.roads.RoadMap;
import allocator.roads.Streets;
import allocator.round.Place;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The small map on a worker's page. */
public final class Way {
  private static final int MOST_STREETS = 600;
  private static final double LEAST_MARGIN_METERS = 400;

  private Way() {}

  public static ObjectNode through(List<Place> stops, @Nullable RoadMap roads) {
    List<Place> line = roads == null ? stops : roads.along(stops);
    ObjectNode json =
        Backdrop.drawn(roads == null || line.isEmpty() ? List.of() : streetsRound(line, roads));
    FleetMap.addLine(json.putArray("line"), line);
    return json;
  }

  private static List<Streets.Street> streetsRound(List<Place> line, RoadMap roads) {
    double span = line.get(0).metersTo(line.get(line.size() - 1));
    return roads
        .streets()
        .within(Bounds.of(line).widened(Math.max(LEAST_MARGIN_METERS, span)), MOST_STREETS);
  }
}
