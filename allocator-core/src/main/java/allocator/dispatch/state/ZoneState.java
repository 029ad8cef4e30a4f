package allocator.dispatch.state;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.event.Output;
import allocator.dispatch.settings.OldRule;
import allocator.dispatch.settings.Settings;
import allocator.dispatch.settings.ZoneLimits;
import allocator.round.Reason;
import allocator.schedule.Timing;
import java.util.Collection;
import java.util.HashMap;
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
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The one place where a zone's state changes. Each change goes to the store, and keeps the indexes
 * and timers in step, so that a zone rebuilt from the store is the same zone.
 */
public final class ZoneState {
  public final String zone;
  public Settings settings;

  /** The time of the step under way. */
  public long now;

  /** Counts the changes to workers, for those who cache a view of them. */
  public long workerChanges;

  public final Map<String, TaskEntry> waiting = new LinkedHashMap<>();
  public final Map<String, TaskEntry> assigned = new HashMap<>();
  public final Map<String, Member> members = new HashMap<>();
  public final Map<String, Member> online = new LinkedHashMap<>();
  public final NavigableSet<Timer> timers = new TreeSet<>();

  /** The workers whose queues had a hole when they last changed. Time only closes holes. */
  public final Set<Member> withHoles = new LinkedHashSet<>();

  /** The ended tasks that this step has read or written, so that it asks the store once. */
  private final Map<String, TaskEntry> endedInStep = new HashMap<>();

  /** How many waiting tasks have each duration. */
  private final NavigableMap<Integer, Integer> waitingDurations = new TreeMap<>();

  private final Set<OldRule> oldRules;
  private final ZoneStore store;
  private final ZoneListener listener;
  private ZoneHead head = ZoneHead.NOTHING;
  private ZoneHead saved = ZoneHead.NOTHING;
  private long earliestClose;
  private int countedWorkers;
  private Member @Nullable [] roster;

  public ZoneState(
      String zone,
      Settings settings,
      Set<OldRule> oldRules,
      ZoneStore store,
      ZoneListener listener) {
    this.listener = listener;
    this.zone = zone;
    this.settings = settings;
    this.oldRules = oldRules;
    this.store = store;
  }

  public ZoneHead head() {
    return head;
  }

  public boolean exists() {
    return !head.equals(ZoneHead.NOTHING);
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
    return member != null
        ? member.entry
        : new WorkerEntry(workerId, null, null, null, Timing.NEVER, Timing.NEVER);
  }

  /** Whether storing this worker would pass the zone's limit. */
  public boolean isOneTooMany(WorkerEntry worker) {
    return countedWorkers >= ZoneLimits.MAX_WORKERS
        && !(members.containsKey(worker.id()) && worker.countsTowardLimit());
  }

  /** Builds the indexes from stored entries, writing nothing. */
  public void load(ZoneHead stored, Collection<TaskEntry> tasks, Collection<WorkerEntry> workers) {
    List.of(waiting, assigned, members, online, waitingDurations).forEach(Map::clear);
    timers.clear();
    withHoles.clear();
    roster = null;
    now = stored.clock();
    countedWorkers = 0;
    head = stored;
    saved = stored;
    workers.forEach(this::index);
    tasks.forEach(this::index);
  }

  /** Starts a step. A due time that falls on a window's end counts for the round closing there. */
  public void moveTo(long time, boolean byTimer) {
    now = Math.max(time, head.clock());
    long window = settings.window().toMillis();
    earliestClose = Math.floorDiv(byTimer ? now - 1 : now, window) * window + window;
  }

  /** Stores the head, or deletes a zone that holds nothing any more. */
  public void finish() {
    if (exists() && holdsNothingLive() && head.forgetAt() <= now) {
      head = ZoneHead.NOTHING;
      apply(new Change.Emptied());
    } else if (!head.equals(saved)) {
      apply(new Change.HeadChanged(head));
    }
    saved = head;
    endedInStep.clear();
  }

  public long nextDue() {
    if (holdsNothingLive()) {
      return exists() ? head.forgetAt() : Timing.NEVER;
    }
    return Math.min(head.roundDue(), timers.isEmpty() ? Timing.NEVER : timers.first().due());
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

  /** Returns the number of the round that now closes. */
  public long startRound() {
    setHead(0, head.round() + 1, Timing.NEVER, head.forgetAt());
    return head.round();
  }

  /** Tells subscribers of a decision, under the next stamp. */
  public void decide(Function<Output.Stamp, Output> decision) {
    setHead(1, head.round(), head.roundDue(), head.forgetAt());
    listener.decided(
        decision.apply(new Output.Stamp(zone, now, head.sequence() - 1, head.round())));
  }

  /** Returns a task that is live, or ended and still remembered. */
  public @Nullable TaskEntry task(String taskId) {
    TaskEntry task = liveTask(taskId);
    task = task != null ? task : endedInStep.computeIfAbsent(taskId, id -> lookUp(id, now));
    return task == null || task.forgetAt() <= now ? null : task;
  }

  /** The same between steps, where nothing may be kept. */
  public @Nullable TaskEntry lookUp(String taskId, long time) {
    TaskEntry task = liveTask(taskId);
    task = task != null ? task : store.endedTask(taskId);
    return task == null || task.forgetAt() <= time ? null : task;
  }

  public @Nullable TaskEntry liveTask(String taskId) {
    TaskEntry task = waiting.get(taskId);
    return task != null ? task : assigned.get(taskId);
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
    return member.firstEnd < time
        && settings.waitsForReports()
        && !keeps(OldRule.LATENESS_IS_IGNORED);
  }

  /** Whether the worker may be given work now. */
  public boolean isAvailable(Member member) {
    return !member.silent && !isLate(member, now);
  }

  /** Whether some waiting task is no longer than this. */
  public boolean hasWaitingWithin(long millis) {
    return millis >= 1000
        && !waitingDurations.isEmpty()
        && 1000L * waitingDurations.firstKey() <= millis;
  }

  /** Returns when something that ends now is to be forgotten. */
  public long forgetAt() {
    return now + settings.retention().toMillis();
  }

  public void put(TaskEntry task) {
    TaskEntry old = liveTask(task.id());
    if (old != null) {
      unindex(old);
    }
    index(task);
    apply(new Change.TaskChanged(old != null ? old : endedInStep.get(task.id()), task));
    if (task.status().hasEnded()) {
      endedInStep.put(task.id(), task);
    }
    setHead(
        0,
        head.round(),
        waiting.isEmpty() ? Timing.NEVER : head.roundDue(),
        task.status().hasEnded() ? Math.max(head.forgetAt(), task.forgetAt()) : head.forgetAt());
  }

  /** Notes why a round left the task waiting. No index hangs on that. */
  public void explain(TaskEntry task, Reason reason) {
    TaskEntry explained = task.waiting(reason);
    waiting.put(task.id(), explained);
    apply(new Change.TaskChanged(task, explained));
  }

  public void put(Member member, Shift shift) {
    put(member.entry.withShift(shift));
  }

  /** Stores a worker, to be remembered for the retention unless it is online. */
  public void put(WorkerEntry entry) {
    WorkerEntry worker = entry.withForgetAt(entry.isOnline() ? Timing.NEVER : forgetAt());
    index(worker);
    apply(new Change.WorkerChanged(worker));
    touch();
  }

  public void forget(Member member) {
    members.remove(member.entry.id());
    countedWorkers -= member.entry.countsTowardLimit() ? 1 : 0;
    member.shiftTimer = swap(member.shiftTimer, null);
    apply(new Change.WorkerForgotten(member.entry.id()));
    touch();
  }

  private void apply(Change change) {
    change.applyTo(store);
    listener.changed(change);
  }

  private boolean holdsNothingLive() {
    return members.isEmpty() && waiting.isEmpty();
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
  }

  private void index(TaskEntry task) {
    if (task.status() == TaskEntry.Status.WAITING) {
      waiting.put(task.id(), task);
      waitingDurations.merge(task.task().durationSeconds(), 1, Integer::sum);
      timers.add(Timer.ofWaiting(task, settings, oldRules));
    } else if (task.status() == TaskEntry.Status.ASSIGNED) {
      assigned.put(task.id(), task);
      Member member = member(task.assignment().workerId());
      member.queue.add(task);
      retime(member);
    }
  }

  private void unindex(TaskEntry task) {
    if (waiting.remove(task.id()) != null) {
      waitingDurations.computeIfPresent(
          task.task().durationSeconds(), (seconds, count) -> count == 1 ? null : count - 1);
      timers.remove(Timer.ofWaiting(task, settings, oldRules));
    } else {
      assigned.remove(task.id());
      Member member = member(task.assignment().workerId());
      member.queue.remove(task);
      retime(member);
    }
  }

  private void retime(Member member) {
    member.queueChanged();
    if (member.queue.spareMillis(now) > 0) {
      withHoles.add(member);
    } else {
      withHoles.remove(member);
    }
    member.shiftTimer = swap(member.shiftTimer, Timer.ofShift(member));
    member.queueTimer = swap(member.queueTimer, Timer.ofQueue(member, settings));
  }

  private void index(WorkerEntry worker) {
    Member member = members.get(worker.id());
    if (member == null) {
      member = new Member(worker);
      members.put(worker.id(), member);
    } else if (member.entry.countsTowardLimit()) {
      countedWorkers--;
    }
    member.update(worker);
    countedWorkers += worker.countsTowardLimit() ? 1 : 0;
    if (worker.isOnline()) {
      online.put(worker.id(), member);
    } else {
      online.remove(worker.id());
    }
    workerChanges++;
    roster = null;
    retime(member);
  }

  private @Nullable Timer swap(@Nullable Timer old, @Nullable Timer next) {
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
