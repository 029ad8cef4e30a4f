package allocator.http.words;

import static allocator.http.words.Words.iso;

import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import allocator.round.Reason;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A task, or a reading of one, that has no place in the plan.
 *
 * @param reason null if it needs no worker yet
 */
public record Wait(Waits waits, TaskEntry task, @Nullable Reason reason, Cause cause) {
  /** Returns the cause in one sentence. */
  public String words() {
    return WaitAccounts.of(this).words();
  }

  /** Returns the cause in two to six words, for a list. It measures no way. */
  public String brief() {
    String pin = task.spec().assignTo();
    if (opensLater() && (reason == Reason.NO_WORKER || cause == Cause.UNTRIED)) {
      return isRetry()
          ? "to be tried again later"
          : task.visit() != null ? "not due yet" : "booked for later";
    }
    return switch (cause) {
      case AFTER_UNKNOWN -> "after unknown " + task.awaited();
      case AFTER_ANOTHER -> "after " + task.awaited();
      case NOT_NEEDED -> "not needed";
      case NO_ROUTES -> "no visits are planned";
      case ABSENT -> (pin == null ? "no one is" : pin + " is not") + " on shift";
      case NO_SHIFT -> "no shift in time";
      case MISSING_SENSOR -> {
        List<String> sensors = sensorsWanted();
        yield "needs " + (sensors.size() > 3 ? sensors.size() + " sensors" : Words.list(sensors));
      }
      case OFF_ROAD -> "far from any road";
      case OUT_OF_REACH -> "outside " + (pin == null ? "everyone" : pin) + "'s area";
      case BEYOND_BATTERY -> "beyond a full battery";
      case TOO_LONG -> pin == null ? "fits no one's shift" : "does not fit " + pin + "'s shift";
      case DEADLINE -> "cannot meet its deadline";
      case DECLINED -> "was declined";
      case TOO_FEW -> "needs one more worker";
      case UNTRIED -> "about to be planned";
      case BUSY -> pin == null ? "all are busy" : pin + " is busy";
    };
  }

  /** Returns the sensors that are lacking, or all that it needs if no one has them together. */
  public List<String> sensorsWanted() {
    List<String> lacking = sensorsLacking();
    return lacking.isEmpty() ? task.spec().sensors().stream().sorted().toList() : lacking;
  }

  /** Returns those that its worker lacks if it is pinned, or else that no shift in its time has. */
  List<String> sensorsLacking() {
    String pin = task.spec().assignTo();
    WorkerEntry pinned = pin == null ? null : waits.zone().worker(pin);
    long from = Math.max(waits.now(), task.opensAt());
    long until = Math.min(task.deadline(), task.staleAt(waits.zone().settings()));
    return task.spec().sensors().stream()
        .filter(
            sensor ->
                (pinned != null && pinned.isOnline())
                    ? !pinned.lastShift().spec().sensors().contains(sensor)
                    : waits.shiftsWith(sensor).stream()
                        .noneMatch(shift -> shift.until() > from && shift.startsAt() < until))
        .sorted()
        .toList();
  }

  /** Returns all that a look-up says: when it may start, if that is yet to come, and the cause. */
  Account account() {
    Account told = WaitAccounts.of(this);
    boolean tellsItsStart = reason == Reason.NO_WORKER || cause == Cause.UNTRIED;
    return new Account(
        reason != null && waits.zone().isHeldBack(task)
            ? "is held back until its "
                + (isRetry() ? "retry, " : "earliest start, ")
                + iso(task.opensAt())
            : told.explanation(),
        opensLater() && !tellsItsStart ? start() + ". " + told.words() : told.words());
  }

  boolean opensLater() {
    return task.opensAt() > waits.now();
  }

  /** Returns a sentence on its earliest start, with no full stop. */
  String start() {
    String time = iso(task.opensAt());
    if (isRetry()) {
      return "It is to be tried again from " + time;
    }
    boolean booked =
        task.visit() == null && Objects.equals(task.spec().notBefore(), task.opensAt());
    return (booked ? "It is booked for " : "It may start from ") + time;
  }

  private boolean isRetry() {
    return task.retryAt() == task.opensAt();
  }
}
