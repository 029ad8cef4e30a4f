package allocator.dispatch.state;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.entry.EntryKey;
import allocator.dispatch.entry.Lesson;
import allocator.dispatch.entry.Readings;
import allocator.dispatch.entry.Shift;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.entry.ZoneHead;
import allocator.dispatch.event.Output;
import allocator.dispatch.settings.Settings;
import allocator.round.Reason;
import allocator.schedule.Timing;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The one place where a zone's state changes. Each change goes to the store, and keeps the indexes
 * and timers in step, so that a zone rebuilt from the store is the same zone.
 */
public non-sealed class ZoneState extends ZoneIndexes {
  private static final long HOUR_MILLIS = 3_600_000;

  private static final long UNKNOWN = Long.MIN_VALUE;

  public final String zone;
  public final Chronicle chronicle;

  /** The ended tasks that this step has read or written, so that it asks the store once. */
  private final Map<String, TaskEntry> endedInStep = new HashMap<>();

  private final ZoneStore store;
  private final ZoneListener listener;
  private ZoneHead head = ZoneHead.NOTHING;
  private ZoneHead saved = ZoneHead.NOTHING;
  private long earliestClose;
  private long steps;

  private long nextDue = UNKNOWN;

  public ZoneState(
      String zone,
      Settings settings,
      Supplier<ModeRules> mode,
      SpecDiff diff,
      ZoneStore store,
      ZoneListener listener) {
    super(settings, mode);
    this.listener = listener;
    this.zone = zone;
    this.store = store;
    chronicle = new Chronicle(diff);
  }

  public ZoneHead head() {
    return head;
  }

  public boolean exists() {
    return !head.equals(ZoneHead.NOTHING);
  }

  /** Builds the indexes from stored entries, writing nothing. */
  public void load(
      Settings under,
      ZoneHead stored,
      Collection<TaskEntry> tasks,
      Collection<WorkerEntry> workers,
      Collection<Lesson> learned) {
    clear();
    nextDue = UNKNOWN;
    lessons.load(under.onTime(), learned, stored.clock());
    settings = under;
    now = stored.clock();
    head = stored;
    saved = stored;
    workers.forEach(this::index);
    tasks.forEach(this::index);
  }

  /** Starts a step. A due time that falls on a window's end counts for the round closing there. */
  public void moveTo(long time, boolean byTimer) {
    now = Math.max(time, head.clock());
    earliestClose = settings.closeAfter(byTimer ? now - 1 : now);
  }

  /** Stores the head, or deletes a zone that holds nothing any more. */
  public void finish() {
    if (lessons.nextDue() <= now) {
      learn(List.of());
    }
    if (exists() && holdsNothingLive() && head.forgetAt() <= now && lessons.size() == 0) {
      head = ZoneHead.NOTHING;
      apply(new Change.Emptied());
    } else if (!head.equals(saved)) {
      apply(new Change.HeadChanged(head));
    }
    saved = head;
    endedInStep.clear();
    steps++;
    nextDue = UNKNOWN;
  }

  /** Counts the steps that have finished, for those who cache something within one. */
  public long steps() {
    return steps;
  }

  /**
   * Only for between two steps. A driver then asks several times, and the timers are slow to reach.
   */
  public long nextDue() {
    if (nextDue == UNKNOWN) {
      nextDue = findNextDue();
    }
    return nextDue;
  }

  private long findNextDue() {
    if (holdsNothingLive()) {
      return lessons.size() > 0 ? lessons.nextDue() : exists() ? head.forgetAt() : Timing.NEVER;
    }
    return Math.min(
        Math.min(head.roundDue(), publishDue(head.clock())),
        Math.min(lessons.nextDue(), timers.isEmpty() ? Timing.NEVER : timers.first().due()));
  }

  /** Returns the first close after that time at which a tentative task is due to be published. */
  public long publishDue(long after) {
    if (departures.isEmpty()) {
      return Timing.NEVER;
    }
    long due = departures.first().due() - settings.leadMillis();
    // Ways may take longer in the next hour, and a worker must then set off sooner.
    due = settings.onTime() == null ? due : Math.min(due, Timing.roundUp(after + 1, HOUR_MILLIS));
    return settings.closeAfter(Math.max(after + 1, due) - 1);
  }

  /** Returns the first close that can act on this step. */
  public long nextClose() {
    return earliestClose;
  }

  /** Notes that this worker's time, place or route changed, so that it could take other tasks. */
  public void requestRound(Member member) {
    mode().workerChanged(member);
    requestRound();
  }

  /** Notes that no round need look at this worker again, until it changes. */
  public void planned(Member member) {
    if (member.entry.replan() || member.entry.plannedFrom() != null) {
      put(member.entry.withReplan(false).withPlannedFrom(null));
    }
  }

  /** Notes that something changed that could place a task. */
  public void requestRound() {
    requestRoundAt(earliestClose);
  }

  public void requestRoundAt(long time) {
    if (!waiting.isEmpty() && time < head.roundDue()) {
      setHead(0, head.round(), time, head.forgetAt());
    }
  }

  /** Withdraws the wish for a round, when no task is left for one. */
  public void dropRound() {
    setHead(0, head.round(), Timing.NEVER, head.forgetAt());
  }

  /** Returns the number of the round that now closes. */
  public long startRound() {
    setHead(0, head.round() + 1, Timing.NEVER, head.forgetAt());
    return head.round();
  }

  public long seedOf(long round) {
    return (settings.seed() * 1_000_003 + zone.hashCode()) * 1_000_003 + round;
  }

  /** A round may not get through so many workers, so each starts at another. Returns its index. */
  public int firstOf(int workers) {
    return Math.floorMod(seedOf(head.round()) * 7_919, workers);
  }

  /** Tells subscribers of a decision, under the next stamp. */
  public void decide(Function<Output.Stamp, Output> decision) {
    setHead(1, head.round(), head.roundDue(), head.forgetAt());
    Output output = decision.apply(new Output.Stamp(zone, now, head.sequence() - 1, head.round()));
    if (output instanceof Output.AssignmentRevoked revoked) {
      chronicle.noteRevocation(revoked.workerId(), revoked.reason(), now);
    }
    listener.decided(output);
  }

  /** Notes a worker's decline and its words, in the history of the task that is stored next. */
  public void noteDecline(String workerId, @Nullable String words) {
    chronicle.noteDecline(workerId, words, now);
  }

  /** Returns a task that is live, or ended and still remembered. */
  public @Nullable TaskEntry task(String taskId) {
    TaskEntry task = liveTask(taskId);
    task = task != null ? task : endedInStep.computeIfAbsent(taskId, id -> lookUp(id, now));
    return remembered(task);
  }

  private @Nullable TaskEntry remembered(@Nullable TaskEntry task) {
    return task == null || task.forgetAt() <= now ? null : task;
  }

  /** The same between steps, where nothing may be kept. */
  public @Nullable TaskEntry lookUp(String taskId, long time) {
    TaskEntry task = liveTask(taskId);
    task = task != null ? task : store.endedTask(taskId);
    return task == null || task.forgetAt() <= time ? null : task;
  }

  public List<String> endedAfter(String taskId, int most) {
    return store.endedAfter(taskId, most);
  }

  /** Returns when something that ends now is to be forgotten. */
  public long forgetAt() {
    return now + settings.retention().toMillis();
  }

  /** Returns the reading that this worker has or has done, or else the task, if it is known. */
  public @Nullable TaskEntry taskWith(String taskId, String workerId) {
    TaskEntry whole = task(taskId);
    return whole == null ? null : Readings.partWith(whole, workerId);
  }

  /** Returns a task, or one reading of it, as it is now. */
  public TaskEntry current(TaskEntry entry) {
    TaskEntry whole = requireNonNull(task(entry.id()));
    return entry.reading() == 0
        ? whole
        : Readings.parts(whole).stream()
            .filter(part -> part.reading() == entry.reading())
            .findFirst()
            .orElseThrow();
  }

  /** Stores several readings of one task in one write. A task with one reading is its own. */
  public void putReadings(List<TaskEntry> parts) {
    TaskEntry first = parts.get(0);
    put(first.reading() == 0 ? first : merged(parts));
  }

  private TaskEntry merged(List<TaskEntry> parts) {
    TaskEntry whole = requireNonNull(task(parts.get(0).id()));
    for (TaskEntry part : parts) {
      whole = Readings.merge(whole, part);
    }
    return whole;
  }

  /** Stores a task, or one reading of it. */
  public void put(TaskEntry entry) {
    TaskEntry old = liveTask(entry.id());
    TaskEntry before = old != null ? old : remembered(endedInStep.get(entry.id()));
    TaskEntry settled =
        Readings.settled(entry.reading() == 0 ? entry : merged(List.of(entry)), now, forgetAt());
    TaskEntry task = withHistory(before, settled);
    chronicle.stored();
    if (old != null) {
      unindex(old);
    }
    index(task);
    apply(new Change.TaskChanged(before, task));
    relations.changed(before, task);
    endedInStep.compute(task.id(), (id, unused) -> task.status().hasEnded() ? task : null);
    setHead(
        0,
        head.round(),
        waiting.isEmpty() ? Timing.NEVER : head.roundDue(),
        task.status().hasEnded() ? Math.max(head.forgetAt(), task.forgetAt()) : head.forgetAt());
  }

  /**
   * Notes why a round left a task waiting, or these readings of one. No timer hangs on that, so
   * nothing is indexed anew.
   */
  public void explain(List<TaskEntry> parts, @Nullable Reason reason) {
    TaskEntry before = requireNonNull(liveTask(parts.get(0).id()));
    TaskEntry after =
        before.readings().isEmpty()
            ? before.waiting(reason)
            : merged(parts.stream().map(part -> part.waiting(reason)).toList());
    wholes.map.replace(after.id(), after);
    for (TaskEntry part : Readings.parts(after)) {
      EntryKey key = part.key();
      waiting.map.replace(key, part);
      unplanned.map.replace(key, part);
    }
    apply(new Change.TaskChanged(before, after));
  }

  public void put(Member member, Shift shift) {
    put(member.entry.withShift(shift));
  }

  /** Stores a worker, to be remembered for the retention unless it is online. */
  public void put(WorkerEntry entry) {
    long forgetAt = entry.isOnline() ? Timing.NEVER : forgetAt();
    int wayHome = wayHome(entry.shift());
    WorkerEntry worker =
        forgetAt == entry.forgetAt() && wayHome == entry.wayHomeSeconds()
            ? entry
            : entry.with().forgetAt(forgetAt).wayHomeSeconds(wayHome).build();
    index(worker);
    apply(new Change.WorkerChanged(worker));
    touch();
  }

  public void forget(Member member) {
    unindex(member);
    apply(new Change.WorkerForgotten(member.id()));
    touch();
  }

  /**
   * Stores these lessons, forgets those that are too old or too many, and times the routes anew.
   */
  public void learn(List<Lesson> learned) {
    touch();
    if (lessons.take(learned, now, this::apply)) {
      retimeRoutes();
    }
  }

  /**
   * The next round has the new forecast in any case, so only a route that it breaks asks for one.
   */
  private void retimeRoutes() {
    List<Member> planned =
        onlineById.stream().filter(member -> !member.route.isEmpty() || member.hasStops()).toList();
    planned.forEach(this::retime);
    // The route of a worker that has a task is looked at in each review.
    planned.stream()
        .filter(
            member -> member.isFree() && !new Course(member, settings, earliestClose).routeHolds())
        .toList()
        .forEach(this::requestRound);
  }

  protected TaskEntry withHistory(@Nullable TaskEntry before, TaskEntry task) {
    return chronicle.withHistory(before, task, now);
  }

  private int wayHome(@Nullable Shift shift) {
    if (settings.roads() == null || shift == null || shift.lastStop() == null) {
      return 0;
    }
    return settings.leg(shift.spec(), shift.lastStop().place(), shift.spec().endPlace());
  }

  private void apply(Change change) {
    change.applyTo(store);
    listener.changed(change);
  }

  private boolean holdsNothingLive() {
    return members.isEmpty() && waitingCount() == 0 && sites.isEmpty();
  }

  /** Moves the clock to now, so that the head is stored. */
  public void touch() {
    setHead(0, head.round(), head.roundDue(), head.forgetAt());
  }

  /** The clock moves only with a change, so that ignored input leaves no trace. */
  private void setHead(int decisions, long round, long roundDue, long forgetAt) {
    head =
        new ZoneHead(
            now,
            (now == head.clock() ? head.sequence() : 0) + decisions,
            round,
            roundDue,
            forgetAt);
    if (lessons.moveTo(now)) {
      retimeRoutes();
      requestRound();
    }
  }
}
