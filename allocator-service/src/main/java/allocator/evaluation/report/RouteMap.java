package allocator.evaluation.report;

import allocator.round.Place;
import allocator.round.Plan;
import allocator.round.Reason;
import allocator.round.Round;
import allocator.round.Sphere;
import allocator.round.Task;
import allocator.round.Unassigned;
import allocator.round.Worker;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Routes as the data that {@code route-map.js} draws. Places become kilometres east and north of
 * their middle, by distance and bearing, so that neither the date line nor a pole tears the map.
 */
final class RouteMap {
  private final Place middle;
  private final ObjectNode json = JsonNodeFactory.instance.objectNode().put("kind", "routes");

  RouteMap(Round round, Plan plan, List<Journey> journeys) {
    middle =
        middleOf(
            Stream.concat(
                    round.tasks().stream().map(Task::place),
                    round.workers().stream().map(Worker::place))
                .filter(Objects::nonNull)
                .toList());
    ArrayNode routes = json.putArray("routes");
    for (Journey journey : journeys) {
      Worker worker = journey.worker();
      ObjectNode route = routes.addObject().put("worker", worker.id());
      addAll(route.putArray("path"), journey.path());
      add(route.putArray("start"), worker.place(), worker.id());
      add(route.putArray("end"), worker.endPlace(), worker.id());
      ArrayNode stops = route.putArray("stops");
      int sequence = 0;
      for (Journey.Stop stop : journey.stops()) {
        add(stops, stop.place(), stop.task().id() + ", stop " + ++sequence + " of " + worker.id());
      }
    }
    Map<String, Reason> reasons =
        plan.unassigned().stream()
            .collect(Collectors.toMap(Unassigned::taskId, Unassigned::reason));
    ArrayNode left = json.putArray("left");
    round.tasks().stream()
        .filter(task -> reasons.containsKey(task.id()))
        .forEach(task -> add(left, task.place(), task.id() + ": " + reasons.get(task.id())));
  }

  /** Whether any task has a place to draw. */
  static boolean suits(Round round) {
    return round.tasks().stream().anyMatch(task -> task.place() != null);
  }

  ObjectNode toJson() {
    return json;
  }

  String note() {
    return String.format(
        Locale.ROOT,
        "From latitude %.4f, longitude %.4f. Scroll to zoom.",
        middle.lat(),
        middle.lon());
  }

  private void addAll(ArrayNode points, List<Place> places) {
    places.forEach(place -> add(points, place, ""));
  }

  private void add(ArrayNode points, @Nullable Place place, String label) {
    if (place != null) {
      double from = Math.toRadians(middle.lat());
      double to = Math.toRadians(place.lat());
      double east = Math.toRadians(place.lon() - middle.lon());
      double bearing =
          Math.atan2(
              Math.sin(east) * Math.cos(to),
              Math.cos(from) * Math.sin(to) - Math.sin(from) * Math.cos(to) * Math.cos(east));
      double meters = middle.metersTo(place);
      points
          .addArray()
          .add(Math.rint(10 * meters * Math.sin(bearing)) / 1e4)
          .add(Math.rint(10 * meters * Math.cos(bearing)) / 1e4)
          .add(label);
    }
  }

  private static Place middleOf(List<Place> places) {
    double[] sum = new double[3];
    Arrays.setAll(
        sum, axis -> places.stream().mapToDouble(place -> Sphere.coordinate(place, axis)).sum());
    return new Place(
        Math.toDegrees(Math.atan2(sum[2], Math.hypot(sum[0], sum[1]))),
        Math.toDegrees(Math.atan2(sum[1], sum[0])));
  }
}
