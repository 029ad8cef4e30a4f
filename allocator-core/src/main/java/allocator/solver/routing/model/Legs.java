package allocator.solver.routing.model;

import static java.util.Objects.requireNonNullElse;

import allocator.round.Place;
import allocator.round.Sphere;
import allocator.round.Travel;
import allocator.round.Worker;
import allocator.schedule.RouteClock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntBinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The travel between nodes. Workers of one speed share a <i>vehicle</i>. A small round has a table;
 * a large one works each leg out, and remembers recent ones if that is dear.
 */
public final class Legs {
  private static final int MOST_TABLE_CELLS = 1 << 21;
  private static final int MOST_CELLS_FOR_A_TASK = 3_000;
  private static final int MOST_CACHE_BITS = 20;

  /** Whether no detour beats the direct way. */
  public final boolean straight;

  /** Each worker's vehicle. */
  public final int[] vehicle;

  /** The vehicle by which neighbours are ranked. */
  final int typical;

  /** About how many seconds a radian takes the typical vehicle. */
  final double typicalPace;

  /** No vehicle takes fewer seconds for a radian. */
  public final double leastPace;

  /** Three coordinates for each node. */
  final double[] points;

  /** For each vehicle, unless lines are straight. */
  private final IntBinaryOperator[] ways;

  /** The places of the nodes that have one, and where each such node stands among them. */
  private final List<Place> places = new ArrayList<>();

  private final int[] placeOf;

  private final boolean[] placed;
  private final int nodes;
  private final List<@Nullable Double> speeds = new ArrayList<>();
  private final double[] paces;
  private final int @Nullable [] table;

  /** Pairs of a key and its seconds. */
  private final long[] cache;

  private final int cacheBits;

  Legs(Travel travel, @Nullable Place[] places, int tasks, List<Worker> workers) {
    placeOf = new int[places.length];
    straight = travel.equals(Travel.STRAIGHT_LINES);
    nodes = places.length;
    placed = new boolean[nodes];
    points = new double[3 * nodes];
    for (int node = 0; node < nodes; node++) {
      Place place = places[node];
      placed[node] = place != null;
      placeOf[node] = this.places.size();
      if (place != null) {
        this.places.add(place);
      }
      for (int axis = 0; place != null && axis < 3; axis++) {
        points[3 * node + axis] = Sphere.coordinate(place, axis);
      }
    }
    double[] sorted = workers.stream().mapToDouble(Legs::speedOf).sorted().toArray();
    double[] kinds = Arrays.stream(sorted).distinct().toArray();
    Arrays.stream(kinds).forEach(speed -> speeds.add(Double.isInfinite(speed) ? null : speed));
    vehicle =
        workers.stream().mapToInt(each -> Arrays.binarySearch(kinds, speedOf(each))).toArray();
    paces = speeds.stream().mapToDouble(Sphere::pace).toArray();
    int known = (int) Arrays.stream(sorted).filter(Double::isFinite).count();
    typical = known == 0 ? 0 : Arrays.binarySearch(kinds, sorted[known / 2]);
    leastPace = straight ? Arrays.stream(paces).min().orElse(0) : Sphere.pace(travel.topSpeedKmh());
    ways =
        speeds.stream()
            .limit(straight ? 0 : speeds.size())
            .map(speed -> travel.among(this.places, speed))
            .toArray(IntBinaryOperator[]::new);
    double cells = (double) kinds.length * nodes * nodes;
    boolean small = cells <= Math.min(MOST_TABLE_CELLS, (double) MOST_CELLS_FOR_A_TASK * tasks);
    cacheBits = Math.min(MOST_CACHE_BITS, 38 - Integer.numberOfLeadingZeros(nodes));
    cache = new long[straight || small ? 0 : 2 << cacheBits];
    table = small ? tabulate() : null;
    typicalPace = kinds.length == 0 ? 0 : straight ? paces[typical] : sampledPace();
  }

  public int seconds(int vehicle, int from, int to) {
    int[] cells = table;
    return cells != null
        ? cells[(vehicle * nodes + from) * nodes + to]
        : straight ? measure(vehicle, from, to) : recall(vehicle, from, to);
  }

  /** Writes the legs from one node to each of some others. */
  void from(int vehicle, int node, int[] others, int count, int[] seconds) {
    int[] cells = table;
    int row = (vehicle * nodes + node) * nodes;
    for (int i = 0; i < count; i++) {
      seconds[i] = cells != null ? cells[row + others[i]] : seconds(vehicle, node, others[i]);
    }
  }

  /** Writes the legs to one node from each of some others. */
  void to(int vehicle, int node, int[] others, int count, int[] seconds) {
    if (straight) {
      // The way back is the same, and a row of the table is quicker to read than a column.
      from(vehicle, node, others, count, seconds);
      return;
    }
    for (int i = 0; i < count; i++) {
      seconds[i] = seconds(vehicle, others[i], node);
    }
  }

  /** Returns the seconds of the quickest vehicle. */
  public int leastSeconds(int from, int to) {
    int least = Travel.NO_WAY;
    // Vehicles stand in order of speed, which in straight lines is all that counts.
    for (int each = straight ? paces.length - 1 : 0; each < paces.length; each++) {
      least = Math.min(least, seconds(each, from, to));
    }
    return least;
  }

  /** Returns the fewest seconds in which this vehicle can cover a radian. */
  public double leastPace(int vehicle) {
    return straight ? paces[vehicle] : leastPace;
  }

  public boolean isPlaced(int node) {
    return placed[node];
  }

  public boolean hasTable() {
    return table != null;
  }

  /** Whether every leg takes no time. */
  boolean areAllZero() {
    return (straight && Arrays.stream(paces).allMatch(pace -> pace == 0)) || places.isEmpty();
  }

  private static double speedOf(Worker worker) {
    return requireNonNullElse(worker.speedKmh(), Double.POSITIVE_INFINITY);
  }

  private int[] tabulate() {
    int[] cells = new int[paces.length * nodes * nodes];
    for (int row = 0; row < paces.length * nodes; row++) {
      int vehicle = row / nodes;
      int from = row % nodes;
      for (int to = 0; to < nodes; to++) {
        // A straight way back is the same, and its row is already there.
        cells[row * nodes + to] =
            straight && to < from
                ? cells[(vehicle * nodes + to) * nodes + from]
                : measure(vehicle, from, to);
      }
    }
    return cells;
  }

  private int measure(int vehicle, int from, int to) {
    if (!placed[from] || !placed[to]) {
      return 0;
    }
    return straight
        ? Sphere.legSeconds(chordSquared(from, to), paces[vehicle])
        : RouteClock.checked(
            ways[vehicle].applyAsInt(placeOf[from], placeOf[to]),
            places.get(placeOf[from]),
            places.get(placeOf[to]));
  }

  private int recall(int vehicle, int from, int to) {
    long key = ((long) vehicle * nodes + from) * nodes + to + 1;
    int slot = 2 * (int) ((key * 0x9E3779B97F4A7C15L) >>> (64 - cacheBits));
    if (cache[slot] != key) {
      cache[slot + 1] = measure(vehicle, from, to);
      cache[slot] = key;
    }
    return (int) cache[slot + 1];
  }

  private double chordSquared(int from, int to) {
    double dx = points[3 * from] - points[3 * to];
    double dy = points[3 * from + 1] - points[3 * to + 1];
    double dz = points[3 * from + 2] - points[3 * to + 2];
    return dx * dx + dy * dy + dz * dz;
  }

  private double sampledPace() {
    double seconds = 0;
    double radians = 1e-12;
    for (int node = 1; node < nodes; node += 1 + nodes / 64) {
      int leg = seconds(typical, node - 1, node);
      if (placed[node - 1] && placed[node] && leg < Travel.NO_WAY) {
        seconds += leg;
        radians += Math.sqrt(chordSquared(node - 1, node));
      }
    }
    return seconds / radians;
  }
}
