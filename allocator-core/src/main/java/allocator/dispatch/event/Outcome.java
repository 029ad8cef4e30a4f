package allocator.dispatch.event;

/** What became of an input. */
public sealed interface Outcome permits Outcome.Applied, Outcome.Ignored, Rejection {
  Outcome APPLIED = new Applied();

  /** Runs a step that takes no input, and so cannot be refused. */
  static Outcome after(Runnable step) {
    step.run();
    return APPLIED;
  }

  /** It changed the zone. */
  record Applied() implements Outcome {}

  /** It was sound but came to nothing, for this cause. */
  enum Ignored implements Outcome {
    /** The zone had already taken the same event. */
    REPEAT,
    /** The zone knows something newer of its worker. */
    OUTDATED,
    /** Its task had ended in another way. */
    TASK_ENDED,
    /** Its position cannot be believed. */
    IMPLAUSIBLE
  }
}
