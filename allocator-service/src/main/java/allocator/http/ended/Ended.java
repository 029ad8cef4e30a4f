package allocator.http.ended;

import java.util.Locale;

/** How a task ended, as a dispatcher counts it. */
public enum Ended {
  DONE,
  /** Completed after its deadline. */
  LATE,
  EXPIRED,
  CANCELLED;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
