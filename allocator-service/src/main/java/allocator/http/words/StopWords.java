package allocator.http.words;

import static allocator.http.words.Words.iso;
import static java.util.Objects.requireNonNull;

import allocator.dispatch.Zone;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.Slot;
import allocator.schedule.StopKind;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How a published stop is told, and a worker that is at one. */
public final class StopWords {
  private StopWords() {}

  /** Returns its times. A break that a delay has pushed back is no shorter for that. */
  public static Slot slotOf(TaskEntry stop) {
    Slot slot = stop.assignment();
    return stop.stopKind() == StopKind.BREAK && stop.isAssigned()
        ? slot.withTimes(stop.assignee().startedAt(), stop.assignee().expectedEnd())
        : slot;
  }

  /** Returns the stop for which a worker has set off, if its queue begins with one. */
  public static @Nullable TaskEntry underWay(Zone zone, String workerId, long now) {
    List<TaskEntry> queue = zone.queueOf(workerId);
    TaskEntry head = queue.isEmpty() ? null : queue.get(0);
    // Routes run on whole seconds, so a stop that is for now may set off in the next one.
    return head != null && head.isStop() && head.assignee().setOff() <= now + 1000 ? head : null;
  }

  static String nameOf(TaskEntry stop) {
    return switch (requireNonNull(stop.stopKind())) {
      case BREAK -> "break";
      case RECHARGE -> "recharge";
      case RETURN -> "return to base";
    };
  }

  static Account of(TaskEntry stop) {
    Slot slot = stop.slot();
    String what = "a " + nameOf(stop) + (slot == null ? "" : " of " + slot.workerId());
    String standing =
        stop.isAssigned()
            ? (stop.stopKind() == StopKind.BREAK ? "ends at " : "should be over at ")
                + iso(slotOf(stop).end())
            : stop.status() == TaskEntry.Status.CANCELLED ? "was withdrawn" : "is over";
    return new Account(
        "is a stop, and no task: " + what + ", which " + standing,
        "It is " + what + ", and " + standing + ".");
  }

  /** Tells of a worker that is on time with this stop. */
  static Account ofWorker(TaskEntry stop, long now) {
    Slot slot = slotOf(stop);
    boolean isThere = slot.start() <= now;
    String doing =
        switch (requireNonNull(stop.stopKind())) {
          case BREAK -> "is on a break until " + iso(slot.end());
          case RECHARGE ->
              (isThere ? "is recharging" : "is on the way to the base, to recharge")
                  + " until "
                  + iso(slot.end());
          case RETURN -> "is returning to the base, and is due there at " + iso(slot.end());
        };
    return new Account(doing, slot.workerId() + " " + doing + ".");
  }

  /** Tells of a worker that has not reported this stop, which is so much overdue. */
  static Account ofOverdue(TaskEntry stop, String lateness) {
    return new Account(
        "is late: its "
            + nameOf(stop)
            + ", "
            + stop.id()
            + ", is past its planned end, and it gets no task until that is reported",
        stop.assignment().workerId()
            + " is "
            + lateness
            + " late with a "
            + nameOf(stop)
            + ", and gets no work until it is reported done.");
  }
}
