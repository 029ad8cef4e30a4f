package allocator.solver.routing.model;

import allocator.round.Travel;
import allocator.schedule.Timing;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Routes as linked nodes, each with its end and its latest start, so that one look tells whether a
 * task fits between two stops. A <i>gap</i> is named by the node before it. Moves follow the links,
 * and ask the {@link Evaluator} about the times.
 *
 * <p>A route that breaks a rule may be laid too. No task then fits it, except where it mends it.
 */
public abstract sealed class Timetable permits Evaluator {
  /** A time that nothing can meet, and that sums can still hold. */
  static final int TOO_LATE = 4 * Travel.NO_WAY;

  public final int[] next;
  public final int[] previous;

  /** When the work at a node ends; at a worker's end, when it gets there. */
  final int[] end;

  /** The latest start at a node that keeps the rest of its route in time. */
  final int[] latest;

  /** The travel to a node. */
  final int[] leg;

  /** The node at whose place the worker is, after a node. */
  final int[] at;

  /** For each worker, false if its route surely has no wait for a task to open. */
  final boolean[] mayWait;

  final RouteProblem problem;
  final Legs legs;
  final int tasks;
  final int[] duration;
  final int[] opens;
  final int[] closes;
  final boolean holdsEmergencies;
  final @Nullable PlacelessRuns runs;

  /** Null in a round in which no worker has breaks or a battery. */
  final @Nullable StopTimes stopTimes;

  Timetable(RouteProblem problem, boolean holdEmergencies) {
    this.problem = problem;
    legs = problem.legs;
    tasks = problem.tasks;
    duration = problem.duration;
    opens = problem.opens;
    closes = problem.closes;
    holdsEmergencies = holdEmergencies && problem.hasEmergencies;
    next = new int[problem.nodes];
    previous = new int[problem.nodes];
    end = opens.clone();
    latest = closes.clone();
    leg = new int[problem.nodes];
    mayWait = new boolean[problem.workers];
    at = IntStream.range(0, problem.nodes).toArray();
    runs = problem.hasPlaceless ? new PlacelessRuns(problem) : null;
    stopTimes = problem.hasStops() ? new StopTimes(this) : null;
  }

  /** Makes these the worker's stops. Returns whether all are in time. */
  public boolean lay(int worker, int[] stops, int count) {
    int last = problem.startOf(worker);
    for (int i = 0; i < count; i++) {
      link(last, stops[i]);
      last = stops[i];
    }
    link(last, problem.endOf(worker));
    return retime(worker);
  }

  /** Returns when the work at a node starts, for a worker that is free then and so far away. */
  final int start(int node, int free, int way) {
    return Timing.start(free, way, opens[node]);
  }

  /** Returns how long this worker's work at a node takes. */
  int work(int worker, int node) {
    return duration[node];
  }

  /** Returns the variance of a task's work and of this way there. */
  double variance(int worker, int task, int way) {
    return 0;
  }

  /** Returns the latest start at which the task might keep its deadline. */
  int lastHope(int worker, int task) {
    return closes[task];
  }

  /** Returns null unless this worker has breaks or a battery. */
  final @Nullable StopTimes stopsOf(int worker) {
    return stopTimes != null && stopTimes.has(worker) ? stopTimes : null;
  }

  /** Returns the latest start at a node of the worker's initial route, after this way there. */
  int lastStart(int worker, int node, int way) {
    return closes[node];
  }

  /** Returns the latest start to which an insertion may delay a stop that is laid. */
  int limitOf(int worker, int stop) {
    return holdsEmergencies && problem.isEmergency(stop)
        ? Math.min(closes[stop], end[stop] - duration[stop])
        : closes[stop];
  }

  /**
   * Returns the time that the route needs between the end of a task and the latest start of a laid
   * node.
   */
  int onward(int worker, int task, int node) {
    return legs.seconds(legs.vehicle[worker], task, node);
  }

  /**
   * Joins two nodes of a route, through a task unless that is negative. Returns whether all is in
   * time.
   */
  boolean join(int worker, int before, int task, int after) {
    if (task >= 0) {
      link(before, task);
    }
    link(task >= 0 ? task : before, after);
    return retime(worker);
  }

  /** Puts in a task that fits. Returns the steps that this took. */
  int insert(int worker, int task, int gap) {
    int following = next[gap];
    link(gap, task);
    link(task, following);
    if (runs != null || holdsEmergencies || problem.outlook != null || stopsOf(worker) != null) {
      retime(worker);
      return 40;
    }
    leg[task] = legs.seconds(legs.vehicle[worker], gap, task);
    leg[following] = legs.seconds(legs.vehicle[worker], task, following);
    mayWait[worker] |= end[gap] + leg[task] < opens[task];
    end[task] = -1;
    latest[task] = -1;
    int steps = 0;
    int time = end[gap];
    // A change spreads only until a wait or a deadline soaks it up.
    for (int node = task; ; node = next[node], steps++) {
      time = start(node, time, leg[node]) + duration[node];
      if (time == end[node]) {
        break;
      }
      end[node] = time;
      if (node >= tasks) {
        break;
      }
    }
    time = latest[following];
    for (int node = task; node < tasks; following = node, node = previous[node], steps++) {
      time = Math.min(closes[node], time - leg[following] - duration[node]);
      if (time == latest[node]) {
        break;
      }
      latest[node] = time;
    }
    return steps;
  }

  private void link(int first, int second) {
    next[first] = second;
    previous[second] = first;
  }

  boolean retime(int worker) {
    int vehicle = legs.vehicle[worker];
    int node = problem.startOf(worker);
    int here = node;
    int time = end[node];
    boolean waits = false;
    do {
      node = next[node];
      leg[node] = legs.seconds(vehicle, here, node);
      int start = start(node, time, leg[node]);
      waits |= start > time + leg[node];
      time = start > lastStart(worker, node, leg[node]) ? TOO_LATE : start + work(worker, node);
      end[node] = time;
      here = runs == null || legs.isPlaced(node) ? node : here;
      at[node] = here;
    } while (node < tasks);
    mayWait[worker] = waits;
    StopTimes own = stopsOf(worker);
    // A way through the base may beat the direct one, so the times without stops prove nothing.
    boolean inTime = own == null ? time < TOO_LATE : own.lay(worker);
    int last = latest[node];
    for (int stop = previous[node]; stop < tasks; node = stop, stop = previous[stop]) {
      int limit = limitOf(worker, stop);
      last = Math.min(limit, last - leg[node] - work(worker, stop));
      last = last < opens[stop] ? -TOO_LATE : last;
      latest[stop] = last;
      if (runs != null && !legs.isPlaced(stop)) {
        runs.note(stop, work(worker, stop), limit, node);
      }
    }
    return inTime;
  }
}
