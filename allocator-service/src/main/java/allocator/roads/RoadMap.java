package allocator.roads;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.settings.Roads;
import allocator.round.Place;
import allocator.round.Travel;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import com.graphhopper.GraphHopper;
import com.graphhopper.routing.Path;
import com.graphhopper.storage.index.Snap;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.IntBinaryOperator;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Travel on a prepared map. Each place costs one search each way, and a pair only a look at both.
 * Thread-safe.
 */
public final class RoadMap implements Travel {
  public static final String CREDIT = "Map data \u00a9 OpenStreetMap contributors, under the ODbL";

  /**
   * GraphHopper's own route between two places.
   *
   * @param path its points, with the two places at its ends
   * @param roadSeconds its time on the roads
   */
  public record Route(List<Place> path, double roadSeconds) {}

  private final String checksum;
  private final Vehicle vehicle;
  private final Hierarchy roads;
  private final Networks networks;
  private final Kerbs kerbs;
  private final Streets streets;
  private final LoadingCache<Place, Optional<Spot>> spots;

  /** The console draws the same legs every second. */
  private final LoadingCache<List<Place>, List<Place>> paths =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(100_000)
          .weigher((List<Place> ends, List<Place> path) -> path.size())
          .build(ends -> route(ends.get(0), ends.get(1)).path());

  RoadMap(GraphHopper hopper, String checksum, Vehicle vehicle) {

    this.checksum = checksum;
    this.vehicle = vehicle;
    roads = new Hierarchy(requireNonNull(hopper.getCHGraphs().get(vehicle.toString())));
    networks = new Networks(hopper, roads.tolls);
    streets = new Streets(hopper, roads.tolls, networks);
    kerbs = new Kerbs(hopper, networks, streets.bounds);
    spots =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(Math.min(256L << 20, Runtime.getRuntime().maxMemory() / 16))
            .weigher((Place place, Optional<Spot> spot) -> spot.map(Spot::bytes).orElse(200))
            .build(this::join);
  }

  /** Returns the map behind these times, if there is one. */
  public static @Nullable RoadMap of(Travel travel) {
    return travel instanceof RoadMap map ? map : null;
  }

  /** Returns the words for a place that it does not reach. */
  public static String offRoad(String vehicle) {
    return "is more than 1 km from the map's road networks for travel by " + vehicle;
  }

  public Roads asSetting() {
    return new Roads(checksum, vehicle.toString(), this);
  }

  public Vehicle vehicle() {
    return vehicle;
  }

  public Streets streets() {
    return streets;
  }

  @Override
  public int seconds(Place from, Place to, @Nullable Double speedKmh) {
    return seconds(spots.get(from), spots.get(to));
  }

  @Override
  public boolean reaches(Place place) {
    return spots.get(place).isPresent();
  }

  @Override
  public boolean joins(Place from, Place to) {
    Optional<Integer> network = spots.get(from).map(Spot::network);
    return network.isPresent() && network.equals(spots.get(to).map(Spot::network));
  }

  @Override
  public double topSpeedKmh() {
    return streets.topSpeedKmh;
  }

  @Override
  public IntBinaryOperator among(List<Place> places, @Nullable Double speedKmh) {
    List<@Nullable Optional<Spot>> known =
        new ArrayList<>(Collections.nCopies(places.size(), null));
    IntFunction<Optional<Spot>> spot =
        index -> {
          Optional<Spot> found = known.get(index);
          if (found == null) {
            found = spots.get(places.get(index));
            known.set(index, found);
          }
          return found;
        };
    return (from, to) -> seconds(spot.apply(from), spot.apply(to));
  }

  /** Returns the nearest point of a street that one can stop in, or null if it is too far. */
  public @Nullable Place onStreet(Place place) {
    Snap snap = kerbs.onStreet(place);
    return snap == null ? null : new Place(snap.getSnappedPoint().lat, snap.getSnappedPoint().lon);
  }

  /** Returns the lines of the streets in a box that a place can be joined to. */
  public List<List<Place>> stoppingStreets(Bounds box) {
    return streets.lines(box, kerbs::isStreet);
  }

  /** Returns the part of a way that is on the roads, between two places that it reaches. */
  public double roadSeconds(Place from, Place to) {
    Spot start = spots.get(from).orElseThrow();
    Spot end = spots.get(to).orElseThrow();
    return start.roadMillis(end, start.from().meet(end.to())) / 1000.0;
  }

  /** Returns the way to draw or to follow. Where there is none, that is the straight line. */
  public Route route(Place from, Place to) {
    Path way =
        from.equals(to) || !joins(from, to)
            ? null
            : roads.path(requireNonNull(kerbs.of(from)), requireNonNull(kerbs.of(to)));
    if (way == null || !way.isFound()) {
      return new Route(List.of(from, to), 0);
    }
    List<Place> path = new ArrayList<>(List.of(from));
    path.addAll(Streets.placesOf(way.calcPoints()));
    path.add(to);
    return new Route(path, (double) way.getTime() / 1000);
  }

  /** Returns the points of the way through these stops. */
  public List<Place> along(List<Place> stops) {
    List<Place> path = new ArrayList<>(stops.subList(0, Math.min(1, stops.size())));
    for (int i = 1; i < stops.size(); i++) {
      List<Place> leg = paths.get(List.of(stops.get(i - 1), stops.get(i)));
      path.addAll(leg.subList(1, leg.size()));
    }
    return path;
  }

  private static int seconds(Optional<Spot> from, Optional<Spot> to) {
    return from.isEmpty() || to.isEmpty()
        ? NO_WAY
        : from.get().seconds(to.get(), from.get().from().meet(to.get().to()));
  }

  private Optional<Spot> join(Place place) {
    return Optional.ofNullable(kerbs.of(place))
        .map(snap -> Spot.of(place, snap, networks.of(snap.getClosestEdge()), roads));
  }
}
