package allocator.dispatch.state;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import allocator.dispatch.entry.Battery;
import allocator.dispatch.entry.Breaks;
import allocator.dispatch.entry.EntryKey;
import allocator.dispatch.entry.Projection;
import allocator.dispatch.entry.Shift;
import allocator.dispatch.entry.Sighting;
import allocator.dispatch.entry.Stop;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.Underway;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.event.Break;
import allocator.dispatch.event.ShiftSpec;
import allocator.dispatch.learning.Forecast;
import allocator.dispatch.settings.Settings;
import allocator.round.Eligibility;
import allocator.round.Place;
import allocator.round.Policy;
import allocator.round.Worker;
import allocator.schedule.Opening;
import allocator.schedule.StopKind;
import allocator.schedule.Timing;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A worker in memory: its entry, and what follows from the other entries. */
public final class Member {
  private static final Comparator<TaskEntry> ROUTE_ORDER =
      Comparator.<TaskEntry>comparingLong(task -> requireNonNull(task.tentative()).rank())
          .thenComparing(TaskEntry::key);

  /** A way home that overtime has delayed may go on for so long after its shift. */
  private static final long LAST_WAY_MILLIS = 3_600_000;

  public final WorkQueue queue = new WorkQueue();

  /** Its tentative route, in order. */
  public final View<TaskEntry> route = new View<>(new TreeSet<>(ROUTE_ORDER));

  private final Lessons lessons;
  final EntryKey key;
  WorkerEntry entry;

  @Nullable Timer departure;
  @Nullable Timer shiftTimer;
  @Nullable Timer queueTimer;
  @Nullable Timer stopTimer;

  // Every round reads these of every worker, so they are copied out of the entry.
  long until;
  private @Nullable Worker worker;
  private boolean hasStops;
  private @Nullable List<Break> owedBreaks;
  boolean silent;

  long readyAt = Long.MIN_VALUE;

  private long sensorBits;
  private long queueEnd = Long.MIN_VALUE;
  private long doneAt;
  private @Nullable Place origin;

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

  /** Whether it is online with breaks or a battery, in a mode that plans for them. */
  public boolean hasStops() {
    return hasStops;
  }

  /** Returns its battery as it was before its queue, if that is planned for. */
  public @Nullable Battery battery() {
    return hasStops ? shift().battery() : null;
  }

  /** Returns the breaks that are yet to be published, in their order. */
  public List<Break> owedBreaks() {
    if (owedBreaks == null) {
      owedBreaks =
          !hasStops || spec().breaks().isEmpty()
              ? List.of()
              : Breaks.owed(
                  shift(),
                  queue.toList().stream()
                      .map(TaskEntry::stop)
                      .filter(Objects::nonNull)
                      .map(Stop::of)
                      .filter(Objects::nonNull)
                      .toList());
    }
    return owedBreaks;
  }

  void update(WorkerEntry next, boolean plansStops) {
    Shift shift = next.shift();
    boolean hadStops = hasStops;
    hasStops = plansStops && next.isOnline() && next.lastShift().spec().statesStops();
    if (shift != null) {
      Battery battery = hasStops ? shift.battery() : null;
      // A position leaves the shift as it is.
      if (worker == null || hasStops || hadStops || !shift.equals(entry.shift())) {
        worker = Projection.worker(shift.spec());
        worker = battery == null ? worker : worker.withEndPlace(battery.base());
        sensorBits = Eligibility.sensorBits(worker.sensors());
      }
      until = shift.until();
      readyAt = Math.max(shift.startsAt(), next.freeAt());
      possibility = requireNonNullElse(shift.possibility(), Double.NaN);
    }
    silent = next.isSilent();
    entry = next;
  }

  void queueChanged() {
    TaskEntry first = queue.head();
    firstEnd = first == null ? Timing.NEVER : first.assignment().end();
    dueEnd = Math.max(firstEnd, entry.freeAt());
    if (first != null && first.isStop()) {
      dueEnd =
          Math.min(
              lastEndOf(first),
              first.stopKind() == StopKind.BREAK ? first.assignee().expectedEnd() : dueEnd);
    }
    owedBreaks = null;
    Underway underway = underway();
    queueEnd =
        underway == null
            ? queue.freeFrom(Long.MIN_VALUE)
            : queue.endIfHeadEnds(underway.expectedEnd());
    Place last = queue.lastPlace();
    origin = last != null ? last : entry.place();
    Shift shift = entry.shift();
    if (shift != null) {
      Sighting stop = shift.lastStop();
      doneAt =
          Math.max(
              Math.max(queueEnd, shift.startsAt()), stop == null ? shift.start() : stop.time());
    }
  }

  /** Returns when it can set off for a task after its queue, which may be long past. */
  public long freeFrom() {
    return Math.max(unpausedFrom(), readyAt);
  }

  /**
   * The same, whatever pause it has asked for. No route begins before its battery was last read.
   */
  long unpausedFrom() {
    Battery battery = battery();
    return battery == null ? doneAt() : Math.max(doneAt(), battery.at());
  }

  /** Returns when it has nothing left to do, which may be long past. */
  long doneAt() {
    return doneAt;
  }

  /** Returns when a stop ends at the latest, reported or not. */
  long lastEndOf(TaskEntry stop) {
    return Math.max(until, Math.min(stop.assignee().startedAt(), until + LAST_WAY_MILLIS));
  }

  /** Whether its queue begins with a stop. */
  public boolean isAtAStop() {
    TaskEntry first = queue.head();
    return first != null && first.isStop();
  }

  /** Returns where it sets off for a task after its queue, if that is known. */
  public @Nullable Place origin() {
    return origin;
  }

  /**
   * Returns when its first task, or what is behind its stop, is taken back unless it reports. It
   * must have one.
   */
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
