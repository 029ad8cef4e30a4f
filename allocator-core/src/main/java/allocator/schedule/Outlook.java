package allocator.schedule;

import java.util.Map;

/**
 * What a round of a stream knows of real times, beside its {@code Round}. That round has each task
 * at the quickest that any of its workers could do it, so a search that prunes by it loses nothing.
 *
 * @param margins those of the zone's level
 * @param tasks by their ids in the round
 * @param workers by their ids in the round
 */
public record Outlook(Margins margins, Map<String, Job> tasks, Map<String, Hand> workers) {
  /**
   * A task.
   *
   * @param statedSeconds its stated duration
   * @param pace that of its kind of work
   * @param deadline in seconds from the round's start
   */
  public record Job(int statedSeconds, Pace pace, int deadline) {}

  /**
   * A worker. The round has its expected speed.
   *
   * @param work how it changes the pace of any work
   * @param waySpread the spread of its ways
   * @param variance that of the time at which it is free
   */
  public record Hand(Pace work, double waySpread, double variance) {}
}
