package allocator.solver.routing.model;

import allocator.schedule.Passage;
import allocator.schedule.Timing;

/**
 * Says whether a task fits somewhere in a route, and what it costs there. Every move asks it, and
 * none can read a deadline or a latest start. So a new rule of time goes here, and into the times
 * that {@link Timetable} keeps. Each answer takes constant time, except for a worker with breaks or
 * a battery: what fits its route without them is then put to {@link StopTimes}.
 */
public sealed class Evaluator extends Timetable permits WaryEvaluator {
  /**
   * The last stop of a route that is walked, and not laid.
   *
   * @param worker whose route it is
   * @param node the stop, or the worker's start
   * @param at the node at whose place the worker then is
   * @param leg the way there
   * @param start when the work starts
   * @param end when the worker is free again
   */
  public record Visit(int worker, int node, int at, int leg, int start, int end) {}

  /** Whether a task delays what follows it by at least its own duration. */
  private final boolean detoursCost;

  Evaluator(RouteProblem problem, boolean holdEmergencies) {
    super(problem, holdEmergencies);
    detoursCost = legs.straight && runs == null && problem.outlook == null;
  }

  /** With {@code holdEmergencies}, no task fits where it would delay an emergency. */
  public static Evaluator of(RouteProblem problem, boolean holdEmergencies) {
    return problem.outlook == null
        ? new Evaluator(problem, holdEmergencies)
        : new WaryEvaluator(problem, problem.outlook, holdEmergencies);
  }

  /** Returns when the worker is done with a node of its route. */
  public int freeAt(int node) {
    return end[node];
  }

  /** Returns when the task would start in the gap. */
  public int startIn(int worker, int task, int gap) {
    StopTimes own = stopsOf(worker);
    return own != null
        ? own.soonestStart(worker, task, gap)
        : start(task, end[gap], legTo(worker, task, gap));
  }

  /** Whether the worker has breaks or a battery, which a {@link Visit} knows nothing of. */
  public boolean hasStops(int worker) {
    return stopsOf(worker) != null;
  }

  public boolean isLate(int task, int start) {
    return start > closes[task];
  }

  /**
   * Whether the task may follow one node of the worker's route, if the worker goes on from it to
   * another.
   */
  public boolean allows(int worker, int task, int gap, int following) {
    int there = legTo(worker, task, gap);
    int start = start(task, end[gap], there);
    if (start > lastStart(worker, task, there)
        || start + work(worker, task) > latestEnd(worker, task, following)) {
      return false;
    }
    StopTimes own = stopsOf(worker);
    return own == null || own.tryOut(worker, task, gap, following) != null;
  }

  public boolean fits(int worker, int task, int gap) {
    return !isLate(task, end[gap]) && allows(worker, task, gap, next[gap]);
  }

  /** False if the task fits neither just before this node, nor anywhere earlier. */
  public boolean mayPrecede(int task, int node) {
    return opens[task] + duration[task] <= latest[node];
  }

  /** False if the task would not fit the gap even with no way to go. */
  public boolean mayFit(int task, int gap) {
    return !isLate(task, end[gap]) && duration[task] <= room(gap);
  }

  /** True only if what follows the gap cannot be delayed by work of so many seconds. */
  public boolean isTooTight(int gap, int seconds) {
    return detoursCost && room(gap) - leg[next[gap]] < seconds;
  }

  /** If not, each gap of the worker's route is at least as tight as the next. */
  public boolean mayWait(int worker) {
    return mayWait[worker];
  }

  /** Returns the most time that anything put in the gap may take. */
  public int room(int gap) {
    return latest[next[gap]] - end[gap];
  }

  /** Whether the worker waits for the node to open, which soaks up a delay. */
  public boolean waitsAt(int node) {
    return end[previous[node]] + leg[node] < opens[node];
  }

  /**
   * Writes those of the first so many tasks that are in no initial route, and whose windows meet
   * the gap. Returns their number.
   */
  public int meeting(int gap, int[] some, int count, int[] workerOf, int[] found) {
    int free = end[gap];
    int due = latest[next[gap]];
    int kept = 0;
    for (int i = 0; i < count; i++) {
      int task = some[i];
      int overlap = (closes[task] - free) | (due - opens[task] - duration[task]);
      found[kept] = task;
      kept += (workerOf[task] & ~overlap) >>> 31;
    }
    return kept;
  }

  /**
   * For many tasks in one gap: writes the way to each, and the time that the route needs after it.
   */
  public void waysAround(
      int worker, int gap, int[] candidates, int count, int[] there, int[] onward) {
    legs.from(legs.vehicle[worker], runs == null ? gap : at[gap], candidates, count, there);
    if (runs == null && problem.outlook == null) {
      legs.to(legs.vehicle[worker], next[gap], candidates, count, onward);
      return;
    }
    for (int i = 0; i < count; i++) {
      onward[i] = latest[next[gap]] - latestEnd(worker, candidates[i], next[gap]);
    }
  }

  /**
   * Returns a negative number if the task, with these ways, does not fit the gap. It takes no
   * branch.
   */
  public int spare(int task, int gap, int there, int onward) {
    int start = start(task, end[gap], there);
    return (closes[task] - start) | (latest[next[gap]] - start - duration[task] - onward);
  }

  /**
   * For tasks with these ways in one gap: writes the time that each adds to the route, or 0 if it
   * does not fit. Waiting counts half, since another task may yet use it. Among stops, only {@link
   * #fits} is sure.
   */
  public void secondsUsed(
      int worker, int gap, int[] candidates, int count, int[] there, int[] onward, int[] used) {
    secondsUsedWithoutStops(gap, candidates, count, there, onward, used);
    StopTimes own = stopsOf(worker);
    for (int i = 0; own != null && i < count; i++) {
      if (used[i] > 0) {
        int task = candidates[i];
        int start = own.soonestStart(worker, task, gap);
        boolean mayFit = start + work(worker, task) + onward[i] <= latest[next[gap]];
        used[i] = mayFit ? used[i] + Math.max(0, start - start(task, end[gap], there[i])) : 0;
      }
    }
  }

  void secondsUsedWithoutStops(
      int gap, int[] candidates, int count, int[] there, int[] onward, int[] used) {
    int free = end[gap];
    int due = latest[next[gap]];
    int saved = leg[next[gap]];
    for (int i = 0; i < count; i++) {
      int task = candidates[i];
      int start = start(task, free, there[i]);
      int after = duration[task] + onward[i];
      int spare = (closes[task] - start) | (due - start - after);
      used[i] =
          Math.max(1, there[i] + after - saved + ((start - there[i] - free) >> 1)) & ~(spare >> 31);
    }
  }

  /**
   * Returns the travel and wait that the task adds in the gap, or {@link Double#MAX_VALUE} if it
   * does not fit.
   *
   * @param ownWait the weight of its own wait
   * @param behind what a second of delay costs the stops behind it
   * @param toBeat of a cost that is no less than this, it may return any that is no less
   */
  public double cost(int worker, int task, int gap, double ownWait, double behind, double toBeat) {
    double cost = costWithoutStops(worker, task, gap, ownWait, behind);
    StopTimes own = stopsOf(worker);
    if (own == null || cost >= toBeat) {
      return cost;
    }
    StopTimes.Trial trial = own.tryOut(worker, task, gap, next[gap]);
    if (trial == null) {
      return Double.MAX_VALUE;
    }
    Prices prices = problem.prices;
    double withStops =
        (double) (prices.travel * trial.travel())
            + (ownWait > 0 ? (double) (prices.wait * trial.delay()) : 0)
            + (double) prices.ofStart(task, trial.start()) * ownWait;
    return Math.max(cost, withStops);
  }

  double costWithoutStops(int worker, int task, int gap, double ownWait, double behind) {
    int following = next[gap];
    int there = legTo(worker, task, gap);
    int start = start(task, end[gap], there);
    int done = start + work(worker, task);
    int latestEnd =
        start > lastStart(worker, task, there) ? -1 : latestEnd(worker, task, following);
    if (done > latestEnd) {
      return Double.MAX_VALUE;
    }
    int onward = latest[following] - latestEnd;
    long delay = Math.max(0, done + onward - end[following] + work(worker, following));
    Prices prices = problem.prices;
    return (double) ((long) prices.travel * (there + onward - leg[following]))
        + (double) delay * behind
        + (double) prices.ofStart(task, start) * ownWait
        + (double) problem.rank[problem.startOf(worker)] / problem.workers;
  }

  /** Returns about what each second costs by which the task delays this stop. */
  public double delayPrice(int worker, int stop, int task) {
    return problem.prices.ofDelay(
        stop, end[stop] - work(worker, stop), duration[task] + leg[stop] / 2);
  }

  /**
   * Returns the detour and the lateness of others that the task brings to the gap, or the most if
   * it is late itself.
   */
  public int harm(int worker, int task, int gap) {
    int there = legTo(worker, task, gap);
    int start = start(task, end[gap], there);
    int latestEnd = latestEnd(worker, task, next[gap]);
    int detour = there + latest[next[gap]] - latestEnd - leg[next[gap]];
    return isLate(task, start)
        ? Integer.MAX_VALUE
        : detour + Math.max(0, start + duration[task] - latestEnd);
  }

  /**
   * Rules S3 and S4: returns the overtime if the task followed the worker's route, or -1 if it may
   * not.
   */
  public int delayIfExtended(int worker, int task) {
    StopTimes own = stopsOf(worker);
    if (own != null) {
      Passage last =
          problem.willing[worker] && problem.isEligible(worker, task)
              ? own.extended(worker, task)
              : null;
      return last == null
          ? -1
          : Math.max(1, last.free() + own.wayHome(worker, last) - problem.until(worker));
    }
    Visit visit = afterRoute(worker, task);
    return isInTime(visit) && mayExtend(visit) && problem.isEligible(worker, task)
        ? home(visit) + reserve(visit) - problem.until(worker)
        : -1;
  }

  public Visit begin(int worker) {
    return visited(worker, problem.startOf(worker));
  }

  /** Goes on to the task, whether or not that keeps the rules. */
  public Visit visit(Visit last, int task) {
    int way = legs.seconds(legs.vehicle[last.worker], last.at, task);
    int start = start(task, last.end, way);
    return new Visit(
        last.worker,
        task,
        legs.isPlaced(task) ? task : last.at,
        way,
        start,
        start + work(last.worker, task));
  }

  public boolean isInTime(Visit visit) {
    return !isLate(visit.node, visit.start);
  }

  public boolean endsInShift(Visit visit) {
    return visit.end <= problem.until(visit.worker);
  }

  /** Whether a route may end with it. */
  public boolean getsHome(Visit visit) {
    return home(visit) <= problem.until(visit.worker);
  }

  public boolean mayExtend(Visit visit) {
    return problem.willing[visit.worker]
        && Timing.mayExtendRoute(
            problem.worker(visit.worker),
            problem.round.policy(),
            visit.start - visit.leg,
            home(visit) + reserve(visit),
            problem.until(visit.worker));
  }

  /** Whether the worker can go on from it to this node of its laid route. */
  public boolean mayGoOn(Visit visit, int following) {
    // A stop with no place leaves the worker where it is, which may no longer be where it was.
    return visit.end
        <= latestEnd(visit.worker, legs.isPlaced(visit.at) ? visit.at : visit.node, following);
  }

  /** Returns a time before which no task of the box starts in the gap. */
  public int soonestStart(int worker, int gap, NodeTree.Box box) {
    return Timing.start(end[gap], box.secondsFrom(at[gap], paceOf(worker)), box.firstOpens);
  }

  /**
   * Returns a time before which the worker is not at the next node, after that start; or {@link
   * NodeTree#NONE} if no task of the box fits.
   */
  public double soonestArrival(int worker, int gap, NodeTree.Box box, int start) {
    int following = next[gap];
    // A new place before a stop with no place can shorten the leg after it.
    boolean placeless = runs != null && following < tasks && !legs.isPlaced(following);
    return arrival(
        worker, box, start, following, placeless ? closes[following] : latest[following]);
  }

  /** The same for the tasks of the box as the worker's extension. */
  public double soonestHomeExtended(int worker, NodeTree.Box box) {
    int last = previous[problem.endOf(worker)];
    int longest =
        problem
            .round
            .policy()
            .longestExtension(problem.worker(worker), problem.until(worker) - end[last]);
    return arrival(
        worker, box, soonestStart(worker, last, box), problem.endOf(worker), end[last] + longest);
  }

  /** Returns the margin that the worker's shift needs after this stop, were it the last. */
  int reserve(Visit visit) {
    return 0;
  }

  /** Returns the price of the chances that the worker's route misses deadlines. */
  long risk(int worker, int extension) {
    return 0;
  }

  Visit afterRoute(int worker, int task) {
    return visit(visited(worker, previous[problem.endOf(worker)]), task);
  }

  int home(Visit visit) {
    return visit.end
        + legs.seconds(legs.vehicle[visit.worker], visit.at, problem.endOf(visit.worker));
  }

  private Visit visited(int worker, int node) {
    return new Visit(worker, node, at[node], leg[node], end[node] - work(worker, node), end[node]);
  }

  private double arrival(int worker, NodeTree.Box box, int start, int following, int last) {
    int arrival = start + box.shortest + box.secondsFrom(following, paceOf(worker));
    return start > box.lastCloses || arrival > last || !box.mayBeReachedBy(worker)
        ? NodeTree.NONE
        : arrival;
  }

  private double paceOf(int worker) {
    return legs.leastPace(legs.vehicle[worker]);
  }

  final int legTo(int worker, int task, int gap) {
    return legs.seconds(legs.vehicle[worker], runs == null ? gap : at[gap], task);
  }

  /** Returns the latest end of a task that is put before this node. */
  private int latestEnd(int worker, int task, int node) {
    if (runs != null && !legs.isPlaced(task)) {
      return latest[node] - leg[node];
    }
    if (runs != null && node < tasks && !legs.isPlaced(node)) {
      return runs.latestEnd(this, worker, task, node);
    }
    return latest[node] - onward(worker, task, node);
  }
}
