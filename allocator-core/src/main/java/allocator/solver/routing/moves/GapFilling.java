package allocator.solver.routing.moves;

import allocator.solver.routing.model.Evaluator;
import allocator.solver.routing.model.Neighbours;
import allocator.solver.routing.model.RouteProblem;
import allocator.solver.routing.model.Routes;
import allocator.solver.search.Dice;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Fills the touched routes from the neighbours of their stops. Again and again it takes the
 * <i>offer</i>, a task in a gap, with the most value for the time that it uses, give or take some
 * noise.
 *
 * <p>The search spends most of its time here. The loops write every item and step past only those
 * that pass, since a branch would go the wrong way too often.
 */
public final class GapFilling {
  private static final int NOISES = 2048;
  private static final int MANY_OFFERS = 1024;
  private static final double NOISE = 0.8;
  private static final double NOISE_IN_A_STREAM = 0.25;

  // An offer is five numbers in a row.
  private static final int TASK = 0;
  private static final int GAP = 1;
  private static final int LEG = 2;
  private static final int ONWARD = 3;
  private static final int APPEAL = 4;
  private static final int WIDTH = 5;

  private final Routes routes;
  private final RouteProblem problem;
  private final Evaluator times;
  private final Neighbours neighbours;
  private final Dice dice;
  private final float[] weight;

  /** Its length is a power of two. */
  private final float[] noise;

  private final int[] candidates = new int[Neighbours.MOST + 1];
  private final int[] there = new int[candidates.length];
  private final int[] onward = new int[candidates.length];
  private final int[] used = new int[candidates.length];

  /** Whether any worker may have any task that is in no initial route. */
  private final boolean unrestricted;

  private final int shortest;
  private int[] offers = new int[256 * WIDTH];
  private int size;
  private int noiseOffset;

  public GapFilling(Routes routes, Neighbours neighbours, Dice dice) {
    this.routes = routes;
    this.neighbours = neighbours;
    this.dice = dice;
    problem = routes.problem;
    times = routes.times;
    unrestricted =
        problem.allSuitAll()
            && IntStream.range(0, problem.workers).noneMatch(w -> problem.willing[w]);
    shortest = Arrays.stream(problem.duration, 0, problem.tasks).min().orElse(0);
    weight = new float[problem.tasks];
    for (int t = 0; t < problem.tasks; t++) {
      // Value counts more than in proportion, or small tasks would crowd out large ones.
      weight[t] =
          (float) (StrictMath.pow((double) problem.worth[t], 2.5) * (1 << problem.priority[t]));
    }
    noise = new float[Math.min(NOISES, Integer.highestOneBit(16 * problem.tasks + 16))];
    double most = problem.prices.inStream ? NOISE_IN_A_STREAM : NOISE;
    for (int i = 0; i < noise.length; i++) {
      noise[i] = (float) (1 - most * dice.unit());
    }
  }

  public void apply() {
    size = 0;
    noiseOffset = dice.below(noise.length);
    for (int i = 0; i < routes.touched.size; i++) {
      int worker = routes.touched.values[i];
      for (int gap = problem.startOf(worker); gap != problem.endOf(worker); gap = times.next[gap]) {
        offerNeighbours(worker, gap);
      }
    }
    int most = 2 * Math.max(size, MANY_OFFERS * WIDTH);
    while (size > 0) {
      takeBest();
      if (size > most) {
        // A very long route keeps only its newer offers, or filling it would take quadratic time.
        System.arraycopy(offers, size - most / 2, offers, 0, most / 2);
        size = most / 2;
      }
    }
  }

  private void takeBest() {
    long most = 0;
    for (int at = 0; at < size; at += WIDTH) {
      most = Math.max(most, ((long) offers[at + APPEAL] << 32) | at);
    }
    int best = (int) most;
    int task = offers[best + TASK];
    int gap = offers[best + GAP];
    int worker = routes.workerOf[gap];
    routes.steps += 2L * size / WIDTH;
    // Beside stops with no place, an offer's legs can go out of date. Nor does an offer know
    // whether the breaks and recharges behind it still fit.
    if ((problem.hasPlaceless || times.hasStops(worker)) && !times.fits(worker, task, gap)) {
      size -= WIDTH;
      System.arraycopy(offers, size, offers, best, WIDTH);
      return;
    }
    routes.insert(task, gap);
    offer(worker, gap, dropStale(task, gap));
    offerNeighbours(worker, task);
  }

  /**
   * Keeps the offers that still fit, and makes candidates of those for the gap that was just split.
   * Returns how many.
   */
  private int dropStale(int taken, int splitGap) {
    int[] all = offers;
    int kept = 0;
    int split = 0;
    for (int at = 0; at < size; at += WIDTH) {
      int task = all[at + TASK];
      int gap = all[at + GAP];
      candidates[split] = task;
      // Each of these has its sign bit set for yes.
      int isTaken = (task ^ taken) - 1;
      int isSplit = (gap ^ splitGap) - 1;
      split += (isSplit & ~isTaken) >>> 31;
      int spare = times.spare(task, gap, all[at + LEG], all[at + ONWARD]);
      all[kept + TASK] = task;
      all[kept + GAP] = gap;
      all[kept + LEG] = all[at + LEG];
      all[kept + ONWARD] = all[at + ONWARD];
      all[kept + APPEAL] = all[at + APPEAL];
      kept += WIDTH & ~((spare | isTaken | isSplit) >> 31);
    }
    size = kept;
    return split;
  }

  private void offerNeighbours(int worker, int gap) {
    if (times.isTooTight(gap, shortest)) {
      routes.steps++;
      return;
    }
    int room = times.room(gap);
    int[] needed = neighbours.secondsNeeded(gap);
    int near = 0;
    while (near < needed.length && needed[near] <= room) {
      near++;
    }
    int count = times.meeting(gap, neighbours.after(gap), near, routes.workerOf, candidates);
    routes.steps += near + 2;
    if (count > 0) {
      offer(worker, gap, count);
    }
  }

  /** Offers those of the candidates that fit the gap. */
  private void offer(int worker, int gap, int count) {

    times.waysAround(worker, gap, candidates, count, there, onward);
    times.secondsUsed(worker, gap, candidates, count, there, onward, used);
    if (size + count * WIDTH > offers.length) {
      offers = Arrays.copyOf(offers, 2 * offers.length + count * WIDTH);
    }
    int[] all = offers;
    int at = size;
    for (int i = 0; i < count; i++) {
      int task = candidates[i];
      int seconds = used[i];
      all[at + TASK] = task;
      all[at + GAP] = gap;
      all[at + LEG] = there[i];
      all[at + ONWARD] = onward[i];
      // Positive floats sort as their bits do.
      all[at + APPEAL] =
          Float.floatToRawIntBits(
              weight[task] * noise[(noiseOffset + task) & (noise.length - 1)] / (float) seconds);
      at += WIDTH & (-seconds >> 31);
    }
    size = unrestricted ? at : keepAllowed(worker, at);
  }

  /**
   * Drops the new offers, which end at this index, of tasks that the worker may not have. Returns
   * their new end.
   */
  private int keepAllowed(int worker, int end) {
    int kept = size;
    for (int at = size; at < end; at += WIDTH) {
      int task = offers[at + TASK];
      if (routes.workerOf[task] == Routes.OUT && problem.isEligible(worker, task)) {
        System.arraycopy(offers, at, offers, kept, WIDTH);
        kept += WIDTH;
      }
    }
    return kept;
  }
}
