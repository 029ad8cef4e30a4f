package allocator.dispatch.state;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.entry.Footprint;
import allocator.dispatch.entry.Readings;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.settings.OldRule;
import allocator.dispatch.settings.Settings;
import allocator.dispatch.settings.ZoneLimits;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * A zone's live entries in memory, with the indexes and timers that follow from them. Only {@link
 * ZoneState} changes them.
 */
public abstract sealed class ZoneIndexes permits ZoneState {
  public Settings settings;

  /** The time of the step under way. */
  public long now;

  /** Counts the changes to workers, for those who cache a view of them. */
  public long workerChanges;

  /**
   * The live tasks that have several readings, whole. The other indexes hold their parts, by key.
   */
  public final Map<String, TaskEntry> wholes = new HashMap<>();

  public final Map<String, TaskEntry> waiting = new LinkedHashMap<>();

  /**
   * The waiting tasks that fill mode holds back until their earliest start. They are not in {@link
   * #waiting}.
   */
  public final Map<String, TaskEntry> heldBack = new HashMap<>();

  /** In routes mode, those of {@link #waiting} that have no tentative place. */
  public final Map<String, TaskEntry> unplanned = new HashMap<>();

  /** The workers that the next round of routes mode must look at. */
  public final Set<Member> toReplan = new HashSet<>();

  /** When each worker with a tentative route must set off. */
  public final NavigableSet<Timer> departures = new TreeSet<>();

  public final Map<String, TaskEntry> assigned = new HashMap<>();
  public final Map<String, Member> members = new HashMap<>();
  public final Map<String, Member> online = new LinkedHashMap<>();

  /** The same in the order of their ids, which a restart keeps. */
  public final NavigableMap<String, Member> onlineById = new TreeMap<>();

  public final NavigableSet<Timer> timers = new TreeSet<>();

  /** The workers whose queues had a hole when they last changed. Time only closes holes. */
  public final Set<Member> withHoles = new LinkedHashSet<>();

  /** How many waiting tasks have each duration. */
  private final NavigableMap<Integer, Integer> waitingDurations = new TreeMap<>();

  private final Set<OldRule> oldRules;
  private int countedWorkers;
  private long entryBytes;
  private Member @Nullable [] roster;

  ZoneIndexes(Settings settings, Set<OldRule> oldRules) {
    this.settings = settings;
    this.oldRules = oldRules;
  }

  /** Returns the online workers as an array, since every round walks them all. Do not change it. */
  public Member[] onlineInOrder() {
    if (roster == null) {
      roster = online.values().toArray(Member[]::new);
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
        && !(members.containsKey(worker.id()) && worker.countsTowardLimit());
  }

  public @Nullable TaskEntry liveTask(String taskId) {
    TaskEntry task = waiting.get(taskId);
    task = task != null ? task : wholes.get(taskId);
    task = task != null ? task : assigned.get(taskId);
    return task != null ? task : heldBack.get(taskId);
  }

  /** Returns the {@link Footprint} of the live entries. */
  public long entryBytes() {
    return entryBytes;
  }

  public int waitingCount() {
    return waiting.size() + heldBack.size();
  }

  public Member member(String workerId) {
    return requireNonNull(members.get(workerId));
  }

  /** Whether this is the replay of a journal that was written under that rule. */
  public boolean keeps(OldRule rule) {
    return oldRules.contains(rule);
  }

  /** Whether the worker's running task is past its planned end, with no report. */
  public boolean isLate(Member member, long time) {
    return member.dueEnd < time
        && settings.waitsForReports()
        && !keeps(OldRule.LATENESS_IS_IGNORED);
  }

  /**
   * Whether the worker may be given work now. Routes mode also plans for one that is not yet ready.
   */
  public boolean isAvailable(Member member) {
    return !member.silent
        && !isLate(member, now)
        && (member.readyAt <= now || settings.plansRoutes());
  }

  /** Whether some waiting task is no longer than this. */
  public boolean hasWaitingWithin(long millis) {
    return millis >= 1000
        && !waitingDurations.isEmpty()
        && 1000L * waitingDurations.firstKey() <= millis;
  }

  void clear() {
    List.of(
            wholes,
            waiting,
            heldBack,
            unplanned,
            assigned,
            members,
            online,
            onlineById,
            waitingDurations)
        .forEach(Map::clear);
    List.of(timers, departures, withHoles, toReplan).forEach(Set::clear);
    roster = null;
    countedWorkers = 0;
    entryBytes = 0;
    workerChanges++;
  }

  void unindex(Member member) {
    members.remove(member.entry.id());
    entryBytes -= Footprint.of(member.entry);
    toReplan.remove(member);
    countedWorkers -= member.entry.countsTowardLimit() ? 1 : 0;
    member.shiftTimer = swap(timers, member.shiftTimer, null);
  }

  void index(TaskEntry whole) {
    if (!whole.readings().isEmpty() && !whole.status().hasEnded()) {
      wholes.put(whole.id(), whole);
    }
    entryBytes += Footprint.of(whole);
    Readings.parts(whole).forEach(this::indexPart);
  }

  void unindex(TaskEntry whole) {
    wholes.remove(whole.id());
    entryBytes -= Footprint.of(whole);
    Readings.parts(whole).forEach(this::unindexPart);
  }

  private void indexPart(TaskEntry task) {
    if (task.isHeldBack(settings)) {
      heldBack.put(task.key(), task);
      timers.add(Timer.ofWaiting(task, settings, oldRules));
    } else if (task.status() == TaskEntry.Status.WAITING) {
      waiting.put(task.key(), task);
      indexPlace(task, true);
      waitingDurations.merge(task.spec().durationSeconds(), 1, Integer::sum);
      timers.add(Timer.ofWaiting(task, settings, oldRules));
    } else if (task.status() == TaskEntry.Status.ASSIGNED) {
      assigned.put(task.key(), task);
      Member member = member(task.assignment().workerId());
      member.queue.add(task);
      retime(member);
    }
  }

  private void unindexPart(TaskEntry task) {
    if (task.status().hasEnded()) {
      return;
    }
    if (heldBack.remove(task.key()) != null) {
      timers.remove(Timer.ofWaiting(task, settings, oldRules));
    } else if (waiting.remove(task.key()) != null) {
      indexPlace(task, false);
      waitingDurations.computeIfPresent(
          task.spec().durationSeconds(), (seconds, count) -> count == 1 ? null : count - 1);
      timers.remove(Timer.ofWaiting(task, settings, oldRules));
    } else {
      assigned.remove(task.key());
      Member member = member(task.assignment().workerId());
      member.queue.remove(task);
      retime(member);
    }
  }

  private void indexPlace(TaskEntry task, boolean present) {
    TaskEntry.Tentative place = task.tentative();
    if (place != null) {
      Member member = member(place.workerId());
      if (present) {
        member.route.add(task);
      } else {
        member.route.remove(task);
      }
      retime(member);
    } else if (settings.plansRoutes()) {
      unplanned.compute(task.key(), (id, old) -> present ? task : null);
    }
  }

  private void retime(Member member) {
    member.queueChanged();
    if (member.queue.spareMillis(now) > 0) {
      withHoles.add(member);
    } else {
      withHoles.remove(member);
    }
    member.shiftTimer = swap(timers, member.shiftTimer, Timer.ofShift(member));
    member.queueTimer = swap(timers, member.queueTimer, Timer.ofQueue(member, settings));
    member.departure = swap(departures, member.departure, Timer.ofDeparture(member, settings));
  }

  void index(WorkerEntry worker) {
    Member member = members.get(worker.id());
    if (member == null) {
      member = new Member(worker);
      members.put(worker.id(), member);
    } else {
      countedWorkers -= member.entry.countsTowardLimit() ? 1 : 0;
      entryBytes -= Footprint.of(member.entry);
    }
    entryBytes += Footprint.of(worker);
    member.update(worker);
    countedWorkers += worker.countsTowardLimit() ? 1 : 0;
    if (worker.isOnline() && online.put(worker.id(), member) == null) {
      onlineById.put(worker.id(), member);
    } else if (!worker.isOnline() && online.remove(worker.id()) != null) {
      onlineById.remove(worker.id());
    }
    if (worker.replan()) {
      toReplan.add(member);
    } else {
      toReplan.remove(member);
    }
    workerChanges++;
    roster = null;
    retime(member);
  }

  private static @Nullable Timer swap(
      Set<Timer> timers, @Nullable Timer old, @Nullable Timer next) {
    if (!Objects.equals(old, next)) {
      if (old != null) {
        timers.remove(old);
      }
      if (next != null) {
        timers.add(next);
      }
    }
    return next;
  }
}
