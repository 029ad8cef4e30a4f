package allocator.dispatch.event;

import allocator.round.Reason;
import allocator.schedule.StopKind;
import org.jspecify.annotations.Nullable;

/** A decision that subscribers act on. */
public sealed interface Output {
  Stamp stamp();

  /** Whether it says that it is about a stop, and no task. */
  default boolean isOfStop() {
    return (this instanceof TaskAssigned assigned && assigned.stop() != null)
        || (this instanceof AssignmentRevoked revoked && revoked.ofStop());
  }

  /**
   * Whether this is the second half of a <i>renewal</i>, and that decision its first. A renewal
   * revokes an assignment and makes it again, only to tell its worker a new payload. The answer is
   * exact within one step.
   */
  default boolean renews(@Nullable Output previous) {
    return this instanceof TaskAssigned assigned
        && previous instanceof AssignmentRevoked revoked
        && revoked.reason() == Revocation.REVISED
        && revoked.taskId().equals(assigned.taskId())
        && revoked.workerId().equals(assigned.slot().workerId())
        && revoked.stamp().next().equals(stamp());
  }

  /**
   * Where and when a decision was made.
   *
   * @param zone its zone
   * @param time the zone's clock
   * @param sequence its place among the zone's decisions of that millisecond
   * @param round the zone's latest round
   */
  record Stamp(String zone, long time, int sequence, long round) {
    /** Returns an id that is unique, and the same in every replay. */
    public String eventId() {
      return zone + ":" + time + ":" + sequence;
    }

    private Stamp next() {
      return new Stamp(zone, time, sequence + 1, round);
    }
  }

  /**
   * The task is with the slot's worker. If it {@link #renews} an assignment, the slot may have
   * begun, or even be over.
   *
   * @param stamp where and when
   * @param task the task as it then was
   * @param slot its worker and its time
   * @param waitMillis how long it will have waited; for metrics, and not on the wire
   * @param seriesId the site that it is a visit of, if any
   * @param stop set if it is no task, but a stop of the zone's making
   */
  record TaskAssigned(
      Stamp stamp,
      TaskSpec task,
      Slot slot,
      long waitMillis,
      @Nullable String seriesId,
      @Nullable StopKind stop)
      implements Output {
    public String taskId() {
      return task.id();
    }
  }

  /** Asks the worker whether it can stay longer. */
  record PossibilityRequested(Stamp stamp, String workerId, int idleSeconds) implements Output {}

  /** The worker must drop the task, or the stop. The wire leaves it to the id to say which. */
  record AssignmentRevoked(
      Stamp stamp, String taskId, String workerId, Revocation reason, boolean ofStop)
      implements Output {
    /** Makes one of a task. */
    public AssignmentRevoked(Stamp stamp, String taskId, String workerId, Revocation reason) {
      this(stamp, taskId, workerId, reason, false);
    }
  }

  /** The task ended while it waited. It has no reason if it ended with its predecessor. */
  record TaskExpired(Stamp stamp, String taskId, @Nullable Reason reason) implements Output {}
}
