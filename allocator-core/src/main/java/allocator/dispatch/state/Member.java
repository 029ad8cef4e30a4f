package allocator.dispatch.state;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.settings.Settings;
import allocator.round.Policy;
import allocator.round.Worker;
import allocator.schedule.Opening;
import allocator.schedule.Timing;
import org.jspecify.annotations.Nullable;

/** A worker in memory: its entry, and what follows from the other entries. */
public final class Member {
  public WorkerEntry entry;

  public final WorkQueue queue = new WorkQueue();

  @Nullable Timer shiftTimer;
  @Nullable Timer queueTimer;

  // Every round reads these of every worker, so they are copied out of the entry.
  public long until;
  public @Nullable Double possibility;
  public @Nullable Worker worker;
  boolean silent;

  /** The planned end of its first task, past which it may be late. */
  long firstEnd = Timing.NEVER;

  Member(WorkerEntry entry) {
    this.entry = entry;
  }

  void update(WorkerEntry next) {
    Shift shift = next.shift();
    if (shift != null) {
      worker = shift.online().worker();
      until = shift.until();
      possibility = shift.possibility();
    }
    silent = next.isSilent();
    entry = next;
  }

  public Shift shift() {
    return entry.lastShift();
  }

  /**
   * Returns its time after its queue, or null if it can start nothing in a round that closes now.
   *
   * @param asIfWilling whether to count extensions whatever its possibility
   */
  public @Nullable Opening opening(long now, Settings settings, boolean asIfWilling) {
    long start = queue.freeFrom(now);
    int idle = Timing.secondsBetween(start, until);
    if (idle == 0 || !settings.isWithinHorizon(start, now)) {
      return null;
    }
    Worker who = requireNonNull(worker);
    Policy policy = settings.policy();
    return new Opening(
        who,
        start,
        idle,
        asIfWilling || policy.isWilling(possibility) ? policy.longestExtension(who, idle) : 0);
  }

  /** Returns it as a worker of a round that closes now. It must have an opening. */
  public Worker inRound(long now) {
    long start = queue.freeFrom(now);
    // An overdue task still makes a queue, which Q1 must not count as empty.
    return shift().from(start, queue.isEmpty() ? 0 : start > now ? start - now : -1);
  }
}
