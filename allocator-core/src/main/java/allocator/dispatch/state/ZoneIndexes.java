package allocator.dispatch.state;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.entry.EntryKey;
import allocator.dispatch.entry.Footprint;
import allocator.dispatch.entry.Readings;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.settings.Settings;
import allocator.dispatch.settings.ZoneLimits;
import allocator.schedule.Timing;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A zone's live entries in memory, with the indexes and timers that follow from them. Other
 * packages get only views of them.
 */
public abstract sealed class ZoneIndexes permits ZoneState {
  /**
   * The live tasks that have several readings, whole. The other indexes hold their parts, by key.
   */
  public final Index<String, TaskEntry> wholes = new Index<>(new HashMap<>());

  public final Index<EntryKey, TaskEntry> waiting = new Index<>(new LinkedHashMap<>());

  /** The live sites. They are in no other index, since only their visits are ever assigned. */
  public final Index<String, TaskEntry> sites = new Index<>(new HashMap<>());

  /** The waiting tasks that are {@link #isHeldBack held back}. They are not in {@link #waiting}. */
  public final Index<EntryKey, TaskEntry> heldBack = new Index<>(new HashMap<>());

  /** If the mode plans ahead, those of {@link #waiting} that have no tentative place. */
  public final Index<EntryKey, TaskEntry> unplanned = new Index<>(new HashMap<>());

  /** The workers that the next round of routes mode must look at. */
  public final View<Member> toReplan = new View<>(new HashSet<>());

  /** When each worker with a tentative route must set off. */
  public final View<Timer> departures = new View<>(new TreeSet<>());

  public final Index<EntryKey, TaskEntry> assigned = new Index<>(new HashMap<>());
  public final Index<String, Member> members = new Index<>(new HashMap<>());
  public final Index<String, Member> online = new Index<>(new LinkedHashMap<>());

  /** The same in the order of their ids, which a restart keeps. */
  public final Index<String, Member> onlineById = new Index<>(new TreeMap<>());

  public final View<Timer> timers = new View<>(new TreeSet<>());

  /** The workers whose queues had a hole when they last changed. Time only closes holes. */
  public final View<Member> withHoles = new View<>(new LinkedHashSet<>());

  public final Lessons lessons = new Lessons();

  public final Relations relations = new Relations();

  /**
   * The workers whose first task has changed in this step, where the zone follows how they get on.
   */
  public final View<Member> unwatched = new View<>(new LinkedHashSet<>());

  /**
   * The workers with breaks or a battery that have changed since their queues were last checked.
   */
  public final View<Member> unchecked = new View<>(new LinkedHashSet<>());

  /** How many waiting tasks have each duration. */
  private final NavigableMap<Integer, Integer> waitingDurations = new TreeMap<>();

  private final Supplier<ModeRules> mode;
  Settings settings;
  long now;
  private long workerChanges;
  private int countedWorkers;
  private int publishedStops;
  private long entryBytes;
  private @Nullable View<Member> roster;

  ZoneIndexes(Settings settings, Supplier<ModeRules> mode) {
    this.settings = settings;
    this.mode = mode;
    lessons.load(settings.onTime(), List.of(), Long.MIN_VALUE);
  }

  public Settings settings() {
    return settings;
  }

  public ModeRules mode() {
    return mode.get();
  }

  /** Returns the time of the step under way. */
  public long now() {
    return now;
  }

  /** Counts the changes to workers, for those who cache a view of them. */
  public long workerChanges() {
    return workerChanges;
  }

  /**
   * Returns the online workers in a form that is quick to walk, since every round walks them all.
   */
  public View<Member> onlineInOrder() {
    if (roster == null) {
      roster = new View<>(online.toList());
    }
    return roster;
  }

  /** Returns a worker's entry, which is blank if the zone does not know it. */
  public WorkerEntry worker(String workerId) {
    Member member = members.get(workerId);
    return member != null ? member.entry : WorkerEntry.blank(workerId);
  }

  /** Whether storing this worker would pass the zone's limit. */
  public boolean isOneTooMany(WorkerEntry worker) {
    return countedWorkers >= ZoneLimits.MAX_WORKERS
        && !(members.map.containsKey(worker.id()) && worker.countsTowardLimit());
  }

  public @Nullable TaskEntry liveTask(String taskId) {
    TaskEntry whole = wholes.get(taskId);
    whole = whole != null ? whole : sites.get(taskId);
    return whole != null ? whole : livePart(EntryKey.of(taskId));
  }

  /** Returns a live task with one reading, or a live reading. */
  public @Nullable TaskEntry livePart(EntryKey key) {
    TaskEntry task = waiting.get(key);
    task = task != null ? task : assigned.get(key);
    return task != null ? task : heldBack.get(key);
  }

  /** Whether a task waits outside the rounds: for its predecessor, or by the rules of the mode. */
  public boolean isHeldBack(TaskEntry task) {
    return (task.waits() && task.awaited() != null) || mode().holdsBack(task);
  }

  /** Returns the {@link Footprint} of the live entries. */
  public long entryBytes() {
    return entryBytes + Footprint.LESSON * lessons.size();
  }

  /** Returns how many of {@link #assigned} are stops. */
  public int stopCount() {
    return publishedStops;
  }

  /** Notes that a worker's queue keeps its breaks and its battery. */
  public void checked(Member member) {
    unchecked.items.remove(member);
  }

  public int waitingCount() {
    return waiting.size() + heldBack.size();
  }

  public Member member(String workerId) {
    return requireNonNull(members.get(workerId));
  }

  /** Whether a queue waits for the report of its head, so that its worker can be late. */
  public boolean followsReports() {
    return settings.waitsForReports();
  }

  /** Returns the time in the holes of its queue that a round may fill. */
  public long spareMillis(Member member) {
    return member.queue.spareMillis(now);
  }

  /**
   * At its last instant a task can still be done or reported, so it expires one millisecond after.
   */
  public long expiry(TaskEntry task) {
    if (task.visit() != null) {
      return Timing.NEVER;
    }
    long shortest = settings.shortestMillis(task.spec());
    return task.deadline() != Timing.NEVER && task.mayYetBeReported()
        ? task.deadline() + 1
        : Math.min(task.deadline() - shortest + 1, task.staleAt(settings));
  }

  /** Whether the worker's running task is past its planned end, with no report. */
  public boolean isLate(Member member, long time) {
    return member.dueEnd < time && followsReports();
  }

  /** Whether a round may plan anything for the worker now. */
  public boolean isAvailable(Member member) {
    boolean unknownEnd =
        isLate(member, now)
            && (settings.onTime() == null
                || (member.isAtAStop() && member.timeOut(settings) <= now));
    return !member.silent && !unknownEnd && mode().plansFrom(member) <= now;
  }

  /** Whether some waiting task is no longer than this. */
  public boolean hasWaitingWithin(long millis) {
    return millis >= 1000
        && !waitingDurations.isEmpty()
        && 1000L * waitingDurations.firstKey() <= millis;
  }

  void clear() {
    relations.clear();
    List.of(
            wholes,
            sites,
            waiting,
            heldBack,
            unplanned,
            assigned,
            members,
            online,
            onlineById,
            timers,
            departures,
            withHoles,
            toReplan,
            unwatched,
            unchecked)
        .forEach(view -> view.items.clear());
    waitingDurations.clear();
    roster = null;
    countedWorkers = 0;
    publishedStops = 0;
    entryBytes = 0;
    workerChanges++;
  }

  void unindex(Member member) {
    members.map.remove(member.id());
    entryBytes -= Footprint.of(member.entry);
    toReplan.items.remove(member);
    countedWorkers -= member.entry.countsTowardLimit() ? 1 : 0;
    member.shiftTimer = swap(timers, member.shiftTimer, null);
  }

  void index(TaskEntry whole) {
    if (!whole.readings().isEmpty() && !whole.status().hasEnded()) {
      wholes.map.put(whole.id(), whole);
    }
    entryBytes += Footprint.of(whole);
    relations.index(whole);
    if (!whole.isSite()) {
      Readings.parts(whole).forEach(this::indexPart);
    } else if (whole.waits()) {
      sites.map.put(whole.id(), whole);
      timers.items.add(Timer.ofSite(whole));
    }
  }

  void unindex(TaskEntry whole) {
    wholes.map.remove(whole.id());
    entryBytes -= Footprint.of(whole);
    relations.unindex(whole);
    if (sites.map.remove(whole.id()) != null) {
      timers.items.remove(Timer.ofSite(whole));
    } else {
      Readings.parts(whole).forEach(this::unindexPart);
    }
  }

  private void indexPart(TaskEntry task) {
    if (isHeldBack(task)) {
      heldBack.map.put(task.key(), task);
      timers.items.add(timerOf(task));
    } else if (task.waits()) {
      waiting.map.put(task.key(), task);
      indexPlace(task, true);
      waitingDurations.merge(task.spec().durationSeconds(), 1, Integer::sum);
      timers.items.add(timerOf(task));
    } else if (task.isAssigned()) {
      assigned.map.put(task.key(), task);
      publishedStops += task.isStop() ? 1 : 0;
      Member member = member(task.assignment().workerId());
      member.queue.add(task);
      retime(member);
    }
  }

  private void unindexPart(TaskEntry task) {
    if (task.status().hasEnded()) {
      return;
    }
    if (heldBack.map.remove(task.key()) != null) {
      timers.items.remove(timerOf(task));
    } else if (waiting.map.remove(task.key()) != null) {
      indexPlace(task, false);
      waitingDurations.computeIfPresent(
          task.spec().durationSeconds(), (seconds, count) -> count == 1 ? null : count - 1);
      timers.items.remove(timerOf(task));
    } else {
      assigned.map.remove(task.key());
      publishedStops -= task.isStop() ? 1 : 0;
      Member member = member(task.assignment().workerId());
      member.queue.remove(task);
      retime(member);
    }
  }

  private Timer timerOf(TaskEntry task) {
    return Timer.ofWaiting(task, isHeldBack(task), expiry(task));
  }

  private void indexPlace(TaskEntry task, boolean present) {
    TaskEntry.Tentative place = task.tentative();
    if (place != null) {
      Member member = member(place.workerId());
      member.route.keep(task, present);
      retime(member);
    } else if (mode().plansAhead()) {
      unplanned.map.compute(task.key(), (id, old) -> present ? task : null);
    }
  }

  void retime(Member member) {
    member.queueChanged();
    if (settings.onTime() != null) {
      unwatched.keep(member, !member.isFree() && !member.isAtAStop() && member.underway() == null);
    }
    withHoles.keep(member, member.queue.spareMillis(now) > 0);
    member.shiftTimer = swap(timers, member.shiftTimer, Timer.ofShift(member));
    member.queueTimer = swap(timers, member.queueTimer, Timer.ofQueue(member, settings));
    member.departure = swap(departures, member.departure, Timer.ofDeparture(member, settings));
    if (member.hasStops() || member.stopTimer != null) {
      member.stopTimer = swap(timers, member.stopTimer, Timer.ofStops(member, settings));
      unchecked.items.add(member);
    }
  }

  void index(WorkerEntry worker) {
    Member member = members.get(worker.id());
    if (member == null) {
      member = new Member(worker, lessons);
      members.map.put(worker.id(), member);
    } else {
      countedWorkers -= member.entry.countsTowardLimit() ? 1 : 0;
      entryBytes -= Footprint.of(member.entry);
    }
    entryBytes += Footprint.of(worker);
    member.update(worker, mode().plansAhead());
    countedWorkers += worker.countsTowardLimit() ? 1 : 0;
    if (worker.isOnline() && online.map.put(worker.id(), member) == null) {
      onlineById.map.put(worker.id(), member);
      roster = null;
    } else if (!worker.isOnline() && online.map.remove(worker.id()) != null) {
      onlineById.map.remove(worker.id());
      roster = null;
    }
    toReplan.keep(member, worker.replan());
    workerChanges++;
    retime(member);
  }

  private static @Nullable Timer swap(
      View<Timer> timers, @Nullable Timer old, @Nullable Timer next) {
    if (!Objects.equals(old, next)) {
      if (old != null) {
        timers.items.remove(old);
      }
      if (next != null) {
        timers.items.add(next);
      }
    }
    return next;
  }
}
