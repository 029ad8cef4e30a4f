package allocator.dispatch.event;

import allocator.round.InvalidValueException;
import allocator.round.Limits;
import org.jspecify.annotations.Nullable;

/**
 * The task that another comes after, its <i>predecessor</i>.
 *
 * @param taskId a task of the same zone
 * @param gapSeconds the least time from that one's end to the other's start
 */
public record After(String taskId, int gapSeconds) {
  public After {
    Limits.id("after", taskId);
    if (gapSeconds < 0 || gapSeconds > Limits.MAX_SECONDS) {
      throw new InvalidValueException(
          "afterSeconds",
          gapSeconds,
          "whole seconds from 0 to " + Limits.MAX_SECONDS + " (7 days)");
    }
  }

  /** Returns what the two fields of an event say, or null if neither is set. */
  public static @Nullable After of(@Nullable String taskId, int gapSeconds) {
    if (taskId == null && gapSeconds != 0) {
      throw new InvalidValueException(
          "afterSeconds", "given with no after", "the task to wait for in after, or neither");
    }
    return taskId == null ? null : new After(taskId, gapSeconds);
  }

  public long gapMillis() {
    return 1000L * gapSeconds;
  }

  @Override
  public String toString() {
    return "after '" + taskId + "'" + (gapSeconds == 0 ? "" : ", afterSeconds " + gapSeconds);
  }
}
