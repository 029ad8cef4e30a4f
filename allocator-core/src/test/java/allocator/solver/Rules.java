package allocator.solver;

import static java.util.Comparator.comparingDouble;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import allocator.round.Assignment;
import allocator.round.Phase;
import allocator.round.Plan;
import allocator.round.Policy;
import allocator.round.Reason;
import allocator.round.Round;
import allocator.round.Task;
import allocator.round.Unassigned;
import allocator.round.Worker;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The model's rules, written plainly and apart from the solvers, to judge them. */
final class Rules {
  private final Round round;
  private final Map<String, List<Task>> initial = new HashMap<>();
  private final Map<String, Task> extension = new HashMap<>();

  Rules(Round round) {
    this.round = round;
    round.workers().forEach(worker -> initial.put(worker.id(), new ArrayList<>()));
  }

  /** Asserts S1-S4, the stated totals and the reasons, and returns the plan for further checks. */
  static Rules assertSafe(Round round, Plan plan) {
    Rules rules = new Rules(round);
    Map<String, Task> tasks =
        round.tasks().stream().collect(Collectors.toMap(Task::id, task -> task));
    assertThat(
            Stream.concat(
                    plan.assignments().stream().map(Assignment::taskId),
                    plan.unassigned().stream().map(Unassigned::taskId))
                .sorted()
                .toList())
        .as("S1")
        .isEqualTo(tasks.keySet().stream().sorted().toList());
    double cost = 0;
    for (Worker worker : round.workers()) {
      int clock = 0;
      for (Assignment each :
          plan.assignments().stream().filter(a -> a.workerId().equals(worker.id())).toList()) {
        Task task = tasks.get(each.taskId());
        assertThat(List.of(each.startSeconds(), each.endSeconds()))
            .as("S2")
            .containsExactly(clock, clock + task.durationSeconds());
        assertThat(eligible(worker, task) && inTime(worker, task, each.endSeconds()))
            .as("S3 for %s", each)
            .isTrue();
        assertThat(rules.extension)
            .as("S4: the extension comes last")
            .doesNotContainKey(worker.id());
        if (each.phase() == Phase.ELASTIC) {
          assertThat(rules.mayExtend(worker, task)).as("S4 for %s", each).isTrue();
          rules.extension.put(worker.id(), task);
        } else {
          assertThat(each.endSeconds()).as("S2").isLessThanOrEqualTo(worker.onlineSeconds());
          rules.initial.get(worker.id()).add(task);
        }
        clock = each.endSeconds();
      }
      int idle = worker.onlineSeconds() - clock;
      cost +=
          (idle >= 0 ? round.policy().idleCost() * idle : -round.policy().delayCost() * idle) / 60;
    }
    assertThat(plan.totalEfficiency())
        .isCloseTo(rules.efficiency(), within(1e-9))
        .isLessThanOrEqualTo(plan.upperBound());
    assertThat(plan.totalCost())
        .isCloseTo(cost, within(1e-6))
        .isLessThanOrEqualTo(plan.initialCost() + 1e-6);
    plan.unassigned()
        .forEach(
            each -> assertThat(each.reason()).isEqualTo(rules.reason(tasks.get(each.taskId()))));
    return rules;
  }

  void assertQuality() {
    assertThat(served()).as("Q1").isEqualTo(mostServed());
    assertThat(keepsQ2()).as("Q2").isTrue();
    assertThat(keepsQ3()).as("Q3").isTrue();
  }

  /** Returns the best total efficiency of all plans that keep every rule. */
  double bestByBruteForce() {
    return best(0, mostServed());
  }

  private double best(int next, int mostServed) {
    if (next == round.tasks().size()) {
      boolean allowed =
          round.workers().stream()
              .allMatch(
                  worker ->
                      !extension.containsKey(worker.id())
                          || mayExtend(worker, extension.get(worker.id())));
      return allowed && served() == mostServed && keepsQ2() && keepsQ3() ? efficiency() : -1;
    }
    Task task = round.tasks().get(next);
    double best = best(next + 1, mostServed);
    for (Worker worker : round.workers()) {
      List<Task> queue = initial.get(worker.id());
      queue.add(task);
      if (eligible(worker, task) && fits(worker, queue.stream())) {
        best = Math.max(best, best(next + 1, mostServed));
      }
      queue.remove(task);
      if (round.policy().isWilling(worker.possibility())
          && extension.putIfAbsent(worker.id(), task) == null) {
        best = Math.max(best, best(next + 1, mostServed));
        extension.remove(worker.id());
      }
    }
    return best;
  }

  private double efficiency() {
    return round.workers().stream()
        .mapToDouble(
            worker ->
                extension.containsKey(worker.id())
                    ? 1
                    : (double) load(worker) / worker.onlineSeconds())
        .sum();
  }

  private int load(Worker worker) {
    return initial.get(worker.id()).stream().mapToInt(Task::durationSeconds).sum();
  }

  private int served() {
    return (int)
        round.workers().stream()
            .filter(worker -> worker.busyMillis() == 0 && load(worker) > 0)
            .count();
  }

  private int mostServed() {
    Map<Task, Worker> holder = new HashMap<>();
    return (int)
        round.workers().stream()
            .filter(worker -> worker.busyMillis() == 0 && augment(worker, holder, new HashSet<>()))
            .count();
  }

  private boolean augment(Worker worker, Map<Task, Worker> holder, Set<Task> seen) {
    for (Task task : round.tasks()) {
      if (eligible(worker, task)
          && fits(worker, Stream.of(task))
          && seen.add(task)
          && (!holder.containsKey(task) || augment(holder.get(task), holder, seen))) {
        holder.put(task, worker);
        return true;
      }
    }
    return false;
  }

  private Stream<Task> leftOut() {
    Set<Task> placed = initial.values().stream().flatMap(List::stream).collect(Collectors.toSet());
    return round.tasks().stream().filter(task -> !placed.contains(task));
  }

  private boolean keepsQ2() {
    return leftOut()
        .noneMatch(
            task ->
                round.workers().stream()
                    .anyMatch(
                        worker ->
                            eligible(worker, task)
                                && fits(
                                    worker,
                                    Stream.concat(
                                        Stream.of(task),
                                        initial.get(worker.id()).stream()
                                            .filter(
                                                other -> other.priority() >= task.priority())))));
  }

  private boolean keepsQ3() {
    return leftOut()
        .filter(task -> !extension.containsValue(task))
        .noneMatch(
            task ->
                round.workers().stream()
                    .anyMatch(
                        worker -> !extension.containsKey(worker.id()) && mayExtend(worker, task)));
  }

  private boolean mayExtend(Worker worker, Task task) {
    int idle = worker.onlineSeconds() - load(worker);
    int delay = task.durationSeconds() - idle;
    Policy policy = round.policy();
    return worker.possibility() != null
        && worker.possibility() < policy.confidence()
        && eligible(worker, task)
        && idle > 0
        && delay > 0
        && (worker.maxExtensionSeconds() == null || delay <= worker.maxExtensionSeconds())
        && policy.delayCost() * delay <= policy.idleCost() * idle + 1e-9
        && inTime(worker, task, load(worker) + task.durationSeconds());
  }

  private Reason reason(Task task) {
    Map<Reason, Predicate<Worker>> tests = new LinkedHashMap<>();
    tests.put(Reason.NO_WORKER, worker -> !task.declinedBy().contains(worker.id()));
    tests.put(Reason.MISSING_SENSOR, worker -> worker.sensors().containsAll(task.sensors()));
    tests.put(Reason.OUT_OF_REACH, worker -> eligible(worker, task));
    tests.put(Reason.TOO_LONG, worker -> task.durationSeconds() <= worker.onlineSeconds());
    tests.put(Reason.DEADLINE, worker -> task.durationSeconds() <= task.deadlineSeconds());
    List<Worker> left = new ArrayList<>(round.workers());
    for (Map.Entry<Reason, Predicate<Worker>> test : tests.entrySet()) {
      left.removeIf(test.getValue().negate());
      if (left.isEmpty()) {
        return task.declinedBy().isEmpty() ? test.getKey() : Reason.DECLINED;
      }
    }
    return Reason.NO_CAPACITY;
  }

  private static boolean fits(Worker worker, Stream<Task> tasks) {
    int clock = 0;
    for (Task task : tasks.sorted(comparingDouble(Task::deadlineSeconds)).toList()) {
      clock += task.durationSeconds();
      if (clock > worker.onlineSeconds() || !inTime(worker, task, clock)) {
        return false;
      }
    }
    return true;
  }

  private static boolean inTime(Worker worker, Task task, int end) {
    return Math.max(0, worker.busyMillis()) / 1000.0 + end <= task.deadlineSeconds() + 1e-7;
  }

  private static boolean eligible(Worker worker, Task task) {
    return worker.sensors().containsAll(task.sensors())
        && !task.declinedBy().contains(worker.id())
        && (worker.place() == null
            || task.place() == null
            || worker.radiusMeters() == null
            || worker.place().metersTo(task.place()) <= worker.radiusMeters());
  }
}
