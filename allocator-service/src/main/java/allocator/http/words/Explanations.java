package allocator.http.words;

import static allocator.http.words.Words.iso;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import allocator.dispatch.Zone;
import allocator.dispatch.entry.Readings;
import allocator.dispatch.entry.Shift;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.event.Slot;
import allocator.dispatch.settings.Settings;
import allocator.files.text.Durations;
import allocator.roads.RoadMap;
import allocator.round.Phase;
import allocator.round.Reason;
import allocator.round.Travel;
import allocator.schedule.RouteClock;
import allocator.schedule.StopKind;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where a task, a site or a worker stands, and why. A task's words begin with "It". */
public final class Explanations {
  private Explanations() {}

  /** Takes the reason for which it waits or expired, if it has one. */
  public static Account of(Zone zone, TaskEntry task, @Nullable Reason reason, long now) {
    if (task.isStop()) {
      return StopWords.of(task);
    }
    return switch (task.status()) {
      case WAITING -> new Waits(zone, now).of(task, reason).account();
      case ASSIGNED -> ofAssigned(zone, task, now);
      case ASSUMED_COMPLETED ->
          new Account(
              "counts as completed by "
                  + task.assignment().workerId()
                  + ", since its planned end has passed",
              "It counts as done by "
                  + task.assignment().workerId()
                  + ", since its planned end has passed.");
      case COMPLETED ->
          new Account(
              "was completed by " + task.assignment().workerId(),
              "It was done by "
                  + task.assignment().workerId()
                  + " at "
                  + iso(task.actualSlot().end())
                  + ".");
      case CANCELLED ->
          task.published() == null
              ? new Account(
                  "was cancelled before its publish arrived",
                  "It was cancelled before its details arrived.")
              : new Account("was cancelled", "It was cancelled.");
      case EXPIRED -> Losses.of(task, reason, zone);
    };
  }

  public static Account ofTentative(Slot slot, Settings settings) {
    String plan = "planned for " + slot.workerId() + " at " + iso(slot.start());
    boolean extension = slot.phase() == Phase.ELASTIC;
    return new Account(
        "is tentatively "
            + plan
            + (extension ? ", as an extension" : "")
            + "; that may change until it is published, about "
            + Durations.format(Duration.ofMillis(settings.leadMillis()))
            + " before the worker sets off",
        "It is "
            + plan
            + (extension ? ", as overtime" : "")
            + ". That may change until it is time to set off.");
  }

  /** Tells of a task of several readings, through one of those unless it is complete. */
  public static Account ofReadings(TaskEntry task, Account one) {
    String made = "has " + Readings.made(task) + " of its " + task.readingsAsked() + " readings";
    if (task.isCompleted()) {
      return new Account(made + " made", "It " + made + ".");
    }
    return new Account(
        made + " made; another " + one.explanation(),
        "It "
            + made
            + ". "
            + Words.about(
                Readings.made(task) == 0 ? "One reading" : "Another reading", one.words()));
  }

  /** Tells of a site, and of its live visit if it has one. */
  public static Account ofSite(TaskEntry site, @Nullable Account visit, long now) {
    Account own = ofSite(site, now);
    String explanation = "is a site that " + own.explanation();
    return visit == null
        ? new Account(explanation, own.words())
        : new Account(
            explanation + "; its visit " + site.progress().liveVisit() + " " + visit.explanation(),
            own.words() + " " + Words.about("Its next visit", visit.words()));
  }

  /** Tells of a site alone, in one sentence. */
  public static Account ofSite(TaskEntry site, long now) {
    if (site.status().hasEnded()) {
      String end = site.isCompleted() ? "has come to its end" : "was cancelled";
      return new Account(end, "It " + end + ".");
    } else if (site.progress().latest().isEmpty()) {
      return new Account("has had no reading yet", "It has had no reading yet.");
    }
    String standing =
        (site.isFresh(now) ? "is fresh until " : "has been stale since ") + iso(site.freshUntil());
    return new Account(
        standing,
        "It was last read "
            + Words.span(now - site.progress().readAt())
            + " ago, and "
            + standing
            + ".");
  }

  /** A worker's words call it by its id, since it is a person more often than not. */
  public static Account of(Zone zone, WorkerEntry worker, long now) {
    String id = worker.id();
    if (!worker.isOnline()) {
      return new Account("is offline", id + " is not on shift.");
    } else if (worker.isSilent()) {
      return new Account(
          "is silent: a task timed out at "
              + iso(worker.silentSince())
              + ", and it gets nothing until it sends an event",
          id
              + " did not report a task, so it was taken back at "
              + iso(worker.silentSince())
              + ". "
              + id
              + " gets nothing new until heard from.");
    }
    Travel travel = zone.settings().travel();
    Shift shift = worker.lastShift();
    if (!RouteClock.joins(travel, null, shift.spec().endPlace())) {
      String far = offRoad(zone.settings());
      return new Account(
          "gets no task, since its end place " + far,
          id + " gets no task, since the place where the shift ends " + far + ".");
    } else if (!RouteClock.joins(travel, null, worker.place())) {
      String far = offRoad(zone.settings());
      return new Account(
          "gets no task that has a place, since it " + far,
          id + " " + far + ", and so gets no task that has a place.");
    } else if (shift.startsAt() > now) {
      String begins = "has a shift that begins at " + iso(shift.startsAt());
      return new Account(begins, id + " " + begins + ".");
    } else if (worker.freeAt() > now) {
      String pause = "takes nothing new before " + iso(worker.freeAt());
      return new Account("is online, and " + pause, id + " is on shift, and " + pause + ".");
    }
    TaskEntry stop = StopWords.underWay(zone, id, now);
    if (isLate(zone, id, now)) {
      TaskEntry head = zone.queueOf(id).get(0);
      if (head.isStop()) {
        return StopWords.ofOverdue(head, lateness(zone, id, now));
      }
      String task = head.id();
      return new Account(
          "is late: "
              + task
              + " is past its planned end, and it gets nothing new until that is reported",
          id
              + " is "
              + lateness(zone, id, now)
              + " late with "
              + task
              + ", and gets nothing new until it is reported done.");
    } else if (stop != null) {
      return StopWords.ofWorker(stop, now);
    }
    return new Account(
        "is online",
        id
            + (shift.until() > now ? " is on shift until " : " is working past the shift's end at ")
            + iso(shift.until())
            + ".");
  }

  /**
   * Whether a worker owes a report. A break needs none, even in the moment before its zone ends it.
   */
  public static boolean isLate(Zone zone, String workerId, long now) {
    return zone.isLate(workerId, now) && zone.queueOf(workerId).get(0).stopKind() != StopKind.BREAK;
  }

  /** Returns when a worker should have reported its first task, by the plan or by its own word. */
  public static long reportDue(Zone zone, String workerId) {
    return Math.max(
        zone.queueOf(workerId).get(0).assignment().end(),
        requireNonNull(zone.worker(workerId)).freeAt());
  }

  /** Returns how late a late worker is, as in "12 min". */
  public static String lateness(Zone zone, String workerId, long now) {
    return Words.span(now - reportDue(zone, workerId));
  }

  public static boolean isOffRoad(Zone zone, WorkerEntry worker) {
    Travel travel = zone.settings().travel();
    return !RouteClock.joins(travel, null, worker.lastShift().spec().endPlace())
        || !RouteClock.joins(travel, null, worker.place());
  }

  static String offRoad(Settings settings) {
    return RoadMap.offRoad(requireNonNull(settings.roads()).vehicle());
  }

  private static Account ofAssigned(Zone zone, TaskEntry task, long now) {
    Slot slot = task.assignment();
    String id = slot.workerId();
    boolean extension = slot.phase() == Phase.ELASTIC;
    return new Account(
        "is with " + id + (extension ? ", as an extension past the end of the shift" : ""),
        "It is with "
            + id
            + (extension ? " as overtime, " : ", ")
            + requireNonNullElse(
                holdUp(zone, task, id, now), "and should be done at " + iso(slot.end()))
            + ".");
  }

  /**
   * Returns what holds up a task's worker, as in "who is 12 min late with it", if anything does.
   */
  public static @Nullable String holdUp(Zone zone, TaskEntry task, String workerId, long now) {
    WorkerEntry worker = requireNonNull(zone.worker(workerId));
    List<TaskEntry> queue = zone.queueOf(workerId);
    if (worker.isSilent()) {
      return "who has gone silent";
    } else if (isLate(zone, workerId, now)) {
      TaskEntry head = queue.get(0);
      return "who is "
          + lateness(zone, workerId, now)
          + " late with "
          + (head.isStop()
              ? "a " + StopWords.nameOf(head)
              : head.id().equals(task.id()) ? "it" : "an earlier task");
    }
    boolean saidSo = !queue.isEmpty() && worker.freeAt() > queue.get(0).assignment().end();
    return saidSo ? "who expects to be busy until " + iso(worker.freeAt()) : null;
  }
}
