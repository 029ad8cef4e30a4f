package allocator.dispatch;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.entry.Footprint;
import allocator.dispatch.entry.Lesson;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.entry.ZoneHead;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Outcome;
import allocator.dispatch.event.Slot;
import allocator.dispatch.fill.FillPlanner;
import allocator.dispatch.handlers.Growth;
import allocator.dispatch.handlers.InputHandlers;
import allocator.dispatch.handlers.Sequels;
import allocator.dispatch.handlers.TimerHandler;
import allocator.dispatch.learning.Forecast;
import allocator.dispatch.planning.DirectTrip;
import allocator.dispatch.planning.OpenQuestion;
import allocator.dispatch.planning.Planner;
import allocator.dispatch.planning.Reasons;
import allocator.dispatch.planning.RoundSolver;
import allocator.dispatch.routes.Chances;
import allocator.dispatch.routes.RoutePlanner;
import allocator.dispatch.settings.Settings;
import allocator.dispatch.state.Course;
import allocator.dispatch.state.Member;
import allocator.dispatch.state.ModeRules;
import allocator.dispatch.state.Queues;
import allocator.dispatch.state.SpecDiff;
import allocator.dispatch.state.View;
import allocator.dispatch.state.ZoneListener;
import allocator.dispatch.state.ZoneState;
import allocator.dispatch.state.ZoneStore;
import allocator.round.Reason;
import allocator.schedule.Timing;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The engine: one zone, as a deterministic function of its state, an event and the time.
 *
 * <p>A driver calls {@link #apply} for each input and {@link #advance} once {@link #nextDue} has
 * come. Times that it passes may go back; the zone's clock does not. To catch up on a backlog, a
 * driver uses {@link #applyHeld} and does not advance.
 *
 * <p>Invariants: a task is with at most as many workers as it asks readings of; every published
 * task is waiting, assigned or ended; a waiting task and the head of each queue have a timer, so
 * every task does end. Not thread-safe.
 */
public final class Zone {
  /**
   * Rises whenever the same inputs could give other decisions, as after any change to a solver. A
   * journal of another version is replayed from its record, and not decided again.
   */
  public static final int ENGINE_VERSION = 3;

  private final ZoneState state;
  private final ZoneListener listener;
  private final Queues queues;
  private final Reasons reasons;
  private final Planner fill;
  private final Planner routes;
  private final InputHandlers inputs;
  private final TimerHandler timers;

  /** Set in a copy of some entries, which cannot tell it from those. */
  @Nullable Double crowding;

  /** Makes an empty zone. */
  public Zone(String name, Settings settings, ZoneStore store, ZoneListener listener) {
    this(name, settings, Edition.CURRENT, RoundSolver.PLAIN, SpecDiff.NONE, store, listener);
  }

  /**
   * The same, with the rules of this edition, with its rounds going to this solver, and with
   * histories that say what each revision changed.
   */
  public Zone(
      String name,
      Settings settings,
      Edition edition,
      RoundSolver solver,
      SpecDiff diff,
      ZoneStore store,
      ZoneListener listener) {
    this.listener = listener;
    state = edition.state(name, settings.checked(), this::mode, diff, store, listener);
    queues = new Queues(state);
    reasons = edition.reasons(state);
    fill = new FillPlanner(state, queues, reasons, solver);
    routes = new RoutePlanner(state, queues, reasons, solver);
    inputs = edition.handlers(state, queues, this::planner);
    timers = new TimerHandler(state, queues, reasons);
  }

  /** Becomes the zone that stored these live entries. */
  public void restore(
      ZoneHead head,
      Collection<TaskEntry> liveTasks,
      Collection<WorkerEntry> knownWorkers,
      Collection<Lesson> lessons) {
    state.load(state.settings(), head, liveTasks, knownWorkers, lessons);
  }

  /** Runs what is due by {@code now}, then applies the input. */
  public Outcome apply(Input input, long now) {
    return apply(input, null, now);
  }

  /** The same for an input that a named person sent. The name only goes into histories. */
  public Outcome apply(Input input, @Nullable String by, long now) {
    advance(now);
    state.moveTo(now, false);
    Outcome outcome = state.chronicle.crediting(by, input, () -> inputs.handle(input, false));
    // A task may be too late, or a shift over, from the moment it arrives.
    timers.fireUntil(state.now());
    state.finish();
    return outcome;
  }

  /** Applies the input, but runs no round, extension or timer: the backlog may yet answer them. */
  public Outcome applyHeld(Input input, long now) {
    return applyHeld(input, null, now);
  }

  /** The same for an input that a named person sent. */
  public Outcome applyHeld(Input input, @Nullable String by, long now) {
    moveWithoutClosing(now);
    Outcome outcome = state.chronicle.crediting(by, input, () -> inputs.handle(input, true));
    state.finish();
    return outcome;
  }

  /** Runs the timers due by {@code now}, and one round if any is due, at the latest boundary. */
  public void advance(long now) {
    long time = Math.max(now, state.head().clock());
    if (nextDue() > time) {
      return;
    }
    long boundary = state.settings().lastClose(time);
    long before = state.head().clock();
    timers.fireUntil(boundary);
    boolean roundIsDue = state.head().roundDue() <= time;
    if (roundIsDue || state.publishDue(before) <= time) {
      long close =
          Math.max(
              Math.max(boundary, state.head().clock()),
              roundIsDue ? state.head().roundDue() : boundary);
      timers.fireUntil(close);
      state.moveTo(close, false);
      if (state.waiting.isEmpty()) {
        // What asked for the round has since been held back.
        state.dropRound();
      }
      if (!state.waiting.isEmpty() || !state.departures.isEmpty()) {
        Optional.ofNullable(planner().close()).ifPresent(listener::roundClosed);
        new Sequels(state, queues).run();
      }
    }
    timers.fireUntil(time);
    state.moveTo(time, false);
    state.finish();
  }

  /** Returns when {@link #advance} next has something to do, or {@link Timing#NEVER}. */
  public long nextDue() {
    return state.nextDue();
  }

  /** Takes new settings. They may place tasks that the old ones did not, so a round follows. */
  public void reconfigure(Settings settings, long now) {
    state.load(settings.checked(), state.head(), liveTasks(), workers(), lessons());
    moveWithoutClosing(now);
    if (!settings.waitsForReports()) {
      // Nothing times out now, so no one is expected to speak.
      workers().stream()
          .filter(WorkerEntry::isSilent)
          .forEach(worker -> state.put(worker.withSilentSince(Timing.NEVER)));
    }
    planner().takeOver();
    new Sequels(state, queues).run();
    state.online.toList().forEach(queues::watchHorizon);
    state.requestRound();
    state.touch();
    state.finish();
  }

  public Settings settings() {
    return state.settings();
  }

  /** Whether it holds nothing, not even an ended task, so that it can be dropped. */
  public boolean isEmpty() {
    return !state.exists();
  }

  /** Returns the time of the step under way, for its listener. */
  public long now() {
    return state.now();
  }

  public ZoneHead head() {
    return state.head();
  }

  /** Returns about how many bytes of heap it takes. */
  public long footprint() {
    return isEmpty() ? 0 : Footprint.ZONE + state.entryBytes();
  }

  /** Returns how much the input would add to that. */
  public long growthBy(Input input, long now) {
    return Growth.of(input, state, now);
  }

  public int waitingCount() {
    return state.waitingCount();
  }

  /** Returns how many of the waiting tasks have a tentative place. */
  public int tentativeCount() {
    return mode().plansAhead() ? state.waiting.size() - state.unplanned.size() : 0;
  }

  /** Stops are not counted. */
  public int assignedCount() {
    return state.assigned.size() - state.stopCount();
  }

  public int onlineCount() {
    return state.online.size();
  }

  /** Whether a task waits that is no visit of a site. */
  public boolean hasWaitingRequests() {
    return Stream.of(state.waiting, state.heldBack)
        .flatMap(View::stream)
        .anyMatch(task -> task.visit() == null);
  }

  public int siteCount() {
    return state.sites.size();
  }

  public int freshSiteCount(long now) {
    return (int) state.sites.stream().filter(site -> site.isFresh(now)).count();
  }

  /**
   * Returns the sites, the waiting and the assigned tasks, and the published stops, in no order.
   */
  public List<TaskEntry> liveTasks() {
    return Stream.of(state.sites, state.wholes, state.waiting, state.heldBack, state.assigned)
        .flatMap(View::stream)
        .filter(task -> task.reading() == 0)
        .toList();
  }

  /** Returns all its live entries. */
  public Excerpt excerpt() {
    return Excerpt.ofAll(state);
  }

  /** Returns the entries that a look-up of these tasks and workers needs. */
  public Excerpt excerpt(Collection<String> taskIds, Collection<String> workerIds, long now) {
    return Excerpt.of(state, taskIds, workerIds, now);
  }

  /** Returns the workers online or remembered, in no order. */
  public List<WorkerEntry> workers() {
    return state.members.stream().map(member -> member.entry()).toList();
  }

  /** Returns what it has learned of real times. */
  public List<Lesson> lessons() {
    return state.lessons.toList();
  }

  public @Nullable Lesson lesson(Lesson.Topic topic) {
    return state.lessons.get(topic);
  }

  public Forecast forecast() {
    return state.lessons.forecast();
  }

  /** Returns the chance that each of a known worker's tasks ends in time, by task id. */
  public Map<String, Double> chancesOf(String workerId, long now) {
    return Chances.of(
        state.member(workerId),
        state.settings(),
        crowding != null ? crowding : Chances.crowding(state),
        now);
  }

  public @Nullable TaskEntry task(String taskId, long now) {
    return state.lookUp(taskId, now);
  }

  /**
   * Returns the next ids that have ended, in order. {@link #task} says what has since become of
   * each.
   */
  public List<String> endedAfter(String taskId, int most) {
    return state.endedAfter(taskId, most);
  }

  public @Nullable WorkerEntry worker(String workerId) {
    Member member = state.members.get(workerId);
    return member == null ? null : member.entry();
  }

  /** Returns a known worker's unfinished tasks, in order. */
  public List<TaskEntry> queueOf(String workerId) {
    return state.member(workerId).queue.toList();
  }

  /** Returns a known worker's charge, and what lies ahead of it beside its tasks. */
  public StopOutlook stopsOf(String workerId, long now) {
    Member member = state.member(workerId);
    return member.entry().isOnline() && mode().plansAhead()
        ? StopOutlook.of(member, state.settings(), now)
        : StopOutlook.NONE;
  }

  /** Whether a known worker's running task is past its planned end, so that it gets nothing new. */
  public boolean isLate(String workerId, long now) {
    return state.isLate(state.member(workerId), now);
  }

  /** Returns when a known worker's first task times out, or {@link Timing#NEVER}. */
  public long timeOutOf(String workerId) {
    Member member = state.member(workerId);
    if (member.isFree() || member.isAtAStop() || !state.settings().waitsForReports()) {
      return Timing.NEVER;
    }
    return member.entry().isSilent()
        ? member.entry().silentSince() + state.settings().completionGrace().toMillis()
        : member.timeOut(state.settings());
  }

  /** Returns null unless the worker was asked to stay longer, and an answer is still wanted. */
  public @Nullable OpenQuestion openQuestionTo(String workerId, long now) {
    Member member = state.members.get(workerId);
    boolean awaitsAnswer =
        member != null
            && member.entry().isOnline()
            && member.shift().asked()
            && !member.hasPossibility();
    return awaitsAnswer ? planner().questionTo(requireNonNull(member), now) : null;
  }

  /** Whether a task waits outside the rounds. */
  public boolean isHeldBack(TaskEntry task) {
    return state.isHeldBack(task);
  }

  /**
   * Whether a task waits for a worker, and so has a reason. A site does not, nor what waits for its
   * predecessor, nor a visit that is held back.
   */
  public boolean needsWorker(TaskEntry task) {
    return task.waits()
        && !task.isSite()
        && task.awaited() == null
        && !(task.visit() != null && isHeldBack(task));
  }

  /** Returns why a waiting task waits, as the fleet is now. */
  public Reason whyWaiting(TaskEntry task, long now) {
    return reasons.of(task, now);
  }

  /** The same with no road measured, for a question about very many tasks. */
  public Reason roughlyWhyWaiting(TaskEntry task, long now) {
    return reasons.roughly(task, now);
  }

  /**
   * Whether a worker that has no reading of a waiting task could take it, if that had no other
   * work.
   */
  public boolean couldBeDone(TaskEntry task, long now) {
    return reasons.couldBeDone(task, now);
  }

  /** Returns how near any worker comes to a waiting task in routes mode, if one is eligible. */
  public @Nullable DirectTrip bestTrip(TaskEntry task, long now) {
    return reasons.bestTrip(task, now);
  }

  /** Returns a known worker's tentative route as it is timed now, by task id in order. */
  public Map<String, Slot> tentativeRoute(String workerId, long now) {
    Member member = state.member(workerId);
    return member.route.isEmpty()
        ? Map.of()
        : new Course(member, state.settings(), now).followRoute();
  }

  /** A close that would have published something stays due, though the clock moves past it. */
  private void moveWithoutClosing(long now) {
    long publishDue = state.publishDue(state.head().clock());
    state.moveTo(now, false);
    if (publishDue <= state.now()) {
      state.requestRoundAt(publishDue);
    }
  }

  private Planner planner() {
    return state.settings().plansRoutes() ? routes : fill;
  }

  private ModeRules mode() {
    return planner().mode();
  }
}
