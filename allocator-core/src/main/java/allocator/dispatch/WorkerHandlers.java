package allocator.dispatch;

import allocator.round.Phase;
import allocator.round.Policy;
import allocator.round.Task;
import allocator.round.Worker;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * What each event about a shift does. Producers retry and may not keep order, so these events are
 * judged by their own time, with the future counting as now.
 */
final class WorkerHandlers {
  /** An offline further ahead than this is a wrong date, which must not lock its worker out. */
  private static final long MOST_SKEW_MILLIS = 600_000;

  private final ZoneState state;
  private final Queues queues;
  private final Extensions extensions;

  WorkerHandlers(ZoneState state, Queues queues, Extensions extensions) {
    this.state = state;
    this.queues = queues;
    this.extensions = extensions;
  }

  @Nullable Rejection online(Input.WorkerOnline event) {
    WorkerEntry known = known(event.key());
    long time = Math.min(event.time(), state.now);
    if (isStale(event, time, known)) {
      return null;
    }
    if (time + 1000L * event.worker().onlineSeconds()
        < state.now - state.settings.retention().toMillis()) {
      return new Rejection(
          "expected a shift that ended within the retention, but that of worker '"
              + known.id()
              + "' began at "
              + Instant.ofEpochMilli(time)
              + "; check the unit of its time, which is milliseconds since 1970");
    }
    if (isOneTooMany(known)) {
      return tooMany(known);
    }
    state.put(known.id(), shiftAfter(event, time), known.report(), known.offline());
    Member member = state.member(known.id());
    revokeBroken(member);
    queues.watchHorizon(member);
    if (member.shift().until() > state.now) {
      state.requestRound();
    }
    return null;
  }

  /** With {@code extendNow} off, as while catching up, the next round makes the extension. */
  @Nullable Rejection report(Input.PossibilityReported event, boolean extendNow) {
    WorkerEntry known = known(event.key());
    long time = Math.min(event.time(), state.now);
    WorkerEntry.Report last = known.report();
    Shift shift = known.shift();
    boolean repeat =
        last != null
            && (time < last.time()
                || (event.time() == last.statedTime()
                    && event.possibility() == last.possibility()));
    if (repeat || (shift != null && time < shift.start())) {
      return null;
    }
    if (shift == null && isOneTooMany(known)) {
      return tooMany(known);
    }
    state.put(
        known.id(),
        shift == null ? null : shift.withPossibility(event.possibility(), time),
        new WorkerEntry.Report(event.time(), time, event.possibility()),
        known.offline());
    if (!known.isOnline()) {
      return null;
    }
    Member member = state.member(known.id());
    if (!state.settings.policy().isWilling(member.shift().possibility())) {
      revokeBroken(member);
    } else if (extendNow) {
      extensions.extend(member);
    } else {
      state.requestRoundAt(state.now);
    }
    return null;
  }

  @Nullable Rejection offline(Input.WorkerOffline event) {
    WorkerEntry known = known(event.key());
    long time = Math.min(event.time(), state.now);
    WorkerEntry.Offline last = known.offline();
    Shift shift = known.shift();
    if ((last != null && (time < last.time() || event.time() == last.statedTime()))
        || (shift != null && time < shift.updatedAt())) {
      return null;
    }
    if (shift == null && isOneTooMany(known)) {
      return tooMany(known);
    }
    boolean early = shift == null || shift.left() || time > shift.endedAt();
    if (shift != null && !shift.left()) {
      Member member = state.member(known.id());
      queues.settle(member, time);
      assumedAfter(member, time).forEach(task -> queues.revoke(task, Revocation.WORKER_OFFLINE));
      state.queueOf(member).forEach(task -> queues.revoke(task, Revocation.WORKER_OFFLINE));
      shift = member.shift().ended(time, true);
    }
    state.put(
        known.id(), shift, known.report(), new WorkerEntry.Offline(event.time(), time, early));
    return null;
  }

  private static boolean isStale(Input.WorkerOnline event, long time, WorkerEntry known) {
    Shift shift = known.shift();
    WorkerEntry.Offline offline = known.offline();
    return (shift != null && (time < shift.updatedAt() || event.equals(shift.online())))
        || (offline != null
            && (time < offline.time()
                // A clock that runs a little fast still orders its own events.
                || (event.time() < offline.statedTime()
                    && offline.statedTime() <= offline.time() + MOST_SKEW_MILLIS)
                || (time == offline.time() && offline.early())));
  }

  /** An online dated within a shift updates it. Any other starts one. */
  private Shift shiftAfter(Input.WorkerOnline event, long time) {
    Member member = state.members.get(event.key());
    if (member != null && member.entry.shift() != null && !member.shift().left()) {
      queues.settle(member, time);
      Shift shift = member.shift();
      if (time < shift.until()
          || !member.queue.isEmpty()
          || (!member.entry.isOnline() && time < shift.endedAt())) {
        return shift.updatedBy(event, time);
      }
    }
    WorkerEntry.Report early = member == null ? null : member.entry.report();
    Shift shift = Shift.begin(event, time);
    return early != null && early.time() >= time
        ? shift.withPossibility(early.possibility(), early.time())
        : shift;
  }

  private void revokeBroken(Member member) {
    for (TaskEntry task : state.queueOf(member)) {
      Revocation reason = breach(member.shift(), task);
      if (reason != null) {
        queues.revoke(task, reason);
      }
    }
  }

  /** Returns the rule that the assignment breaks under the shift as it now is, if any. */
  private @Nullable Revocation breach(Shift shift, TaskEntry entry) {
    Worker worker = shift.online().worker();
    Task task = entry.task();
    Slot slot = entry.assignment();
    if (!worker.sensors().containsAll(task.sensors())) {
      return Revocation.MISSING_SENSOR;
    }
    if (!worker.reaches(task)) {
      return Revocation.OUT_OF_REACH;
    }
    if (slot.end() <= shift.until()) {
      return null;
    }
    Policy policy = state.settings.policy();
    int idle = shift.secondsLeft(slot.start());
    if (slot.phase() == Phase.INITIAL
        || task.durationSeconds() > policy.longestExtension(worker.withMaxExtension(null), idle)) {
      return Revocation.SHIFT_SHORTENED;
    }
    boolean withdrawn = slot.start() > state.now && !policy.isWilling(shift.possibility());
    return withdrawn || task.durationSeconds() > policy.longestExtension(worker, idle)
        ? Revocation.EXTENSION_WITHDRAWN
        : null;
  }

  /** Returns the tasks assumed complete in this shift after {@code time}, earliest first. */
  private Deque<TaskEntry> assumedAfter(Member member, long time) {
    Deque<TaskEntry> tasks = new ArrayDeque<>();
    long later = Zone.NEVER;
    for (String id = member.shift().lastAssumed(); id != null; ) {
      TaskEntry task = state.task(id);
      TaskEntry.Holder holder = task == null ? null : task.holder(member.entry.id());
      // Ends only fall along the chain. One that does not is a forgotten id, used again.
      if (task == null
          || holder == null
          || holder.slot().end() <= time
          || holder.slot().end() >= later) {
        break;
      }
      if (task.isAssumedFor(member.entry.id())) {
        tasks.addFirst(task);
      }
      later = holder.slot().end();
      id = holder.assumedBefore();
    }
    return tasks;
  }

  private WorkerEntry known(String workerId) {
    Member member = state.members.get(workerId);
    return member != null ? member.entry : new WorkerEntry(workerId, null, null, null, Zone.NEVER);
  }

  private boolean isOneTooMany(WorkerEntry worker) {
    return state.isFullOfWorkers()
        && !(state.members.containsKey(worker.id()) && worker.countsTowardLimit());
  }

  private static Rejection tooMany(WorkerEntry worker) {
    return new Rejection(
        "expected at most "
            + Zone.MAX_WORKERS
            + " online workers in a zone, but worker '"
            + worker.id()
            + "' would be one more; split the zone");
  }
}
