package allocator.solver.routing;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import allocator.round.Assignment;
import allocator.round.Phase;
import allocator.round.Place;
import allocator.round.Plan;
import allocator.round.Round;
import allocator.round.Task;
import allocator.round.Travel;
import allocator.round.Unassigned;
import allocator.round.Worker;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The rules and the objective of routes mode, written again as plainly as can be, to judge the
 * solver.
 */
final class RouteRules {
  /** A worker's initial tasks in order, and its extension or null. */
  record Route(Worker worker, List<Task> initial, Task extension) {
    List<Task> all() {
      return Stream.concat(initial.stream(), Stream.ofNullable(extension)).toList();
    }
  }

  /** Each task's way and start, and the way to the end place and the arrival there. */
  record Trip(List<Long> legs, List<Long> starts, long wayHome, long home, boolean inTime) {}

  private final Round round;

  RouteRules(Round round) {
    this.round = round;
  }

  static long until(Worker worker) {
    return (long) worker.startSeconds() + worker.onlineSeconds();
  }

  long leg(Worker worker, Place from, Place to) {
    if (from == null || to == null) {
      return 0;
    }
    if (!round.travel().equals(Travel.STRAIGHT_LINES)) {
      return Math.min(Travel.NO_WAY, round.travel().seconds(from, to, worker.speedKmh()));
    }
    return worker.speedKmh() == null
        ? 0
        : (long) Math.ceil(from.metersTo(to) * 3.6 / worker.speedKmh() - 1e-6);
  }

  Trip trip(Worker worker, List<Task> tasks) {
    long[] legs = new long[tasks.size()];
    long[] starts = new long[tasks.size()];
    long clock = worker.startSeconds();
    Place here = worker.place();
    boolean inTime = true;
    for (int i = 0; i < tasks.size(); i++) {
      Task task = tasks.get(i);
      legs[i] = leg(worker, here, task.place());
      starts[i] = Math.max(clock + legs[i], task.notBeforeSeconds());
      clock = starts[i] + task.durationSeconds();
      here = task.place() == null ? here : task.place();
      inTime &= clock <= task.deadlineSeconds() && worker.isEligibleFor(task);
    }
    long wayHome = leg(worker, here, worker.endPlace());
    return new Trip(
        Arrays.stream(legs).boxed().toList(),
        Arrays.stream(starts).boxed().toList(),
        wayHome,
        clock + wayHome,
        inTime);
  }

  boolean fits(Worker worker, List<Task> tasks) {
    Trip trip = trip(worker, tasks);
    return trip.inTime
        && trip.home <= until(worker)
        && trip(worker, List.of()).home <= until(worker);
  }

  boolean isSafe(Route route) {
    Worker worker = route.worker;
    if (route.extension == null) {
      return route.initial.isEmpty() || fits(worker, route.initial);
    }
    Trip trip = trip(worker, route.all());
    int last = route.initial.size();
    long idle = until(worker) - trip.starts.get(last) + trip.legs.get(last);
    long delay = trip.home - until(worker);
    return fits(worker, route.initial)
        && trip.inTime
        && round.policy().isWilling(worker.possibility())
        && idle > 0
        && delay > 0
        && delay <= requireNonNullElse(worker.maxExtensionSeconds(), Integer.MAX_VALUE)
        && round.policy().delayCost() * (double) delay <= round.policy().idleCost() * (double) idle;
  }

  /** Returns a breach of Q2 or Q3, or null. */
  String breach(List<Route> routes) {
    Set<String> initial =
        routes.stream()
            .flatMap(route -> route.initial.stream())
            .map(Task::id)
            .collect(Collectors.toSet());
    Set<String> served =
        routes.stream()
            .flatMap(route -> route.all().stream())
            .map(Task::id)
            .collect(Collectors.toSet());
    for (Task task : round.tasks()) {
      for (Route route : initial.contains(task.id()) ? List.<Route>of() : routes) {
        List<Task> kept =
            route.initial.stream().filter(stop -> stop.priority() >= task.priority()).toList();
        if (fitsSomewhere(route.worker, kept, task)
            || fitsSomewhere(route.worker, route.initial, task)) {
          return "Q2: " + task.id() + " fits " + route.worker.id();
        }
        if (route.extension == null
            && !served.contains(task.id())
            && isSafe(new Route(route.worker, route.initial, task))) {
          return "Q3: " + task.id() + " extends " + route.worker.id();
        }
      }
    }
    return null;
  }

  private boolean fitsSomewhere(Worker worker, List<Task> stops, Task task) {
    return IntStream.rangeClosed(0, stops.size())
        .anyMatch(
            at -> {
              List<Task> longer = new ArrayList<>(stops);
              longer.add(at, task);
              return fits(worker, longer);
            });
  }

  /** Returns the terms in their order, so that less is better. Values are in quarters. */
  long[] objective(List<Route> routes) {
    long[] terms = new long[5];
    for (Route route : routes) {
      List<Task> tasks = route.all();
      Trip trip = trip(route.worker, tasks);
      for (int i = 0; i < tasks.size(); i++) {
        Task task = tasks.get(i);
        long wait = trip.starts.get(i) - task.notBeforeSeconds();
        terms[0] -= task.priority() == 9 ? 1 : 0;
        terms[1] += task.priority() == 9 ? wait : 0;
        terms[2] -= Math.round(4 * task.value());
        terms[3] += trip.legs.get(i) + (wait << task.priority());
      }
      terms[3] += trip.wayHome;
      terms[4] += route.extension == null ? 0 : trip.home - until(route.worker);
    }
    return terms;
  }

  /** Checks the plan's times, totals and safety, and returns its routes. */
  List<Route> assertSafe(Plan plan) {
    Map<String, Task> byId =
        round.tasks().stream().collect(Collectors.toMap(Task::id, task -> task));
    assertThat(
            Stream.concat(
                    plan.assignments().stream().map(Assignment::taskId),
                    plan.unassigned().stream().map(Unassigned::taskId))
                .sorted()
                .toList())
        .isEqualTo(byId.keySet().stream().sorted().toList());
    List<Route> routes = new ArrayList<>();
    for (Worker worker : round.workers()) {
      List<Assignment> own =
          plan.assignments().stream().filter(each -> each.workerId().equals(worker.id())).toList();
      List<Task> tasks = own.stream().map(each -> byId.get(each.taskId())).toList();
      int initial =
          own.size() - (!own.isEmpty() && own.get(own.size() - 1).phase() == Phase.ELASTIC ? 1 : 0);
      Route route =
          new Route(
              worker, tasks.subList(0, initial), initial < own.size() ? tasks.get(initial) : null);
      Trip trip = trip(worker, tasks);
      for (int i = 0; i < own.size(); i++) {
        int start = trip.starts.get(i).intValue();
        assertThat(own.get(i))
            .isEqualTo(
                new Assignment(
                    tasks.get(i).id(),
                    worker.id(),
                    i < initial ? Phase.INITIAL : Phase.ELASTIC,
                    start,
                    start + tasks.get(i).durationSeconds(),
                    trip.legs.get(i).intValue()));
      }
      assertThat(isSafe(route)).as("%s", route).isTrue();
      routes.add(route);
    }
    double value =
        plan.assignments().stream().mapToDouble(each -> byId.get(each.taskId()).value()).sum();
    assertThat(plan.totalValue())
        .isCloseTo(value, within(1e-9))
        .isLessThanOrEqualTo(plan.valueBound());
    return routes;
  }

  List<Route> assertAllRules(Plan plan) {
    List<Route> routes = assertSafe(plan);
    assertThat(breach(routes)).isNull();
    return routes;
  }
}
