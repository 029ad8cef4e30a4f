package allocator.evaluation.report;

import allocator.roads.Bounds;
import allocator.roads.RoadMap;
import allocator.roads.Streets;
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
import java.util.LinkedHashMap;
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
  private static final int MOST_STREETS = 20_000;
  private static final int STRAY_FACTOR = 6;
  private static final double LEAST_STRAY_METERS = 5_000;

  private final Place middle;
  private final ObjectNode json = JsonNodeFactory.instance.objectNode().put("kind", "routes");

  private final boolean onRoads;

  /**
   * Draws the journeys, and the tasks that were left out with their reasons. One of them must have
   * a place.
   */
  RouteMap(List<Journey> journeys, Map<Task, Reason> leftOut, @Nullable RoadMap roads) {
    onRoads = roads != null;
    List<List<Place>> paths = journeys.stream().map(journey -> journey.path(roads)).toList();
    List<Place> places =
        Stream.of(
                paths.stream().flatMap(List::stream),
                journeys.stream().map(journey -> journey.worker().place()),
                leftOut.keySet().stream().map(Task::place))
            .flatMap(each -> each)
            .filter(Objects::nonNull)
            .toList();
    middle = middleOf(places);
    List<Place> near = withoutStrays(places);
    json.put("reachKm", near.stream().mapToDouble(middle::metersTo).max().orElse(0) / 1000 + 0.01);
    ArrayNode routes = json.putArray("routes");
    for (int i = 0; i < paths.size(); i++) {
      Worker worker = journeys.get(i).worker();
      ObjectNode route = routes.addObject().put("worker", worker.id());
      addAll(route.putArray("path"), paths.get(i));
      add(route.putArray("start"), worker.place(), worker.id());
      add(route.putArray("end"), worker.endPlace(), worker.id());
      ArrayNode stops = route.putArray("stops");
      int sequence = 0;
      for (Journey.Stop stop : journeys.get(i).stops()) {
        add(stops, stop.place(), stop.task().id() + ", stop " + ++sequence + " of " + worker.id());
        if (stop.place() != null) {
          ((ArrayNode) stops.get(stops.size() - 1)).add(sequence);
        }
      }
    }
    ArrayNode left = json.putArray("left");
    leftOut.forEach(
        (task, reason) -> add(left, task.place(), task.id() + ": " + PlanSheet.whyLeft(reason)));
    if (roads != null) {
      for (Streets.Street street : streetsAround(roads, near)) {
        addAll(
            json.withArrayProperty(street.main() ? "mainStreets" : "streets").addArray(),
            street.line());
      }
    }
  }

  static RouteMap of(Round round, Plan plan, List<Journey> journeys) {
    Map<String, Reason> reasons =
        plan.unassigned().stream()
            .collect(Collectors.toMap(Unassigned::taskId, Unassigned::reason));
    Map<Task, Reason> left = new LinkedHashMap<>();
    round.tasks().stream()
        .filter(task -> reasons.containsKey(task.id()))
        .forEach(task -> left.put(task, reasons.get(task.id())));
    return new RouteMap(journeys, left, RoadMap.of(round.travel()));
  }

  /**
   * Returns the streets under these places, with a margin that fills a picture of another shape.
   */
  static List<Streets.Street> streetsAround(RoadMap roads, List<Place> places) {
    Bounds box = places.isEmpty() ? roads.streets().bounds : Bounds.of(places);
    double across = new Place(box.south(), box.west()).metersTo(new Place(box.north(), box.east()));
    return roads.streets().within(box.widened(300 + across / 2), MOST_STREETS);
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
            middle.lon())
        + (onRoads ? " " + RoadMap.CREDIT + "." : "");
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

  /** A mistyped place lies many times further from the middle than nine in ten of the others. */
  private List<Place> withoutStrays(List<Place> places) {
    double[] meters = places.stream().mapToDouble(middle::metersTo).sorted().toArray();
    double reach =
        Math.max(LEAST_STRAY_METERS, STRAY_FACTOR * meters[(int) (0.9 * (meters.length - 1))]);
    return places.stream().filter(place -> middle.metersTo(place) <= reach).toList();
  }

  /** By medians, which one stray place does not move. */
  private static Place middleOf(List<Place> places) {
    double[] sum = new double[3];
    Arrays.setAll(
        sum,
        axis ->
            places.stream()
                .mapToDouble(place -> Sphere.coordinate(place, axis))
                .sorted()
                .toArray()[places.size() / 2]);
    return new Place(
        Math.toDegrees(Math.atan2(sum[2], Math.hypot(sum[0], sum[1]))),
        Math.toDegrees(Math.atan2(sum[1], sum[0])));
  }
}
