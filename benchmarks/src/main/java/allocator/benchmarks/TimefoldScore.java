package allocator.benchmarks;

import static java.util.Comparator.comparingLong;

import ai.timefold.solver.core.api.score.buildin.hardsoftlong.HardSoftLongScore;
import ai.timefold.solver.core.api.score.calculator.IncrementalScoreCalculator;
import allocator.benchmarks.TimefoldPeer.Choice;
import allocator.benchmarks.TimefoldPeer.Choices;
import allocator.benchmarks.TimefoldPeer.Seat;
import allocator.solver.fill.Problem;
import allocator.solver.packing.Matching;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The rules as Timefold's fastest kind of score: incremental, on arrays. Soft is the missing
 * efficiency.
 */
@SuppressWarnings("NullAway.Init") // Timefold calls resetWorkingSolution first.
public final class TimefoldScore implements IncrementalScoreCalculator<Choices, HardSoftLongScore> {
  static final long FULL = 1_000_000_000_000L;

  private Problem problem;
  private int[] missionTime;
  private int[] fitting;
  private long[] leftOut;
  private List<List<Integer>> dated;
  private List<List<Integer>> extensions;
  private boolean needsQ2;
  private long unserved;
  private long broken;
  private long missing;

  @Override
  public void resetWorkingSolution(Choices choices) {
    problem = choices.problem;
    missionTime = new int[problem.workers];
    fitting = new int[problem.workers];
    leftOut = new long[(problem.tasks + 63) / 64];
    dated = Stream.<List<Integer>>generate(ArrayList::new).limit(problem.workers).toList();
    extensions = Stream.<List<Integer>>generate(ArrayList::new).limit(problem.workers).toList();
    needsQ2 = IntStream.range(0, problem.workers).anyMatch(w -> problem.willing[w]);
    unserved = new Matching(problem).size();
    broken = 0;
    missing = FULL * problem.workers;
    choices.all.forEach(choice -> change(choice, 1));
  }

  @Override
  public void beforeVariableChanged(Object entity, String variable) {
    change((Choice) entity, -1);
  }

  @Override
  public void afterVariableChanged(Object entity, String variable) {
    change((Choice) entity, 1);
  }

  @Override
  public HardSoftLongScore calculateScore() {
    return HardSoftLongScore.of(-broken - Math.max(0, unserved), -missing);
  }

  private void change(Choice choice, int sign) {
    Seat seat = choice.seat;
    int task = choice.task;
    if (needsQ2
        && (seat == null || seat.extension())
        && problem.deadlineMillis[task] == Problem.NO_DEADLINE) {
      leftOut[task >> 6] ^= 1L << task;
      for (int w = 0; w < problem.workers; w++) {
        if (problem.duration[task] <= problem.online[w] - missionTime[w]
            && problem.isEligible(w, task)) {
          fitting[w] += sign;
          broken += sign;
        }
      }
    }
    if (seat == null) {
      return;
    }
    int worker = seat.worker();
    score(worker, -1);
    if (seat.extension() || problem.deadlineMillis[task] != Problem.NO_DEADLINE) {
      List<Integer> tasks = (seat.extension() ? extensions : dated).get(worker);
      if (!tasks.remove((Integer) task)) {
        tasks.add(task);
        tasks.sort(comparingLong(t -> problem.deadlineMillis[t]));
      }
    }
    if (!seat.extension()) {
      missionTime[worker] += sign * problem.duration[task];
      fitting[worker] = 0;
      if (needsQ2) {
        problem.index.find(
            worker,
            leftOut,
            problem.online[worker] - missionTime[worker],
            t -> ++fitting[worker] < 0);
      }
    }
    score(worker, 1);
  }

  private void score(int worker, int sign) {
    int idle = problem.online[worker] - missionTime[worker];
    List<Integer> extra = extensions.get(worker);
    long faults = Math.max(0L, -idle) + fitting[worker] + Math.max(0, extra.size() - 1);
    int end = 0;
    for (int task : dated.get(worker)) {
      end += problem.duration[task];
      faults += Math.max(0, end - problem.dueSeconds(worker, task));
    }
    for (int task : extra) {
      faults += problem.mayExtend(worker, missionTime[worker], task) ? 0 : 1;
    }
    broken += sign * faults;
    missing += sign * (extra.isEmpty() ? Math.max(0, idle) * FULL / problem.online[worker] : 0);
    unserved -= missionTime[worker] > 0 ? sign : 0;
  }

  // A round's tasks are fixed, so none is ever added or removed.
  @Override
  public void beforeEntityAdded(Object entity) {}

  @Override
  public void afterEntityAdded(Object entity) {}

  @Override
  public void beforeEntityRemoved(Object entity) {}

  @Override
  public void afterEntityRemoved(Object entity) {}
}
