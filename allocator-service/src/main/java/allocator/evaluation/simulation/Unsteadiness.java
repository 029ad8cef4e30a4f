package allocator.evaluation.simulation;

import allocator.dispatch.event.TaskSpec;
import allocator.round.InvalidValueException;
import allocator.schedule.Pace;

/**
 * How a simulated day differs from the stated times, or from the times that were seen.
 *
 * @param work of each task's work
 * @param way of each way
 * @param workerSpread how much workers differ from each other, in both
 */
public record Unsteadiness(Pace work, Pace way, double workerSpread) {
  public static final Unsteadiness NONE = new Unsteadiness(Pace.STATED, Pace.STATED, 0);

  public Unsteadiness {
    require("--work-bias", work.factor(), 0.1, 10, "such as 1.25 for a quarter longer than stated");
    require(
        "--travel-bias", way.factor(), 0.1, 10, "such as 1.25 for a quarter longer than stated");
    require("--work-spread", work.spread(), 0, 3, "such as 0.3 for a standard deviation of 30%");
    require("--travel-spread", way.spread(), 0, 3, "such as 0.3 for a standard deviation of 30%");
    require("--worker-spread", workerSpread, 0, 3, "such as 0.15 for a standard deviation of 15%");
  }

  private static void require(String option, double value, double least, int most, String example) {
    if (!(value >= least && value <= most)) {
      throw new InvalidValueException(
          option,
          value,
          "a number from " + (least == 0 ? "0" : least) + " to " + most + ", " + example);
    }
  }

  /** Whether another seed gives another day. */
  public boolean isRandom() {
    return work.spread() + way.spread() + workerSpread > 0;
  }

  /** Returns those times, changed in this way. */
  public RealTimes over(RealTimes base, long seed) {
    Draws draws = new Draws(seed);
    Pace workers = new Pace(1, workerSpread);
    return new RealTimes() {
      @Override
      public double work(String zone, TaskSpec task, String workerId) {
        return base.work(zone, task, workerId)
            * draws.factor(work, "work", zone, task.id())
            * draws.factor(workers, "hands", zone, workerId);
      }

      @Override
      public double way(String zone, String taskId, String workerId, long setOff) {
        return base.way(zone, taskId, workerId, setOff)
            * draws.factor(way, "way", zone, taskId)
            * draws.factor(workers, "legs", zone, workerId);
      }
    };
  }

  String inWords() {
    return String.format(
        "%s for work (spread %s) and %s for ways (spread %s)%s",
        work.factor(),
        work.spread(),
        way.factor(),
        way.spread(),
        workerSpread > 0 ? ", with a spread of " + workerSpread + " between workers" : "");
  }
}
