package allocator.dispatch;

import static java.util.Objects.requireNonNull;

import allocator.round.Reason;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The engine: one zone, as a deterministic function of its state, an event and the time.
 *
 * <p>A driver calls {@link #apply} for each input and {@link #advance} once {@link #nextDue} has
 * come. Times that it passes may go back; the zone's clock does not. To catch up on a backlog, a
 * driver uses {@link #applyHeld} and does not advance.
 *
 * <p>Invariants: a task is with at most one worker; every published task is waiting, assigned or
 * ended; a waiting or assigned task has a timer, so it does end. Not thread-safe.
 */
public final class Zone {
  /**
   * Rises whenever the same inputs could give other decisions, as after any change to a solver. A
   * journal of another version is replayed from its record, and not decided again.
   */
  public static final int ENGINE_VERSION = 2;

  /** A due time that never comes. It is far enough from overflow to do sums with. */
  public static final long NEVER = Long.MAX_VALUE / 2;

  public static final int MAX_WAITING_TASKS = 100_000;
  public static final int MAX_WORKERS = 20_000;

  /** The most tasks in one round, which keeps a round well inside a transaction. */
  public static final int MAX_ROUND_TASKS = 10_000;

  private final ZoneState state;
  private final ZoneListener listener;
  private final Queues queues;
  private final Reasons reasons;
  private final Rounds rounds;
  private final TaskHandlers tasks;
  private final WorkerHandlers workers;

  /** Makes an empty zone. */
  public Zone(String name, Settings settings, ZoneStore store, ZoneListener listener) {
    this(name, settings, RoundSolver.CONFIGURED, store, listener);
  }

  /** Makes an empty zone whose rounds go to this solver. */
  public Zone(
      String name, Settings settings, RoundSolver solver, ZoneStore store, ZoneListener listener) {
    this.listener = listener;
    state = new ZoneState(name, settings, store, listener);
    queues = new Queues(state, listener);
    reasons = new Reasons(state);
    Extensions extensions = new Extensions(state, queues, listener);
    rounds = new Rounds(state, queues, extensions, reasons, solver, listener);
    tasks = new TaskHandlers(state, queues);
    workers = new WorkerHandlers(state, queues, extensions);
  }

  /** Becomes the zone that stored these live entries. */
  public void restore(
      ZoneHead head, Collection<TaskEntry> liveTasks, Collection<WorkerEntry> knownWorkers) {
    state.load(head, liveTasks, knownWorkers);
  }

  /** Runs what is due by {@code now}, then applies the input. Returns why not, if it is refused. */
  public @Nullable Rejection apply(Input input, long now) {
    advance(now);
    state.moveTo(now, false);
    Rejection rejection = handle(input, false);
    // A task may be too late, or a shift over, from the moment it arrives.
    fireTimers(state.now);
    state.finish();
    return rejection;
  }

  /** Applies the input, but runs no round, extension or timer: the backlog may yet answer them. */
  public @Nullable Rejection applyHeld(Input input, long now) {
    state.moveTo(now, false);
    Rejection rejection = handle(input, true);
    state.finish();
    return rejection;
  }

  /** Runs the timers due by {@code now}, and one round if any is due, at the latest boundary. */
  public void advance(long now) {
    long time = Math.max(now, state.head().clock());
    if (nextDue() > time) {
      return;
    }
    long window = state.settings.window().toMillis();
    long boundary = Math.floorDiv(time, window) * window;
    fireTimers(boundary);
    if (state.head().roundDue() <= time) {
      long close = Math.max(boundary, Math.max(state.head().roundDue(), state.head().clock()));
      fireTimers(close);
      if (!state.waiting.isEmpty()) {
        state.moveTo(close, false);
        rounds.close();
      }
    }
    fireTimers(time);
    state.moveTo(time, false);
    state.finish();
  }

  /** Returns when {@link #advance} next has something to do, or {@link #NEVER}. */
  public long nextDue() {
    return state.nextDue();
  }

  /** Takes new settings. They may place tasks that the old ones did not, so a round follows. */
  public void reconfigure(Settings settings, long now) {
    state.settings = settings;
    state.load(state.head(), liveTasks(), workers());
    state.moveTo(now, false);
    state.online.values().stream().toList().forEach(queues::watchHorizon);
    state.requestRound();
    state.touch();
    state.finish();
  }

  public Settings settings() {
    return state.settings;
  }

  /** Whether it holds nothing, not even an ended task, so that it can be dropped. */
  public boolean isEmpty() {
    return !state.exists();
  }

  public ZoneHead head() {
    return state.head();
  }

  public int waitingCount() {
    return state.waiting.size();
  }

  public int assignedCount() {
    return state.assigned.size();
  }

  public int onlineCount() {
    return state.online.size();
  }

  /** Returns the waiting and the assigned tasks, in no order. */
  public List<TaskEntry> liveTasks() {
    return Stream.concat(state.waiting.values().stream(), state.assigned.values().stream())
        .toList();
  }

  /** Returns the workers online or remembered, in no order. */
  public List<WorkerEntry> workers() {
    return state.members.values().stream().map(member -> member.entry).toList();
  }

  public @Nullable TaskEntry task(String taskId, long now) {
    return state.lookUp(taskId, now);
  }

  public @Nullable WorkerEntry worker(String workerId) {
    Member member = state.members.get(workerId);
    return member == null ? null : member.entry;
  }

  /** Returns a known worker's unfinished tasks, in order. */
  public List<TaskEntry> queueOf(String workerId) {
    return state.queueOf(state.member(workerId));
  }

  /** Returns why a waiting task waits, as the fleet is now. */
  public Reason whyWaiting(TaskEntry task, long now) {
    return reasons.of(task, now);
  }

  private @Nullable Rejection handle(Input input, boolean held) {
    if (input instanceof Input.TaskPublished event) {
      return tasks.publish(event);
    } else if (input instanceof Input.TaskCompleted event) {
      return tasks.complete(event);
    } else if (input instanceof Input.TaskDeclined event) {
      return tasks.decline(event);
    } else if (input instanceof Input.WorkerOnline event) {
      return workers.online(event);
    } else if (input instanceof Input.PossibilityReported event) {
      return workers.report(event, !held);
    } else if (input instanceof Input.WorkerOffline event) {
      return workers.offline(event);
    }
    tasks.cancel((Input.TaskCancelled) input);
    return null;
  }

  private void fireTimers(long time) {
    while (!state.timers.isEmpty() && state.timers.first().due() <= time) {
      Timer timer = state.timers.first();
      state.moveTo(timer.due(), true);
      switch (timer.kind()) {
        case TASK_END -> endPlannedTime(requireNonNull(state.assigned.get(timer.id())));
        case TASK_EXPIRY -> expire(requireNonNull(state.waiting.get(timer.id())));
        case HORIZON -> queues.watchHorizon(state.member(timer.id()));
        case SHIFT_END -> endShift(state.member(timer.id()));
        case FORGET_WORKER -> state.forget(state.member(timer.id()));
      }
    }
  }

  private void endPlannedTime(TaskEntry task) {
    if (state.settings.completion() == Settings.Completion.ASSUMED) {
      queues.assumeComplete(task);
    } else {
      queues.revoke(task, Revocation.TIMED_OUT);
    }
  }

  private void expire(TaskEntry task) {
    Reason reason = task.reason() != null ? task.reason() : reasons.of(task, state.now);
    listener.decided(new Output.TaskExpired(state.stamp(), task.id(), reason));
    queues.end(task.waiting(reason), TaskEntry.Status.EXPIRED, null);
  }

  private void endShift(Member member) {
    state.put(member, member.shift().ended(state.now, false));
  }
}
