package allocator.dispatch.event;

import allocator.round.InvalidValueException;
import allocator.round.Limits;
import java.time.Instant;

/**
 * A rest that a worker must get within a window. Each is valid once constructed.
 *
 * @param durationSeconds how long it lasts
 * @param notBefore its earliest start
 * @param deadline when it must be over
 */
public record Break(int durationSeconds, long notBefore, long deadline) {
  /** The most breaks in one shift. */
  public static final int MOST = 8;

  public Break {
    Limits.seconds("a break's durationSeconds", durationSeconds);
    Instants.check("a break's notBefore", notBefore);
    Instants.check("a break's deadline", deadline);
    if (deadline < notBefore) {
      throw new InvalidValueException(
          "a break's deadline",
          Instant.ofEpochMilli(deadline),
          "a time after its notBefore, which is "
              + Instant.ofEpochMilli(notBefore)
              + "; swap the two, or move one");
    }
    if (deadline - notBefore < 1000L * durationSeconds) {
      throw new InvalidValueException(
          "a break's durationSeconds",
          durationSeconds,
          "no more than its window, from "
              + Instant.ofEpochMilli(notBefore)
              + " to "
              + Instant.ofEpochMilli(deadline)
              + "; shorten the break, or move its deadline, which is when it must be over");
    }
  }

  public long millis() {
    return 1000L * durationSeconds;
  }

  public long lastStart() {
    return deadline - millis();
  }

  public boolean overlaps(Break other) {
    return notBefore < other.deadline && other.notBefore < deadline;
  }

  Break shiftedBy(long millis) {
    return new Break(durationSeconds, notBefore + millis, deadline + millis);
  }

  @Override
  public String toString() {
    return durationSeconds
        + " s between "
        + Instant.ofEpochMilli(notBefore)
        + " and "
        + Instant.ofEpochMilli(deadline);
  }
}
