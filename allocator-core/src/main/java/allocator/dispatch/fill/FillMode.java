package allocator.dispatch.fill;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.entry.Shift;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.event.Slot;
import allocator.dispatch.state.Member;
import allocator.dispatch.state.ModeRules;
import allocator.dispatch.state.Queues;
import allocator.dispatch.state.ZoneState;
import allocator.round.Phase;

/** In fill mode no one travels, and a task or a shift is in no round until its time has come. */
record FillMode(ZoneState state, Queues queues) implements ModeRules {
  /** Appends a waiting task to the worker's queue. */
  void assign(TaskEntry task, Member member, Phase phase) {
    assign(task, member, phase, member.queue.freeFrom(state.now()));
  }

  /** Gives it a start at which the worker is free for long enough. */
  void assign(TaskEntry task, Member member, Phase phase, long start) {
    queues.assign(task, new Slot(member.id(), phase, start, start + task.spec().durationMillis()));
    // A round places one reading of each task.
    if (task.reading() > 0 && requireNonNull(state.task(task.id())).waits()) {
      state.requestRound();
    }
  }

  @Override
  public boolean holdsBack(TaskEntry task) {
    return task.waits() && (task.waitingSince() < task.opensAt() || task.visit() != null);
  }

  @Override
  public int priorityOf(TaskEntry task) {
    return task.agedPriority(state.now(), state.settings());
  }

  @Override
  public long plansFrom(Member member) {
    return member.readyAt();
  }

  @Override
  public boolean plansAhead() {
    return false;
  }

  @Override
  public boolean countsTravel() {
    return false;
  }

  @Override
  public WorkerEntry updated(WorkerEntry known, Shift shift, long time) {
    return known.withShift(shift.withLastStop(null));
  }

  @Override
  public void storeStatus(Member member, WorkerEntry after, Runnable delay) {
    state.put(after);
    delay.run();
  }

  @Override
  public boolean storeOffQueue(
      Member member, TaskEntry old, TaskEntry next, long time, Runnable startNext) {
    long wasFreeFrom = member.queue.freeFrom(state.now());
    state.put(next);
    startNext.run();
    return member.queue.freeFrom(state.now()) < wasFreeFrom;
  }
}
