package allocator.schedule;

import allocator.round.Place;
import allocator.round.Travel;
import java.util.List;
import java.util.function.IntBinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Roads on which a worker's speed is a share of the map's own: 1 is as the map says. It serves one
 * thread.
 */
public final class PacedRoads implements Travel {
  private final Travel roads;
  private final double mostShare;
  private List<Place> known = List.of();
  private IntBinaryOperator amongKnown = (from, to) -> 0;

  public PacedRoads(Travel roads, double mostShare) {
    this.roads = roads;
    this.mostShare = mostShare;
  }

  @Override
  public int seconds(Place from, Place to, @Nullable Double share) {
    return paced(roads.seconds(from, to, null), share);
  }

  @Override
  public boolean reaches(Place place) {
    return roads.reaches(place);
  }

  @Override
  public boolean joins(Place from, Place to) {
    return roads.joins(from, to);
  }

  @Override
  public double topSpeedKmh() {
    return roads.topSpeedKmh() * mostShare;
  }

  /** The workers of a round ask about the same places, which are then joined to the map once. */
  @Override
  public IntBinaryOperator among(List<Place> places, @Nullable Double share) {
    if (!places.equals(known)) {
      known = List.copyOf(places);
      amongKnown = roads.among(known, null);
    }
    IntBinaryOperator stated = amongKnown;
    return (from, to) -> paced(stated.applyAsInt(from, to), share);
  }

  private static int paced(int seconds, @Nullable Double share) {
    return share == null || seconds < 0 || seconds >= NO_WAY
        ? seconds
        : (int) Math.min(NO_WAY, Math.ceil(seconds / share));
  }
}
