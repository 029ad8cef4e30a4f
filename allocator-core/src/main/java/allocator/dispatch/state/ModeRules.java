package allocator.dispatch.state;

import allocator.dispatch.entry.Shift;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import org.jspecify.annotations.Nullable;

/**
 * What the life of tasks and shifts asks of a zone's mode. Nothing that both modes share knows
 * which it is.
 */
public interface ModeRules {
  /** Whether a task waits outside the rounds, as until its earliest start. */
  boolean holdsBack(TaskEntry task);

  /** Returns the priority with which a task enters a round now. */
  int priorityOf(TaskEntry task);

  /** Returns the time before which no round may give the worker anything. */
  long plansFrom(Member member);

  /** Whether a waiting task can have a tentative place. */
  boolean plansAhead();

  /** Whether workers go from where they are to their tasks. */
  boolean countsTravel();

  /** Returns a worker's entry once an online of this time has updated its shift. */
  WorkerEntry updated(WorkerEntry known, Shift shift, long time);

  /** Stores a worker's entry after a status, and then runs what follows from its pause. */
  void storeStatus(Member member, WorkerEntry after, Runnable delay);

  /**
   * Stores a task that leaves its worker's queue, and then starts the next. Returns whether that
   * calls for a round.
   */
  boolean storeOffQueue(
      Member member, TaskEntry old, TaskEntry next, long time, Runnable startNext);

  /** Hears a completion that counts, before its task ends. */
  default void reported(Member member, TaskEntry task, long time, @Nullable Long startedAt) {}

  /** Hears that a worker is called off a task that it may have set off for. */
  default void calledOff(Member member, TaskEntry task, long time) {}

  /** Looks again at a worker whose running task has not been reported. */
  default void review(Member member) {}

  /** Acts for a worker whose next stop can wait no longer. */
  default void stopIsDue(Member member) {}

  /** Hears that an update has replaced this shift, once the tasks that it broke are revoked. */
  default void shiftUpdated(Member member, Shift before) {}

  /** Hears that a worker has finished a task that it no longer held. */
  default void finishedLostTask(Member member, TaskEntry task, long time) {}

  /** Hears that a worker's time, place or route has changed. */
  default void workerChanged(Member member) {}

  /** Runs after an input or a timer has made all its own revocations. */
  default void mend() {}
}
