package allocator.solver.routing.model;

import static java.util.Objects.requireNonNull;

import allocator.schedule.Passage;
import allocator.solver.search.IntSet;
import allocator.solver.search.Ints;
import java.util.Arrays;

/**
 * The plan under search. Every route in it keeps the safety rules at all times. A move
 * <i>touches</i> the routes that it changes, and is then committed or rolled back at the cost of
 * those alone. Touching a route frees its extension, which may no longer be allowed.
 */
public final class Routes {
  /** In {@link #workerOf}: the task is in no route. */
  public static final int OUT = -1;

  /** In {@link #workerOf}: the task is some worker's extension. */
  public static final int EXTENDS = -2;

  public final RouteProblem problem;
  public final Evaluator times;

  /** The worker on whose initial route a node is. */
  public final int[] workerOf;

  /** The plan as last committed. */
  public final Itineraries committed;

  public final IntSet touched;

  /** The tasks that this move has taken out, some of which may be in again. */
  public final IntSet freed;

  /** The work so far. The search budgets by this count, never by a clock. */
  public long steps;

  private final int[] extension;
  private final int[] extender;
  private final Score[] trialScores;
  private final Ints spare = new Ints();
  private final Score trial = new Score();

  public Routes(RouteProblem problem) {
    this.problem = problem;
    times = Evaluator.of(problem, true);
    workerOf = new int[problem.nodes];
    committed = new Itineraries(problem.workers);
    touched = new IntSet(problem.workers);
    freed = new IntSet(problem.tasks);
    extension = committed.extension.clone();
    extender = new int[problem.tasks];
    trialScores = new Score[problem.workers];
    Arrays.setAll(trialScores, w -> new Score());
    Arrays.fill(workerOf, OUT);
    for (int w = 0; w < problem.workers; w++) {
      workerOf[problem.startOf(w)] = w;
      workerOf[problem.endOf(w)] = w;
      times.lay(w, committed.stops[w].values, 0);
      touch(w);
    }
    commit();
  }

  /** Whether rule Q2 asks a place for the task, if it fits. */
  public boolean owes(int task) {
    return workerOf[task] < 0 && !problem.prices.isOptional(task);
  }

  public int extensionOf(int worker) {
    return extension[worker];
  }

  public void touch(int worker) {
    touched.add(worker);
    if (extension[worker] != Itineraries.NO_TASK) {
      free(extension[worker]);
      extension[worker] = Itineraries.NO_TASK;
    }
  }

  /** Takes the task from the worker that it extends, if there is one. */
  public void release(int task) {
    if (workerOf[task] == EXTENDS) {
      touch(extender[task]);
    }
  }

  /** Copies the worker's initial tasks into the list. */
  public void read(int worker, Ints stops) {
    stops.clear();
    for (int t = times.next[problem.startOf(worker)]; t < problem.tasks; t = times.next[t]) {
      stops.add(t);
    }
    steps += stops.size;
  }

  /** Takes all the worker's tasks out. Its route must be {@link #set} before it is used. */
  public void vacate(int worker) {
    touch(worker);
    for (int t = times.next[problem.startOf(worker)]; t < problem.tasks; t = times.next[t]) {
      workerOf[t] = OUT;
    }
  }

  /** Notes a task that a move leaves out of a vacated route. */
  public void free(int task) {
    workerOf[task] = OUT;
    freed.add(task);
  }

  /**
   * Gives a vacated worker these tasks, which it is eligible for, less those that would be late.
   */
  public void set(int worker, Ints stops) {
    if (!times.lay(worker, stops.values, stops.size) && stops.size > 0) {
      dropLate(worker, stops);
      while (!times.lay(worker, stops.values, stops.size) && stops.size > 0) {
        free(stops.values[--stops.size]);
      }
    }
    for (int i = 0; i < stops.size; i++) {
      workerOf[stops.values[i]] = worker;
    }
    steps += 3L * stops.size + 5;
  }

  /**
   * Frees the stops between two nodes of a route, and puts a task that is out, or none, in their
   * place.
   */
  public void splice(int worker, int before, int task, int after) {
    touch(worker);
    for (int t = times.next[before]; t != after; t = times.next[t]) {
      free(t);
    }
    if (task != Itineraries.NO_TASK) {
      workerOf[task] = worker;
    }
    steps += 2L * committed.stops[worker].size + 5;
    if (!times.join(worker, before, task, after)) {
      // A shorter route can take longer, where a detour beats the direct way.
      read(worker, spare);
      vacate(worker);
      set(worker, spare);
    }
  }

  /** Puts a task that is out in a gap that it fits. */
  public void insert(int task, int gap) {
    int worker = workerOf[gap];
    touch(worker);
    workerOf[task] = worker;
    steps += times.insert(worker, task, gap) + 10;
  }

  /** Gives a worker with no extension one that is out and allowed. */
  public void extend(int worker, int task) {
    touched.add(worker);
    extension[worker] = task;
    extender[task] = worker;
    workerOf[task] = EXTENDS;
  }

  /** Returns the score with this move. It holds until the next call. */
  public Score score() {
    trial.set(committed.total);
    for (int i = 0; i < touched.size; i++) {
      int worker = touched.values[i];
      measure(worker, trialScores[worker]);
      trial.add(committed.scores[worker], -1);
      trial.add(trialScores[worker], 1);
    }
    return trial;
  }

  public void commit() {
    score();
    commitScored();
  }

  /** Commits a move that has not changed since its {@link #score}. */
  public void commitScored() {
    for (int i = 0; i < touched.size; i++) {
      int worker = touched.values[i];
      read(worker, committed.stops[worker]);
      committed.extension[worker] = extension[worker];
      committed.rescore(worker, trialScores[worker]);
    }
    touched.clear();
    freed.clear();
  }

  public void rollBack() {
    restoreTouched(committed);
    touched.clear();
    freed.clear();
  }

  /** Becomes another safe plan, and commits it. */
  public void load(Itineraries plan) {
    for (int w = 0; w < problem.workers; w++) {
      touch(w);
    }
    restoreTouched(plan);
    commit();
  }

  private void restoreTouched(Itineraries plan) {
    for (int i = 0; i < touched.size; i++) {
      vacate(touched.values[i]);
    }
    for (int i = 0; i < touched.size; i++) {
      int worker = touched.values[i];
      set(worker, plan.stops[worker]);
      if (plan.extension[worker] != Itineraries.NO_TASK) {
        extend(worker, plan.extension[worker]);
      }
    }
  }

  private void dropLate(int worker, Ints stops) {
    StopTimes own = times.stopsOf(worker);
    if (own != null) {
      own.keepInTime(worker, stops, this::free);
      return;
    }
    Evaluator.Visit last = times.begin(worker);
    int kept = 0;
    for (int i = 0; i < stops.size; i++) {
      Evaluator.Visit visit = times.visit(last, stops.values[i]);
      if (times.isInTime(visit) && times.endsInShift(visit)) {
        stops.values[kept++] = visit.node();
        last = visit;
      } else {
        free(visit.node());
      }
    }
    stops.size = kept;
    steps += 4L * kept;
  }

  private void measure(int worker, Score score) {
    score.clear();
    StopTimes own = times.stopsOf(worker);
    if (own != null) {
      measureWithStops(worker, own, score);
      return;
    }
    int last = problem.startOf(worker);
    for (int t = times.next[last]; t < problem.tasks; last = t, t = times.next[t]) {
      score.serve(problem, worker, t, times.end[t] - times.work(worker, t), times.leg[t]);
    }
    steps += score.served;
    score.cost += problem.prices.ofEnding(worker, times.at[last], times.end[last]);
    int extra = extension[worker];
    score.cost += times.risk(worker, extra);
    if (extra == Itineraries.NO_TASK) {
      score.drive(problem, times.leg[problem.endOf(worker)]);
    } else {
      Evaluator.Visit visit = times.afterRoute(worker, extra);
      score.serve(problem, worker, extra, visit.start(), visit.leg());
      score.drive(problem, times.home(visit) - visit.end());
      score.overtime = times.delayIfExtended(worker, extra);
    }
  }

  private void measureWithStops(int worker, StopTimes own, Score score) {
    int extra = extension[worker];
    Passage initial = own.last(worker);
    Passage last =
        extra == Itineraries.NO_TASK ? initial : requireNonNull(own.extended(worker, extra));
    Passage each = last;
    for (Passage before = each.before(); before != null; each = before, before = each.before()) {

      score.serve(
          problem, worker, each.task(), each.start(), (int) (each.travel() - before.travel()));
    }
    score.drive(problem, own.wayHome(worker, last));
    score.cost += (long) problem.prices.travel * own.yetToRecharge(worker, last);
    score.cost += problem.prices.ofEnding(worker, initial.at(), initial.free());
    score.cost += times.risk(worker, extra);
    score.overtime = extra == Itineraries.NO_TASK ? 0 : times.delayIfExtended(worker, extra);
    steps += score.served + own.takeSteps();
  }
}
