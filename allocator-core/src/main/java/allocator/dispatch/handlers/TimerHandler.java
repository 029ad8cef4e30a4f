package allocator.dispatch.handlers;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.entry.Readings;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.Revocation;
import allocator.dispatch.planning.Reasons;
import allocator.dispatch.state.Member;
import allocator.dispatch.state.Queues;
import allocator.dispatch.state.Timer;
import allocator.dispatch.state.ZoneState;
import allocator.round.Reason;
import java.util.List;

/** What happens when a due time comes. */
public final class TimerHandler {
  /** Firing a timer removes or moves it, so one that comes up this often in a row never will. */
  private static final int MOST_REPEATS = 100;

  private final ZoneState state;
  private final Queues queues;
  private final Reasons reasons;
  private final Silence silence;
  private final Sequels sequels;

  public TimerHandler(ZoneState state, Queues queues, Reasons reasons) {
    this.state = state;
    this.queues = queues;
    this.reasons = reasons;
    silence = new Silence(state, queues);
    sequels = new Sequels(state, queues);
  }

  /** Fires the timers due by then, each at its own time. */
  public void fireUntil(long time) {
    Timer last = null;
    int repeats = 0;
    while (!state.timers.isEmpty() && state.timers.first().due() <= time) {
      Timer timer = state.timers.first();
      repeats = timer.equals(last) ? repeats + 1 : 0;
      last = timer;
      if (repeats > MOST_REPEATS) {
        throw new IllegalStateException(
            "the timer " + timer.kind() + " of '" + timer.key().id + "' stays due");
      }
      // A visit's timer may come from the round of this very instant, which took its place away.
      boolean ofVisit =
          timer.kind() == Timer.Kind.VISIT_DUE || timer.kind() == Timer.Kind.VISIT_LAPSES;
      state.moveTo(timer.due(), !ofVisit);
      switch (timer.kind()) {
        case TASK_END -> endPlannedTime(requireNonNull(state.assigned.get(timer.key())));
        case TASK_EXPIRY -> expire(requireNonNull(state.livePart(timer.key())));
        case SITE_END ->
            queues.end(
                requireNonNull(state.sites.get(timer.key().id)),
                TaskEntry.Status.COMPLETED,
                null,
                state.now());
        case TASK_OPENS -> open(requireNonNull(state.heldBack.get(timer.key())));
        case VISIT_DUE -> fallDue(requireNonNull(state.waiting.get(timer.key())));
        case VISIT_LAPSES ->
            queues.cancel(requireNonNull(state.liveTask(timer.key().id)), TaskEntry::waits);
        case LATE -> review(state.member(timer.key().id));
        case DEPARTURE -> throw new IllegalStateException("only a close acts on a departure");
        case SILENCE -> silence.giveUpOn(state.member(timer.key().id));
        case HORIZON -> queues.watchHorizon(state.member(timer.key().id));
        case STOP -> state.mode().stopIsDue(state.member(timer.key().id));
        case SHIFT_END -> endShift(state.member(timer.key().id));
        case FORGET_WORKER -> state.forget(state.member(timer.key().id));
      }
      sequels.run();
    }
  }

  private void endPlannedTime(TaskEntry task) {
    if (state.settings().waitsForReports() && !task.isStop()) {
      silence.timeOut(task);
    } else {
      queues.assumeComplete(task);
    }
  }

  private void review(Member member) {
    if (!member.isAtAStop()) {
      state.mode().review(member);
      return;
    }
    queues.release(member);
    if (member.timeOut(state.settings()) <= state.now()) {
      queues.revokeTasks(member, Revocation.DELAYED);
    }
  }

  private void expire(TaskEntry task) {
    Reason reason = reasons.atExpiry(task);
    queues.expire(withReadingsDueToo(task), reason);
  }

  private void open(TaskEntry task) {
    state.putReadings(
        withReadingsDueToo(task).stream()
            .map(part -> part.withWaitingSince(part.opensAt()))
            .toList());
    state.requestRound();
  }

  private void fallDue(TaskEntry visit) {
    state.put(visit.waiting(null).withWaitingSince(state.now()));
    state.requestRound();
  }

  /** Readings that have waited equally long are due together, and one write serves them all. */
  private List<TaskEntry> withReadingsDueToo(TaskEntry task) {
    return task.reading() == 0
        ? List.of(task)
        : Readings.parts(requireNonNull(state.liveTask(task.id()))).stream()
            .filter(part -> part.waits() && part.waitingSince() == task.waitingSince())
            .toList();
  }

  private void endShift(Member member) {
    queues.release(member);
    state.put(member, member.shift().ended(state.now(), false));
  }
}
