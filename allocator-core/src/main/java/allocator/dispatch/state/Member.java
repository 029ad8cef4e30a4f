package allocator.dispatch.state;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import allocator.dispatch.entry.EntryKey;
import allocator.dispatch.entry.Projection;
import allocator.dispatch.entry.Shift;
import allocator.dispatch.entry.Sighting;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.Underway;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.event.ShiftSpec;
import allocator.dispatch.learning.Forecast;
import allocator.dispatch.settings.Settings;
import allocator.round.Eligibility;
import allocator.round.Place;
import allocator.round.Policy;
import allocator.round.Worker;
import allocator.schedule.Opening;
import allocator.schedule.Timing;
import java.util.Comparator;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A worker in memory: its entry, and what follows from the other entries. */
public final class Member {
  private static final Comparator<TaskEntry> ROUTE_ORDER =
      Comparator.<TaskEntry>comparingLong(task -> requireNonNull(task.tentative()).rank())
          .thenComparing(TaskEntry::key);

  public final WorkQueue queue = new WorkQueue();

  /** Its tentative route, in order. */
  public final View<TaskEntry> route = new View<>(new TreeSet<>(ROUTE_ORDER));

  private final Lessons lessons;
  final EntryKey key;
  WorkerEntry entry;

  @Nullable Timer departure;
  @Nullable Timer shiftTimer;
  @Nullable Timer queueTimer;

  // Every round reads these of every worker, so they are copied out of the entry.
  long until;
  private @Nullable Worker worker;
  boolean silent;

  long readyAt = Long.MIN_VALUE;

  private long sensorBits;
  private long queueEnd = Long.MIN_VALUE;

  /** Not a number while unknown, and so below no confidence level. */
  private double possibility = Double.NaN;

  /** The planned end of its first task. */
  long firstEnd = Timing.NEVER;

  /** The same, or later if it has said so. Past this it may be late. */
  long dueEnd = Timing.NEVER;

  Member(WorkerEntry entry, Lessons lessons) {
    this.lessons = lessons;
    this.entry = entry;
    key = EntryKey.of(entry.id());
  }

  public String id() {
    return key.id;
  }

  public WorkerEntry entry() {
    return entry;
  }

  /** Returns what its zone expects of real times. */
  public Forecast forecast() {
    return lessons.forecast();
  }

  /** Returns how it is getting on with its first task, if the zone follows that. */
  public @Nullable Underway underway() {
    TaskEntry first = queue.head();
    Underway known = entry.underway();
    return first != null
            && known != null
            && forecast().learns()
            && known.isOf(first.id(), first.assignee())
        ? known
        : null;
  }

  /** Returns it as a solver's worker, with its online time as stated. It must have had a shift. */
  public Worker worker() {
    return requireNonNull(worker);
  }

  /** Returns when its online time is over. */
  public long until() {
    return until;
  }

  /** Before then it takes nothing new: its shift has not begun, or it has said so. */
  public long readyAt() {
    return readyAt;
  }

  void update(WorkerEntry next) {
    Shift shift = next.shift();
    if (shift != null) {
      worker = Projection.worker(shift.spec());
      until = shift.until();
      readyAt = Math.max(shift.startsAt(), next.freeAt());
      possibility = requireNonNullElse(shift.possibility(), Double.NaN);
      sensorBits = Eligibility.sensorBits(worker.sensors());
    }
    silent = next.isSilent();
    entry = next;
  }

  void queueChanged() {
    TaskEntry first = queue.head();
    firstEnd = first == null ? Timing.NEVER : first.assignment().end();
    dueEnd = Math.max(firstEnd, entry.freeAt());
    Underway underway = underway();
    queueEnd =
        underway == null
            ? queue.freeFrom(Long.MIN_VALUE)
            : queue.endIfHeadEnds(underway.expectedEnd());
  }

  /** Returns when it can set off for a task after its queue, which may be long past. */
  public long freeFrom() {
    Sighting stop = shift().lastStop();
    return Math.max(Math.max(queueEnd, readyAt), stop == null ? shift().start() : stop.time());
  }

  /** Returns where it sets off for a task after its queue, if that is known. */
  public @Nullable Place origin() {
    Place last = queue.lastPlace();
    return last != null ? last : entry.place();
  }

  /** Returns when its first task is taken back unless it is reported. It must have one. */
  public long timeOut(Settings settings) {
    long due = Math.max(requireNonNull(queue.head()).assignee().expectedEnd(), dueEnd);
    long timeOut = due + settings.completionGrace().toMillis();
    Underway underway = underway();
    return underway == null ? timeOut : Math.max(timeOut, underway.timeOut());
  }

  /** Whether its queue is empty. */
  public boolean isFree() {
    return firstEnd == Timing.NEVER;
  }

  public boolean hasPossibility() {
    return !Double.isNaN(possibility);
  }

  public Shift shift() {
    return entry.lastShift();
  }

  public ShiftSpec spec() {
    return shift().spec();
  }

  /**
   * Returns its time after its queue, or null if it can start nothing in a round that closes now.
   *
   * @param asIfWilling whether to count extensions whatever its possibility
   */
  public @Nullable Opening opening(long now, Settings settings, boolean asIfWilling) {
    long start = Math.max(now, queueEnd);
    int idle = Timing.secondsBetween(start, until);
    if (idle == 0 || !settings.isWithinHorizon(start, now)) {
      return null;
    }
    Policy policy = settings.policy();
    return new Opening(
        worker(),
        sensorBits,
        start,
        idle,
        asIfWilling || policy.isWilling(possibility) ? policy : null);
  }
}
