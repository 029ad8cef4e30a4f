package allocator.round;

import java.util.List;
import java.util.function.IntBinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * How long the way between two places takes. The way back may take another time, and a detour may
 * be quicker than the direct way. The same question must always get the same answer.
 *
 * <pre>{@code
 * Travel winding = (from, to, speedKmh) -> 2 * Travel.STRAIGHT_LINES.seconds(from, to, speedKmh);
 * Round round = Round.ofRoutes(tasks, workers, Policy.DEFAULT).withTravel(winding);
 * }</pre>
 */
@FunctionalInterface
public interface Travel {
  /** This many seconds, or more, say that there is no way. It is longer than any round. */
  int NO_WAY = 10_000_000;

  /** The haversine distance over the speed, rounded up to a second; 0 if the speed is unknown. */
  Travel STRAIGHT_LINES =
      (from, to, speedKmh) ->
          Sphere.legSeconds(Sphere.chordSquared(from, to), Sphere.pace(speedKmh));

  /** Returns whole seconds, 0 or more, for a worker of this speed. */
  int seconds(Place from, Place to, @Nullable Double speedKmh);

  /** Whether any way leads to and from the place. A task at one that has none is out of reach. */
  default boolean reaches(Place place) {
    return true;
  }

  /** Whether any way leads from the one place to the other, as none does to an island. */
  default boolean joins(Place from, Place to) {
    return reaches(to) && reaches(from);
  }

  /**
   * Returns a speed in a straight line that no way beats. A low one lets a search pass over distant
   * tasks.
   */
  default double topSpeedKmh() {
    return Double.POSITIVE_INFINITY;
  }

  /**
   * Returns the seconds among these places, by their indexes. A round asks for many pairs of few
   * places, so an implementation may look each place up once. The result is used by one thread.
   */
  default IntBinaryOperator among(List<Place> places, @Nullable Double speedKmh) {
    return (from, to) -> seconds(places.get(from), places.get(to), speedKmh);
  }
}
