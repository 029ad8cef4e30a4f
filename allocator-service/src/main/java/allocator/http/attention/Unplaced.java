package allocator.http.attention;

import static allocator.http.words.Words.iso;

import allocator.dispatch.Zone;
import allocator.dispatch.entry.Readings;
import allocator.dispatch.entry.TaskEntry;
import allocator.http.words.Cause;
import allocator.http.words.Wait;
import allocator.http.words.Waits;
import allocator.http.words.Words;
import allocator.round.Reason;
import allocator.schedule.Timing;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Optional;

/** Finds the tasks with no place in the plan that no one can do, or whose time is running out. */
final class Unplaced {
  /** A latest start or a booking within this time is near. */
  private static final long NEAR_MILLIS = 3_600_000;

  private final Waits waits;
  private final Deadlines deadlines;
  private final Zone zone;
  private final long now;

  /** The tasks met so far that wait because the whole zone has no one online. */
  private int deserted;

  Unplaced(Waits waits, Deadlines deadlines) {
    this.deadlines = deadlines;
    this.waits = waits;
    zone = waits.zone();
    now = waits.now();
  }

  /** Ask once of each task. */
  Optional<Concern> of(TaskEntry task) {
    if (!task.waits() || isLeftToItsSite(task)) {
      return Optional.empty();
    }
    return Readings.parts(task).stream()
        .filter(part -> deadlines.lacksAPlace(part) && !isNew(part))
        .findFirst()
        .flatMap(part -> of(waits.quicklyOf(part)));
  }

  /** Returns the one concern that stands for the tasks of a zone with no one online. */
  Optional<Concern> noWorkers(String name) {
    int tasks = deserted;
    String words =
        "No one is on shift, and " + (tasks == 1 ? "1 task waits." : tasks + " tasks wait.");
    return tasks == 0
        ? Optional.empty()
        : Optional.of(
            new Concern(
                Concern.Kind.NO_WORKERS,
                name,
                0,
                json -> json.put("words", words).put("tasks", tasks)));
  }

  private Optional<Concern> of(Wait wait) {
    TaskEntry task = wait.task();
    Reason reason = wait.reason();
    boolean lacksOnlyAShift = reason == Reason.NO_WORKER || reason == Reason.TOO_LONG;
    boolean awaitsItsTime = reason == Reason.NO_CAPACITY && zone.isHeldBack(task);
    if (awaitsItsTime || (lacksOnlyAShift && task.opensAt() > now + NEAR_MILLIS)) {
      return Optional.empty();
    }
    boolean isDeserted = reason == Reason.NO_WORKER && zone.onlineCount() == 0;
    deserted += isDeserted ? 1 : 0;
    boolean stuck = isStuck(wait);
    long latestStart = task.deadline() - task.spec().durationMillis();
    if (reason == Reason.DEADLINE || latestStart <= now + NEAR_MILLIS) {
      return Optional.of(
          Deadlines.concern(
              task,
              stuck || latestStart < now || followsAStuckTask(task),
              json ->
                  describe(json, wait).put("words", wait.words() + timeLeft(wait, latestStart))));
    } else if (!stuck || isDeserted) {
      return Optional.empty();
    }
    // The most urgent first, and then the oldest. No time needs more than 48 bits.
    long rank = task.opensAt() - ((long) task.spec().priority() << 48);
    return Optional.of(
        new Concern(
            Concern.Kind.STUCK,
            task.id(),
            rank,
            json ->
                describe(json, wait)
                    .put("words", wait.words())
                    .put("deadline", task.deadline() == Timing.NEVER ? null : iso(task.deadline()))
                    .put("priority", task.spec().priority())
                    .put("revision", task.revision())
                    .put("seriesId", task.seriesId())));
  }

  private static boolean isStuck(Wait wait) {
    return wait.cause() == Cause.AFTER_UNKNOWN
        || wait.cause() == Cause.TOO_FEW
        || (wait.reason() != null && wait.reason() != Reason.NO_CAPACITY);
  }

  /** The zone admits no circle, and no long chain. */
  private boolean followsAStuckTask(TaskEntry task) {
    String awaited = task.awaited();
    TaskEntry before = awaited == null ? null : zone.task(awaited, now);
    return before != null
        && before.waits()
        && Readings.parts(before).stream()
            .filter(deadlines::lacksAPlace)
            .limit(1)
            .anyMatch(part -> isStuck(waits.quicklyOf(part)) || followsAStuckTask(part));
  }

  /** A visit counts by itself only while its site awaits a first reading that is not overdue. */
  private boolean isLeftToItsSite(TaskEntry task) {
    String siteId = task.seriesId();
    TaskEntry site = siteId == null ? null : zone.task(siteId, now);
    return site != null && (site.isFresh(now) || StaleSites.staleFrom(site) < now);
  }

  /** What no round explains, such as a task that comes after another, is new for two windows. */
  private boolean isNew(TaskEntry part) {
    return part.reason() == null
        && now < part.waitingSince() + 2 * zone.settings().window().toMillis();
  }

  private String timeLeft(Wait wait, long latestStart) {
    if (wait.cause() == Cause.DEADLINE) {
      return "";
    }
    return latestStart < now
        ? " Its deadline is at " + iso(wait.task().deadline()) + "."
        : " It must start within " + Words.span(latestStart - now) + " to meet its deadline.";
  }

  private static ObjectNode describe(ObjectNode json, Wait wait) {
    Reason reason = wait.reason();
    if (wait.cause() == Cause.MISSING_SENSOR) {
      wait.sensorsWanted().forEach(json.putArray("sensors")::add);
    }
    return json.put("reason", reason == null ? null : reason.name())
        .put("assignTo", wait.task().spec().assignTo())
        .put("lacksWorkers", wait.cause() == Cause.TOO_FEW ? Boolean.TRUE : null)
        .put("waitsFor", wait.task().awaited());
  }
}
