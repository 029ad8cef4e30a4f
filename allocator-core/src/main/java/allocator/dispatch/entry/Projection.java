package allocator.dispatch.entry;

import allocator.dispatch.event.ShiftSpec;
import allocator.dispatch.event.TaskSpec;
import allocator.round.Task;
import allocator.round.Worker;
import allocator.round.WorkerBuilder;
import allocator.schedule.Timing;
import java.util.Set;

/** The one place where specs become a solver's tasks and workers. */
public final class Projection {
  private Projection() {}

  /** Returns what the task needs, whoever may have it. */
  public static Task needs(TaskEntry entry) {
    return task(
        entry.spec(),
        entry.spec().durationSeconds(),
        entry.spec().priority(),
        0,
        Double.POSITIVE_INFINITY,
        Set.of(),
        Set.of());
  }

  /** The same with its pin, and the workers that declined it or have another reading. */
  public static Task offered(TaskEntry entry) {
    return task(
        entry.spec(),
        entry.spec().durationSeconds(),
        entry.spec().priority(),
        0,
        Double.POSITIVE_INFINITY,
        barred(entry),
        pin(entry));
  }

  /**
   * The same in a round that counts from {@code start}, where it takes so many seconds and must end
   * by {@code due}.
   */
  public static Task inRound(TaskEntry entry, int seconds, int priority, long start, long due) {
    return task(
        entry.spec(),
        seconds,
        priority,
        -Timing.seconds(entry.opensAt(), start),
        due >= Timing.NEVER ? Double.POSITIVE_INFINITY : (double) (due - start) / 1000,
        barred(entry),
        pin(entry));
  }

  /** Returns a shift's worker, with its online time as it was stated. */
  public static Worker worker(ShiftSpec spec) {
    return new Worker(
        spec.workerId(),
        spec.onlineSeconds(),
        spec.possibility(),
        spec.sensors(),
        spec.place(),
        spec.radiusMeters(),
        spec.maxExtensionSeconds(),
        0,
        spec.speedKmh(),
        0,
        spec.endPlace(),
        null);
  }

  /** The same in a round, where it has so many seconds from {@code busyMillis} on. */
  public static WorkerBuilder inRound(Shift shift, int seconds, long busyMillis) {
    return WorkerBuilder.builder(worker(shift.spec()))
        .onlineSeconds(seconds)
        .possibility(shift.possibility())
        .busyMillis(busyMillis);
  }

  private static Task task(
      TaskSpec spec,
      int seconds,
      int priority,
      int opens,
      double due,
      Set<String> barred,
      Set<String> pin) {
    return new Task(
        spec.id(),
        seconds,
        priority,
        due,
        spec.sensors(),
        spec.place(),
        barred,
        opens,
        spec.value(),
        pin);
  }

  private static Set<String> pin(TaskEntry entry) {
    String pin = entry.spec().assignTo();
    return pin == null ? Set.of() : Set.of(pin);
  }

  private static Set<String> barred(TaskEntry entry) {
    if (entry.holders().isEmpty() && entry.readings().isEmpty()) {
      return Set.of();
    }
    Set<String> barred = Readings.workersOfOthers(entry);
    entry.holders().stream()
        .filter(Holder::refuses)
        .forEach(holder -> barred.add(holder.slot().workerId()));
    return barred;
  }
}
