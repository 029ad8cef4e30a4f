package allocator.dispatch.settings;

import java.util.EnumSet;
import java.util.Set;

/**
 * The rules of release 1 that have since been corrected. Its journals record only inputs and plans,
 * so their replay needs these switched on. Later journals record what happened, so this list holds
 * only rules of release 1.
 */
public enum OldRule {
  /** Time freed in the middle of a queue is offered to no one. */
  HOLES_STAY_EMPTY,
  /** A late worker gets more work, and each task times out by its planned end. */
  LATENESS_IS_IGNORED,
  /** A time-out says nothing about its worker. */
  SILENCE_IS_IGNORED,
  /** An update revokes what ends even a millisecond past the shift. */
  UPDATES_HAVE_NO_SLACK,
  /** An update revokes work that has started, if it is now out of reach. */
  STARTED_WORK_MUST_STAY_IN_REACH,
  /** With completion assumed, a decline dated after the planned end is ignored. */
  LATE_DECLINES_ARE_IGNORED,
  /** An offline that found no shift also cancels an online of the same instant. */
  OFFLINE_BEATS_ONLINE_OF_ITS_INSTANT,
  /** The time to live runs on while a task is assigned. */
  TIME_TO_LIVE_COUNTS_FROM_PUBLISH,
  /** A task that timed out expires as any other does, and no completion counts after that. */
  TIMED_OUT_TASKS_EXPIRE_EARLY,
  /** An assignment names neither its task's place nor its sensors. */
  ASSIGNMENTS_ARE_BARE,
  /** The time of a cancel is not kept. */
  CANCELS_ARE_UNDATED,
  /** A task keeps no history, so its reason tells only of its last round. */
  TASKS_HAVE_NO_HISTORY;

  /** Returns those under which this version of the engine ran. */
  public static Set<OldRule> of(int engineVersion) {
    return engineVersion == 1 ? EnumSet.allOf(OldRule.class) : EnumSet.noneOf(OldRule.class);
  }
}
