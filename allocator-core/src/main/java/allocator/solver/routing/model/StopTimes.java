package allocator.solver.routing.model;

import static java.util.Objects.requireNonNull;

import allocator.round.Phase;
import allocator.round.Place;
import allocator.round.Worker;
import allocator.schedule.Ground;
import allocator.schedule.Passage;
import allocator.schedule.StopRule;
import allocator.schedule.StopTerms;
import allocator.schedule.Timing;
import allocator.solver.search.Ints;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The part of the {@link Evaluator} for workers that have breaks or a battery. It keeps the {@link
 * StopRule}'s front at each node of their routes. A test walks on from a gap until its front is the
 * laid one again, so it takes more than constant time, and is made only where the task fits without
 * any stop.
 */
final class StopTimes {
  /** A passage takes about as long to try as so many insertion tests. */
  private static final int STEPS_OF_A_PASSAGE = 2;

  /**
   * What a task would change in a route.
   *
   * @param start when it would start
   * @param travel the seconds of travel that it adds
   * @param delay the seconds by which it delays the other tasks, in all
   */
  record Trial(int start, long travel, long delay) {}

  private final Timetable times;
  private final RouteProblem problem;
  private final @Nullable StopRule[] rules;
  private final List<List<Passage>> fronts;

  /** At each node, the passage that the route takes. */
  private final Passage[] chosen;

  private long steps;

  StopTimes(Timetable times) {
    this.times = times;
    problem = times.problem;
    rules = new StopRule[problem.workers];
    fronts = new ArrayList<>(Collections.nCopies(problem.nodes, StopRule.NONE));
    chosen = new Passage[problem.nodes];
    for (int w = 0; w < problem.workers; w++) {
      StopTerms terms = problem.stopTerms.get(problem.worker(w).id());
      if (terms != null) {
        int origin = problem.startOf(w);
        StopRule rule =
            new StopRule(terms, new OnRoute(w), problem.opens[origin], problem.until(w));
        rules[w] = rule;
        fronts.set(origin, rule.begin());
        chosen[origin] = rule.begin().get(0);
      }
    }
  }

  boolean has(int worker) {
    return rules[worker] != null;
  }

  /** Returns the steps that it has taken since it was last asked. */
  long takeSteps() {
    long taken = steps;
    steps = 0;
    return taken;
  }

  /** Places the stops of a linked route, and notes the soonest end of each task. */
  boolean lay(int worker) {
    int last = problem.startOf(worker);
    List<Passage> front = fronts.get(last);
    for (int task = times.next[last]; task < problem.tasks; task = times.next[task]) {
      front = then(worker, front, task, Phase.INITIAL);
      fronts.set(task, front);
      times.end[task] = front.isEmpty() ? Timetable.TOO_LATE : front.get(0).free();
    }
    if (front.isEmpty()) {
      return false;
    }
    for (Passage each = rule(worker).best(front); each != null; each = each.before()) {
      chosen[each.task()] = each;
    }
    chosen[problem.endOf(worker)] = chosen[times.previous[problem.endOf(worker)]];
    return true;
  }

  /**
   * Returns the soonest start of a task in the gap, whatever follows, or {@link
   * Timetable#TOO_LATE}.
   */
  int soonestStart(int worker, int task, int gap) {
    List<Passage> front = then(worker, fronts.get(gap), task, Phase.INITIAL);
    return front.isEmpty() ? Timetable.TOO_LATE : front.get(0).start();
  }

  /** Puts a task between two nodes of a route, on trial. Returns null if that breaks a rule. */
  @Nullable Trial tryOut(int worker, int task, int gap, int following) {
    List<Passage> front = then(worker, fronts.get(gap), task, Phase.INITIAL);
    int node = following;
    for (; node < problem.tasks && !front.isEmpty(); node = times.next[node]) {
      front = then(worker, front, node, Phase.INITIAL);
      if (front.isEmpty() || front.get(0).start() > times.latest[node]) {
        return null;
      }
      int same = chosenAmong(front, node);
      if (same >= 0) {
        return trial(task, front.get(same), chosen[node], 0);
      }
    }
    if (front.isEmpty()) {
      return null;
    }
    StopRule rule = rule(worker);
    Passage best = rule.best(front);
    Passage laid = chosen[node];
    return laid == null
        ? trial(task, best, best, 0)
        : trial(task, best, laid, rule.wayHome(best) - rule.wayHome(laid));
  }

  /** Returns the passage that ends the worker's route with an extension, if one may. */
  @Nullable Passage extended(int worker, int task) {
    List<Passage> front =
        then(worker, fronts.get(times.previous[problem.endOf(worker)]), task, Phase.ELASTIC);
    return front.isEmpty() ? null : rule(worker).best(front);
  }

  /** Returns the passage at the end of the worker's laid route. */
  Passage last(int worker) {
    return chosen[problem.endOf(worker)];
  }

  int yetToRecharge(int worker, Passage last) {
    return rule(worker).yetToRecharge(last);
  }

  int wayHome(int worker, Passage last) {
    return rule(worker).wayHome(last);
  }

  /**
   * Leaves those of a route's tasks that keep the rules in this order, and hands over the others.
   */
  void keepInTime(int worker, Ints tasks, IntConsumer dropped) {
    List<Passage> front = fronts.get(problem.startOf(worker));
    int kept = 0;
    for (int i = 0; i < tasks.size; i++) {
      List<Passage> longer = then(worker, front, tasks.values[i], Phase.INITIAL);
      if (longer.isEmpty()) {
        dropped.accept(tasks.values[i]);
      } else {
        tasks.values[kept++] = tasks.values[i];
        front = longer;
      }
    }
    tasks.size = kept;
  }

  /** If this front is the laid one of the node, returns where the route's passage stands in it. */
  private int chosenAmong(List<Passage> front, int node) {
    List<Passage> laid = fronts.get(node);
    int index = -1;
    for (int i = 0; i < front.size(); i++) {
      if (laid.size() != front.size()
          || !laid.get(i).standsLike(laid.get(0), front.get(i), front.get(0))) {
        return -1;
      }
      index = isSame(laid.get(i), chosen[node]) ? i : index;
    }
    return index;
  }

  /** Only a route that was laid whole has chosen among the passages that its fronts now hold. */
  @SuppressWarnings("ReferenceEquality")
  private static boolean isSame(Passage one, Passage other) {
    return one == other;
  }

  private static Trial trial(int task, Passage with, Passage without, int moreWayHome) {
    Passage own = with;
    while (own.task() != task) {
      own = requireNonNull(own.before());
    }
    long ownWait = own.waited() - requireNonNull(own.before()).waited();
    return new Trial(
        own.start(),
        with.travel() - without.travel() + moreWayHome,
        with.waited() - ownWait - without.waited());
  }

  private List<Passage> then(int worker, List<Passage> front, int task, Phase phase) {
    StopRule rule = rule(worker);
    long before = rule.tried;
    List<Passage> longer = rule.then(front, task, phase);
    steps += STEPS_OF_A_PASSAGE * (rule.tried - before);
    return longer;
  }

  private StopRule rule(int worker) {
    return requireNonNull(rules[worker]);
  }

  private final class OnRoute implements Ground {
    private final int worker;
    private final int vehicle;
    private final Worker who;

    OnRoute(int worker) {
      this.worker = worker;
      vehicle = problem.legs.vehicle[worker];
      who = problem.worker(worker);
    }

    @Override
    public int origin() {
      return problem.startOf(worker);
    }

    @Override
    public int home() {
      return problem.endOf(worker);
    }

    @Override
    public int leg(int from, int to) {
      return problem.legs.seconds(vehicle, from, to);
    }

    @Override
    public @Nullable Place place(int task) {
      return problem.task(task).place();
    }

    @Override
    public @Nullable Place homePlace() {
      return who.endPlace();
    }

    @Override
    public int opens(int task) {
      return problem.opens[task];
    }

    @Override
    public int work(int task) {
      return times.work(worker, task);
    }

    @Override
    public double workVariance(int task) {
      return times.variance(worker, task, 0);
    }

    @Override
    public boolean isEmergency(int task) {
      return problem.isEmergency(task);
    }

    @Override
    public boolean allows(int task, int way, int start) {
      return start <= times.lastHope(worker, task);
    }

    @Override
    public boolean mayExtend(int setOff, int home) {
      return Timing.mayExtendRoute(
          who, problem.round.policy(), setOff, home, problem.until(worker));
    }
  }
}
