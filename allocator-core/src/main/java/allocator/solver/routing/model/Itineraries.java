package allocator.solver.routing.model;

import allocator.solver.search.Ints;
import java.util.Arrays;

/** A plan at rest: each worker's stops and extension, and their scores. */
public final class Itineraries {
  public static final int NO_TASK = -1;

  public final Ints[] stops;
  public final int[] extension;
  public final Score[] scores;
  public final Score total = new Score();

  /** Makes one with no task and no score yet. */
  public Itineraries(int workers) {
    stops = new Ints[workers];
    scores = new Score[workers];
    extension = new int[workers];
    Arrays.setAll(stops, w -> new Ints());
    Arrays.setAll(scores, w -> new Score());
    Arrays.fill(extension, NO_TASK);
  }

  public Itineraries copy() {
    Itineraries copy = new Itineraries(stops.length);
    copy.set(this);
    return copy;
  }

  public void set(Itineraries other) {
    for (int w = 0; w < stops.length; w++) {
      take(w, other);
    }
  }

  /** Takes over one worker's route from another plan. */
  public void take(int worker, Itineraries other) {
    stops[worker].set(other.stops[worker]);
    extension[worker] = other.extension[worker];
    rescore(worker, other.scores[worker]);
  }

  void rescore(int worker, Score score) {
    total.add(scores[worker], -1);
    total.add(score, 1);
    scores[worker].set(score);
  }
}
