package allocator.round;

import java.util.Locale;

/** The model under which a round is solved. */
public enum Mode {
  /** Workers are filled with tasks, and travel is no part of it. It seeks busy workers. */
  FILL,
  /** Workers travel from task to task. It seeks the highest value served. */
  ROUTES;

  /** Returns the name that the command line uses. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
