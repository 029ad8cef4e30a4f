package allocator.schedule;

import allocator.round.Limits;
import allocator.round.Place;
import allocator.round.Policy;
import allocator.round.Task;
import allocator.round.Travel;
import allocator.round.Worker;
import org.jspecify.annotations.Nullable;

/**
 * When a task fits. This is the only statement of that rule, for the solvers and the engine alike.
 * Instants are milliseconds; a worker's own time counts in whole seconds from its start.
 */
public final class Timing {
  /** An instant that never comes. It is far enough from overflow to do sums with. */
  public static final long NEVER = Long.MAX_VALUE / 2;

  private Timing() {}

  public static long end(long start, Task task) {
    return start + 1000L * task.durationSeconds();
  }

  /** Returns the last instant at which the task can start and still end by the deadline. */
  public static long latestStart(long deadline, Task task) {
    return deadline - 1000L * task.durationSeconds();
  }

  /** Returns the whole seconds between two instants; none if the second comes first. */
  public static int secondsBetween(long from, long to) {
    return (int) Math.max(0, Math.min(Limits.MAX_SECONDS, (to - from) / 1000));
  }

  /** The same, rounded down and with a sign, in a range that is safe for sums on a route. */
  public static int seconds(long from, long to) {
    return (int) Math.max(-Travel.NO_WAY, Math.min(Travel.NO_WAY, Math.floorDiv(to - from, 1000)));
  }

  /** Returns the seconds after a worker's start by which a task must end. */
  public static int dueSeconds(long deadline, long start) {
    return (int) Math.max(0, Math.min(Integer.MAX_VALUE, (deadline - start) / 1000));
  }

  /** Rules S2 and S3: whether an initial task can follow this mission time. */
  public static boolean fits(int missionTime, int duration, int online, int due) {
    return missionTime + duration <= Math.min(online, due);
  }

  /**
   * Rules S3 and S4: whether a task can follow this mission time as an extension.
   *
   * @param longest the longest extension that the policy allows there, or 0
   */
  public static boolean mayExtend(int missionTime, int duration, int online, int longest, int due) {
    return missionTime + duration > online && duration <= longest && missionTime + duration <= due;
  }

  /** Returns a deadline from its round's start. The clamp keeps sums clear of overflow. */
  public static long deadlineMillis(Task task) {
    return (long) Math.floor(Math.max(-1e15, Math.min(1e15, task.deadlineSeconds() * 1000 + 1e-3)));
  }

  /** Returns how long after its round's start the worker starts. */
  public static long startMillis(Worker worker) {
    return Math.max(0, worker.busyMillis());
  }

  /** Returns when a worker's route begins, in seconds from its round's start. */
  public static int routeStart(Worker worker) {
    return (int)
        Math.max(
            worker.startSeconds(),
            Math.min(2 * Limits.MAX_SECONDS, (startMillis(worker) + 999) / 1000));
  }

  /** Returns where a worker's route begins, if that is known. */
  public static @Nullable Place origin(Worker worker) {
    return worker.startPlace() != null ? worker.startPlace() : worker.place();
  }

  /** Returns the first multiple of {@code step} that is not before the time. */
  public static long roundUp(long time, long step) {
    return -Math.floorDiv(-time, step) * step;
  }

  /** Returns a task's earliest start on a route, from which its wait counts. */
  public static int opens(Task task) {
    return Math.max(0, Math.min(Travel.NO_WAY, task.notBeforeSeconds()));
  }

  /** Returns a task's latest start on a route. It is negative if there is none. */
  public static int closes(Task task) {
    return Math.min(Travel.NO_WAY / 2, dueSeconds(deadlineMillis(task), 0))
        - task.durationSeconds();
  }

  /** Rule S2 on a route: returns when a task starts, if its worker is free to set off then. */
  public static int start(int free, int leg, int opens) {
    return Math.max(free + leg, opens);
  }

  /**
   * Rule S4 on a route, for a willing worker.
   *
   * @param setOff when it sets off for the extension
   * @param home when it would then be at its end place
   * @param until when its online time ends
   */
  public static boolean mayExtendRoute(
      Worker worker, Policy policy, int setOff, int home, int until) {
    return home > until
        && setOff < until
        && home - setOff <= policy.longestExtension(worker, until - setOff);
  }
}
