package allocator.roads;

import static java.util.Comparator.comparingLong;

import allocator.round.Place;
import com.graphhopper.GraphHopper;
import com.graphhopper.routing.ev.EnumEncodedValue;
import com.graphhopper.routing.ev.RoadClass;
import com.graphhopper.routing.util.EdgeFilter;
import com.graphhopper.storage.NodeAccess;
import com.graphhopper.util.EdgeIterator;
import com.graphhopper.util.EdgeIteratorState;
import com.graphhopper.util.FetchMode;
import com.graphhopper.util.PointList;
import com.graphhopper.util.shapes.BBox;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The networks of a map, as lines. Thread-safe. */
public final class Streets {
  private static final int TOWN_METERS = 7_000;
  private static final int SAMPLES = 300;

  /** A stretch of road. A main one is a motorway, or a trunk, primary or secondary road. */
  public record Street(List<Place> line, boolean main) {}

  public final Bounds bounds;
  final double topSpeedKmh;

  private final GraphHopper hopper;
  private final Networks networks;
  private final EnumEncodedValue<RoadClass> roadClass;
  private final BitSet edges = new BitSet();

  Streets(GraphHopper hopper, Tolls tolls, Networks networks) {
    this.networks = networks;
    this.hopper = hopper;
    roadClass = hopper.getEncodingManager().getEnumEncodedValue(RoadClass.KEY, RoadClass.class);
    BBox box = hopper.getBaseGraph().getBounds();
    bounds = new Bounds(box.minLat, box.minLon, box.maxLat, box.maxLon);
    double fastest = 5;
    for (EdgeIterator edge = hopper.getBaseGraph().getAllEdges(); edge.next(); ) {
      if (networks.accept(edge)) {
        edges.set(edge.getEdge());
        double seconds = Math.min(tolls.seconds(edge, false), tolls.seconds(edge, true));
        fastest = seconds > 0 ? Math.max(fastest, 3.6 * edge.getDistance() / seconds) : fastest;
      }
    }
    // The margin covers the rounding of lengths and times.
    topSpeedKmh = 1.05 * fastest;
  }

  /** Returns those in the box. Of more than {@code most}, it keeps the larger roads. */
  public List<Street> within(Bounds box, int most) {
    return edgesIn(box).stream()
        .mapToLong(id -> ((long) rank(edge(id)) << 32) | id)
        .sorted()
        .limit(most)
        .mapToObj(key -> edge((int) key))
        .map(edge -> new Street(placesOf(edge.fetchWayGeometry(FetchMode.ALL)), rank(edge) < 2))
        .toList();
  }

  /** Returns the lines of all in the box that pass the filter. */
  List<List<Place>> lines(Bounds box, EdgeFilter filter) {
    return edgesIn(box).stream()
        .mapToObj(this::edge)
        .filter(filter::accept)
        .map(edge -> placesOf(edge.fetchWayGeometry(FetchMode.ALL)))
        .toList();
  }

  /** Returns the largest network's junctions around the place where they are thickest. */
  public List<Place> town() {
    NodeAccess nodes = hopper.getBaseGraph().getNodeAccess();
    IntFunction<Place> start =
        id -> new Place(nodes.getLat(edge(id).getBaseNode()), nodes.getLon(edge(id).getBaseNode()));
    int[] all = edges.stream().filter(id -> networks.isInLargest(edge(id))).toArray();
    List<Place> sample =
        IntStream.range(0, SAMPLES)
            .mapToObj(i -> start.apply(all[(int) ((long) i * all.length / SAMPLES)]))
            .toList();
    Place centre =
        Collections.max(
            sample,
            comparingLong(
                place ->
                    sample.stream().filter(other -> other.metersTo(place) < TOWN_METERS).count()));
    return Arrays.stream(all)
        .mapToObj(start)
        .filter(place -> place.metersTo(centre) < TOWN_METERS)
        .toList();
  }

  /** To a tenth of a metre, which keeps reports small. */
  static List<Place> placesOf(PointList points) {
    return IntStream.range(0, points.size())
        .mapToObj(
            i ->
                new Place(
                    Math.rint(points.getLat(i) * 1e6) / 1e6,
                    Math.rint(points.getLon(i) * 1e6) / 1e6))
        .toList();
  }

  private BitSet edgesIn(Bounds box) {
    BitSet found = new BitSet();
    hopper
        .getLocationIndex()
        .query(new BBox(box.west(), box.east(), box.south(), box.north()), found::set);
    found.and(edges);
    return found;
  }

  private EdgeIteratorState edge(int id) {
    return hopper.getBaseGraph().getEdgeIteratorState(id, Integer.MIN_VALUE);
  }

  private int rank(EdgeIteratorState edge) {
    return switch (edge.get(roadClass)) {
      case MOTORWAY, TRUNK -> 0;
      case PRIMARY, SECONDARY -> 1;
      case TERTIARY -> 2;
      case RESIDENTIAL, UNCLASSIFIED -> 3;
      default -> 4;
    };
  }
}
