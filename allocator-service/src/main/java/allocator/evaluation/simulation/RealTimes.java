package allocator.evaluation.simulation;

import allocator.dispatch.event.TaskSpec;
import allocator.round.Limits;

/**
 * What ways and work take in a simulation, as multiples of their stated times. Each depends on its
 * task and its worker alone, so that two policies meet the same day.
 */
public interface RealTimes {
  RealTimes STATED = noise(0, 0);

  double work(String zone, TaskSpec task, String workerId);

  double way(String zone, String taskId, String workerId, long setOff);

  /** Each differs from the stated time by up to this share of it, either way. */
  static RealTimes noise(long seed, double share) {
    Limits.fraction("noise", share);
    Draws draws = new Draws(seed);
    return new RealTimes() {
      @Override
      public double work(String zone, TaskSpec task, String workerId) {
        return 1 + share * (2 * draws.uniform("work", zone, task.id()) - 1);
      }

      @Override
      public double way(String zone, String taskId, String workerId, long setOff) {
        return 1 + share * (2 * draws.uniform("way", zone, taskId) - 1);
      }
    };
  }
}
