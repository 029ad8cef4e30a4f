package allocator.http.words;

import allocator.dispatch.Zone;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import allocator.round.Reason;
import allocator.schedule.RouteClock;
import org.jspecify.annotations.Nullable;

/** What keeps a task from a place in the plan. It refines the engine's reason. */
public enum Cause {
  AFTER_UNKNOWN,
  AFTER_ANOTHER,
  /** A visit whose site stays fresh to its end. */
  NOT_NEEDED,
  /** A visit in fill mode. */
  NO_ROUTES,
  /** No one is online, or not the worker that it is pinned to. */
  ABSENT,
  NO_SHIFT,
  MISSING_SENSOR,
  OFF_ROAD,
  OUT_OF_REACH,
  /** It lies in a worker's area, but a full battery would not last for it. */
  BEYOND_BATTERY,
  TOO_LONG,
  DEADLINE,
  DECLINED,
  /** Everyone that could do it has another of its readings. */
  TOO_FEW,
  /** Someone could do it, and it has met no round yet. */
  UNTRIED,
  BUSY;

  static Cause of(Waits waits, TaskEntry task, @Nullable Reason reason) {
    Zone zone = waits.zone();
    long now = waits.now();
    String awaited = task.awaited();
    if (reason == null) {
      if (awaited != null) {
        return zone.task(awaited, now) == null ? AFTER_UNKNOWN : AFTER_ANOTHER;
      }
      return zone.settings().plansRoutes() ? NOT_NEEDED : NO_ROUTES;
    }
    String pin = task.spec().assignTo();
    return switch (reason) {
      case NO_WORKER ->
          (pin == null ? zone.onlineCount() > 0 : isOnline(zone, pin)) ? NO_SHIFT : ABSENT;
      case MISSING_SENSOR -> MISSING_SENSOR;
      case OUT_OF_REACH ->
          !RouteClock.joins(zone.settings().travel(), null, task.spec().place())
              ? OFF_ROAD
              : waits.sortiesTo(task).findAny().isPresent() ? BEYOND_BATTERY : OUT_OF_REACH;
      case TOO_LONG -> TOO_LONG;
      case DEADLINE -> DEADLINE;
      case DECLINED -> DECLINED;
      case NO_CAPACITY -> {
        if (pin == null && task.reading() > 0 && !zone.couldBeDone(task, now)) {
          yield TOO_FEW;
        }
        yield task.reason() == null ? UNTRIED : BUSY;
      }
    };
  }

  private static boolean isOnline(Zone zone, String workerId) {
    WorkerEntry worker = zone.worker(workerId);
    return worker != null && worker.isOnline();
  }
}
