package allocator.dispatch.learning;

import allocator.dispatch.entry.Lesson;
import allocator.dispatch.entry.Tally;
import org.jspecify.annotations.Nullable;

/** The two parts of a task's time. */
public enum Part {
  WORK(0.4),
  WAY(0.3);

  /** The samples that the stated time counts for, before there are any. */
  private static final double STATED_WEIGHT = 2;

  /** The broad spread that is taken until there are samples, in logarithms. */
  private final double firstDeviation;

  Part(double firstDeviation) {
    this.firstDeviation = firstDeviation;
  }

  /** Returns this part's tally in a lesson, or the one to start from. */
  public Tally in(Lesson.Kind kind, @Nullable Lesson lesson) {
    if (lesson != null) {
      return this == WORK ? lesson.work() : lesson.way();
    }
    double variance = firstDeviation * firstDeviation;
    return kind == Lesson.Kind.ZONE
        ? new Tally(0, STATED_WEIGHT, -variance / 2, variance, 0)
        : Tally.NONE;
  }
}
