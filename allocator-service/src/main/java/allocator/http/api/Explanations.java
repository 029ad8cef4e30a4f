package allocator.http.api;

import static allocator.http.api.ZoneViews.iso;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import allocator.dispatch.Zone;
import allocator.dispatch.entry.Projection;
import allocator.dispatch.entry.Shift;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.event.Slot;
import allocator.dispatch.planning.DirectTrip;
import allocator.dispatch.settings.Settings;
import allocator.files.text.Durations;
import allocator.roads.RoadMap;
import allocator.round.Phase;
import allocator.round.Reason;
import allocator.round.Task;
import allocator.round.Travel;
import allocator.schedule.RouteClock;
import allocator.schedule.Timing;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Where a task or a worker stands and why, in words that follow its id: "needs lidar, which ...".
 */
final class Explanations {
  private Explanations() {}

  static String of(Zone zone, TaskEntry task, @Nullable Reason reason, long now) {
    return switch (task.status()) {
      case WAITING ->
          reason == null
              ? whyItNeedsNoWorker(zone, task, now)
              : whyItWaits(zone, task, reason, now);
      case ASSIGNED ->
          "is with "
              + task.assignment().workerId()
              + (task.assignment().phase() == Phase.ELASTIC
                  ? ", as an extension past the end of the shift"
                  : "");
      case ASSUMED_COMPLETED ->
          "counts as completed by "
              + task.assignment().workerId()
              + ", since its planned end has passed";
      case COMPLETED -> "was completed by " + task.assignment().workerId();
      case CANCELLED ->
          task.published() == null ? "was cancelled before its publish arrived" : "was cancelled";
      case EXPIRED ->
          reason == null
              ? "expired because "
                  + task.awaited()
                  + ", which it comes after, was cancelled or expired"
              : "expired while it waited, for the reason "
                  + reason
                  + (task.awaited() == null
                      ? ""
                      : "; " + task.awaited() + ", which it comes after, had not been completed");
    };
  }

  private static String whyItNeedsNoWorker(Zone zone, TaskEntry task, long now) {
    String awaited = task.awaited();
    if (awaited != null) {
      return "waits until "
          + awaited
          + " is completed"
          + (zone.task(awaited, now) == null
              ? ", which this zone does not know yet; publish that task, or check its id"
              : "");
    }
    return zone.settings().plansRoutes()
        ? "is not needed, since its site stays fresh to its end"
        : "waits until the zone runs in routes mode again, since fill mode plans no visit";
  }

  static String ofTentative(Slot slot, Settings settings) {
    return "is tentatively planned for "
        + slot.workerId()
        + " at "
        + iso(slot.start())
        + (slot.phase() == Phase.ELASTIC ? ", as an extension" : "")
        + "; that may change until it is published, about "
        + Durations.format(Duration.ofMillis(settings.leadMillis()))
        + " before the worker sets off";
  }

  static String of(Zone zone, WorkerEntry worker, long now) {
    if (!worker.isOnline()) {
      return "is offline";
    } else if (worker.isSilent()) {
      return "is silent: a task timed out at "
          + iso(worker.silentSince())
          + ", and it gets nothing until it sends an event";
    }
    Travel travel = zone.settings().travel();
    if (!RouteClock.joins(travel, null, worker.lastShift().spec().endPlace())) {
      return "gets no task, since its end place " + offRoad(zone.settings());
    } else if (!RouteClock.joins(travel, null, worker.place())) {
      return "gets no task that has a place, since it " + offRoad(zone.settings());
    }
    if (worker.lastShift().startsAt() > now) {
      return "has a shift that begins at " + iso(worker.lastShift().startsAt());
    } else if (worker.freeAt() > now) {
      return "is online, and takes nothing new before " + iso(worker.freeAt());
    }
    return zone.isLate(worker.id(), now)
        ? "is late: "
            + zone.queueOf(worker.id()).get(0).id()
            + " is past its planned end, and it gets nothing new until that is reported"
        : "is online";
  }

  static boolean isOffRoad(Zone zone, WorkerEntry worker) {
    Travel travel = zone.settings().travel();
    return !RouteClock.joins(travel, null, worker.lastShift().spec().endPlace())
        || !RouteClock.joins(travel, null, worker.place());
  }

  private static String whyItWaits(Zone zone, TaskEntry task, Reason reason, long now) {
    if (zone.isHeldBack(task)) {
      return "is held back until its "
          + (task.retryAt() == task.opensAt() ? "retry, " : "earliest start, ")
          + iso(task.opensAt());
    }
    if (reason == Reason.OUT_OF_REACH
        && !RouteClock.joins(zone.settings().travel(), null, task.spec().place())) {
      return offRoad(zone.settings()) + "; check its lat and lon";
    }
    DirectTrip trip =
        zone.settings().plansRoutes() && (reason == Reason.TOO_LONG || reason == Reason.DEADLINE)
            ? zone.bestTrip(task, now)
            : null;
    String pin = task.spec().assignTo();
    if (trip != null) {
      return (pin == null ? "" : "is pinned to " + pin + ", and ")
          + outOfTime(task, trip)
          + levelOf(zone, trip);
    } else if (pin != null) {
      return "is pinned to " + pin + ", " + whyPinnedWaits(zone, task, reason, now);
    } else if (reason == Reason.NO_CAPACITY && task.reading() > 0 && !zone.couldBeDone(task, now)) {
      return "waits for one more worker that could do it, since each reading needs its own";
    }
    return switch (reason) {
      case NO_WORKER ->
          zone.onlineCount() == 0
              ? "waits because no worker is online"
              : "waits because no worker has a shift at a time when it could be done";
      case MISSING_SENSOR -> missingSensors(zone, task, now);
      case OUT_OF_REACH ->
          "lies outside the radius of every worker online that has the sensors for it"
              + (zone.settings().roads() == null ? "" : " and is near a road");
      case TOO_LONG ->
          "takes "
              + task.spec().durationSeconds()
              + " s, more than any suitable worker has left online";
      case DEADLINE ->
          "cannot end by its deadline, "
              + iso(task.deadline())
              + ", even if started at once"
              + whyKept(task);
      case DECLINED ->
          "was declined, and no other worker online could do it"
              + (task.visit() == null ? "" : "; a new visit takes its place after a period");
      case NO_CAPACITY ->
          task.reason() == null
              ? "waits for the next round"
              : "waits because every worker that could do it " + hindrances(zone, task, now);
    };
  }

  private static String whyPinnedWaits(Zone zone, TaskEntry task, Reason reason, long now) {
    WorkerEntry pinned = zone.worker(requireNonNull(task.spec().assignTo()));
    return switch (reason) {
      case NO_WORKER ->
          pinned != null && pinned.isOnline()
              ? "who has no shift at a time when it could be done"
              : "who is not online";
      case MISSING_SENSOR -> "who lacks one of its sensors";
      case OUT_OF_REACH ->
          "whose radius it lies outside"
              + (zone.settings().roads() == null ? "" : ", or who is far from any road");
      case TOO_LONG -> "who has less than its " + task.spec().durationSeconds() + " s left online";
      case DEADLINE -> "who cannot end it by its deadline, " + iso(task.deadline());
      case DECLINED -> "who declined it; revise it to another worker, or to none";
      case NO_CAPACITY ->
          task.reason() == null
              ? "and waits for the next round"
              : "who " + hindrances(zone, task, now);
    };
  }

  private static String outOfTime(TaskEntry task, DirectTrip trip) {
    Slot slot = trip.slot();
    String best =
        String.format(
            "cannot be reached in time: at best %s, %s s away, would do its %s s by %s",
            slot.workerId(), slot.travelSeconds(), task.spec().durationSeconds(), iso(slot.end()));
    if (trip.obstacle() == Reason.DEADLINE) {
      return best
          + ", which is "
          + Timing.roundUp(slot.end() - task.deadline(), 1000) / 1000
          + " s past its deadline, "
          + iso(task.deadline())
          + whyKept(task);
    }
    return best
        + (trip.wayHomeSeconds() > 0
            ? " and then need " + trip.wayHomeSeconds() + " s to its end place"
            : "")
        + ", but its shift ends at "
        + iso(trip.until());
  }

  private static String levelOf(Zone zone, DirectTrip trip) {
    Double level = zone.settings().onTime();
    return level == null
        ? ""
        : "; these are the expected times"
            + (trip.obstacle() == Reason.TOO_LONG && level > 0.5
                ? ", and --on-time " + level + " also keeps a margin before the shift's end"
                : "");
  }

  private static String whyKept(TaskEntry task) {
    return task.mayYetBeReported()
        ? "; it is kept until then, since it timed out and may yet be reported"
        : "";
  }

  private static String hindrances(Zone zone, TaskEntry task, long now) {
    Task offered = Projection.offered(task);
    String all =
        zone.workers().stream()
            .filter(
                worker ->
                    worker.isOnline()
                        && worker.lastShift().restFrom(now).phaseFor(offered, Timing.NEVER) != null)
            .map(worker -> hindrance(zone, worker, now))
            .distinct()
            .sorted()
            .collect(joining(" or "));
    return all.isEmpty() ? "has other work" : all;
  }

  private static String hindrance(Zone zone, WorkerEntry worker, long now) {
    if (worker.isSilent()) {
      return "is silent";
    } else if (zone.isLate(worker.id(), now)) {
      return "is late";
    }
    return Math.max(worker.freeAt(), worker.lastShift().startsAt()) > now
        ? "is not free yet"
        : "has other work";
  }

  private static String missingSensors(Zone zone, TaskEntry task, long now) {
    Set<String> needed = task.spec().sensors();
    Set<String> missing = new TreeSet<>(needed);
    List<Shift> shifts =
        zone.workers().stream().filter(WorkerEntry::isOnline).map(WorkerEntry::lastShift).toList();
    long from = Math.max(now, task.opensAt());
    long until = Math.min(task.deadline(), task.staleAt(zone.settings()));
    shifts.stream()
        .filter(shift -> shift.until() > from && shift.startsAt() < until)
        .forEach(shift -> missing.removeAll(shift.spec().sensors()));
    if (missing.isEmpty()) {
      return "needs "
          + String.join(" and ", new TreeSet<>(needed))
          + " together, which no one worker online has";
    }
    boolean atOtherTimes =
        shifts.stream().anyMatch(shift -> shift.spec().sensors().containsAll(missing));
    return "needs "
        + String.join(" and ", missing)
        + ", which no worker online has"
        + (atOtherTimes ? " at a time when it could be done" : "");
  }

  private static String offRoad(Settings settings) {
    return RoadMap.offRoad(requireNonNull(settings.roads()).vehicle());
  }
}
