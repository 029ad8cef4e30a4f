package allocator.solver.routing.model;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.entry.Visit;
import allocator.schedule.Margins;
import allocator.schedule.Outlook;
import java.util.Arrays;

/**
 * The evaluator of a round in which nothing takes the stated time. Each worker has its own pace,
 * and routes run on expected times.
 *
 * <p>A stop is <i>sure</i> if it keeps its deadline at the zone's level. One that only might is
 * allowed at a price, and no insertion may make a sure stop unsure. A shift is always kept at the
 * level.
 *
 * <p>A stop's margins count only its own way and work, since it is planned again once the stop
 * before it has been reported. What comes before it counts in the price of its risk.
 */
final class WaryEvaluator extends Evaluator {
  /** The share of the variance before a stop that counts for it. A later round mends the rest. */
  private static final double CARRIED = 0.5;

  /** The share of a task's worth that it loses by being unsure, beside its chance of a miss. */
  private static final double UNSURE = 0.3;

  private final Margins margins;
  private final Outlook.Job[] jobs;
  private final Outlook.Hand[] hands;
  private final double[] worth;

  /** The worker on whose route a node was last laid. */
  private final int[] owner;

  WaryEvaluator(RouteProblem problem, Outlook outlook, boolean holdEmergencies) {
    super(problem, holdEmergencies);
    margins = outlook.margins();
    jobs = new Outlook.Job[tasks];
    hands = new Outlook.Hand[problem.workers];
    worth = new double[tasks];
    owner = new int[problem.nodes];
    Arrays.setAll(jobs, t -> requireNonNull(outlook.tasks().get(problem.task(t).id())));
    Arrays.setAll(hands, w -> requireNonNull(outlook.workers().get(problem.worker(w).id())));
    Arrays.setAll(worth, problem.prices::ofMiss);
  }

  @Override
  public int spare(int task, int gap, int there, int onward) {
    int worker = owner[gap];
    int start = start(task, end[gap], there);
    int after = latest[next[gap]] - start - work(worker, task) - onward;
    return after < 0 ? after : lastStart(worker, task, there) - start;
  }

  @Override
  void secondsUsedWithoutStops(
      int gap, int[] candidates, int count, int[] there, int[] onward, int[] used) {
    super.secondsUsedWithoutStops(gap, candidates, count, there, onward, used);
    for (int i = 0; i < count; i++) {
      int task = candidates[i];
      boolean fits = used[i] > 0 && spare(task, gap, there[i], onward[i]) >= 0;
      used[i] = fits ? used[i] + work(owner[gap], task) - duration[task] : 0;
    }
  }

  @Override
  double costWithoutStops(int worker, int task, int gap, double ownWait, double behind) {
    double cost = super.costWithoutStops(worker, task, gap, ownWait, behind);
    if (cost == Double.MAX_VALUE) {
      return cost;
    }
    int there = legTo(worker, task, gap);
    double variance = variance(worker, task, there);
    return cost
        + price(task, start(task, end[gap], there) + work(worker, task), variance, variance);
  }

  @Override
  public boolean isInTime(Visit visit) {
    return visit.start() <= lastHope(visit.worker(), visit.node());
  }

  @Override
  public boolean endsInShift(Visit visit) {
    return visit.start() <= lastInShift(visit.worker(), visit.node(), visit.leg());
  }

  @Override
  int work(int worker, int node) {
    return node >= tasks
        ? 0
        : jobs[node].pace().times(hands[worker].work()).seconds(jobs[node].statedSeconds());
  }

  @Override
  int lastStart(int worker, int node, int way) {
    return node >= tasks
        ? closes[node]
        : Math.min(lastHope(worker, node), lastInShift(worker, node, way));
  }

  @Override
  int limitOf(int worker, int stop) {
    int work = work(worker, stop);
    int start = end[stop] - work;
    int sure = jobs[stop].deadline() - work - margins.seconds(variance(worker, stop, leg[stop]));
    int held =
        holdsEmergencies && problem.isEmergency(stop)
            ? start
            : start <= sure ? sure : Integer.MAX_VALUE;
    return Math.min(held, lastStart(worker, stop, leg[stop]));
  }

  /** A longer way to the node needs more margin there, and never more than this. */
  @Override
  int onward(int worker, int task, int node) {
    int way = super.onward(worker, task, node);
    int longer = node < tasks ? way - leg[node] : 0;
    return longer <= 0
        ? way
        : way + (int) Math.ceil(margins.deviations() * hands[worker].waySpread() * longer);
  }

  @Override
  int reserve(Visit visit) {
    return reserve(
        visit.worker(), visit.node(), visit.leg(), wayHome(visit.worker(), visit.node()));
  }

  @Override
  long risk(int worker, int extension) {
    double before = hands[worker].variance();
    double price = 0;
    int last = problem.startOf(worker);
    for (int stop = next[last]; stop < tasks; last = stop, stop = next[stop]) {
      double own = variance(worker, stop, leg[stop]);
      before = own + CARRIED * Margins.carried(before, opens[stop] - leg[stop] - end[last]);
      price += price(stop, end[stop], own, before);
    }
    if (extension != Itineraries.NO_TASK) {
      Visit visit = afterRoute(worker, extension);
      double own = variance(worker, extension, visit.leg());
      price += price(extension, visit.end(), own, own + CARRIED * before);
    }
    return (long) price;
  }

  @Override
  boolean retime(int worker) {
    for (int node = problem.startOf(worker); node != problem.endOf(worker); node = next[node]) {
      owner[node] = worker;
    }
    return super.retime(worker);
  }

  private double price(int task, int done, double ownVariance, double variance) {
    int slack = jobs[task].deadline() - done;
    return worth[task]
        * (missed(slack / Math.sqrt(variance + 1))
            + (slack < margins.seconds(ownVariance) ? UNSURE : 0));
  }

  /**
   * About the chance of a miss with so many deviations to spare. The search cannot afford
   * logarithms.
   */
  private static double missed(double z) {
    double far = 1 + z * (0.2 + z * (0.03 + z * 0.002));
    return z > 0 ? 0.43 / (far * far * far * far * far) : Math.min(1, 0.43 - 0.42 * z);
  }

  @Override
  int lastHope(int worker, int task) {
    return Math.min(closes[task], jobs[task].deadline() - margins.quickest(work(worker, task)));
  }

  private int lastInShift(int worker, int task, int way) {
    int home = wayHome(worker, task);
    return problem.until(worker) - work(worker, task) - home - reserve(worker, task, way, home);
  }

  private int reserve(int worker, int task, int way, int home) {
    return margins.seconds(
        variance(worker, task, way) + Margins.variance(home, hands[worker].waySpread()));
  }

  private int wayHome(int worker, int task) {
    return legs.seconds(legs.vehicle[worker], task, problem.endOf(worker));
  }

  @Override
  double variance(int worker, int task, int way) {
    return Margins.variance(
            work(worker, task), jobs[task].pace().spread() * hands[worker].work().spread())
        + Margins.variance(way, hands[worker].waySpread());
  }
}
