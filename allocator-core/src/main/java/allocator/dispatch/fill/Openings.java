package allocator.dispatch.fill;

import allocator.dispatch.entry.Projection;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.state.ZoneState;
import allocator.round.Task;
import allocator.round.Worker;
import allocator.schedule.Opening;
import allocator.schedule.Timing;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;

/** Free stretches of workers' time at one instant, each of which is one worker to a solver. */
interface Openings {
  int size();

  Opening get(int index);

  /** Whether its worker is idle now, so that rule Q1 counts it. */
  boolean isFree(int index);

  /** Returns an opening as a worker of a round. */
  Worker worker(int index);

  /** Returns a task as that round has it. */
  Task task(TaskEntry entry);

  /** The same under the workers' own ids. A horizon is one more deadline. */
  static Task task(TaskEntry entry, ZoneState state) {
    Duration horizon = state.settings().horizon();
    long due =
        horizon == null
            ? Timing.NEVER
            : state.now() + horizon.toMillis() + entry.spec().durationMillis();
    return Projection.inRound(
        entry,
        entry.spec().durationSeconds(),
        state.mode().priorityOf(entry),
        state.now(),
        Math.min(entry.deadline(), due));
  }

  default List<Worker> workers(IntPredicate wanted) {
    List<Worker> workers = new ArrayList<>();
    for (int index = 0; index < size(); index++) {
      if (wanted.test(index)) {
        workers.add(worker(index));
      }
    }
    return workers;
  }
}
