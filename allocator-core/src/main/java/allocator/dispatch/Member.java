package allocator.dispatch;

import allocator.round.Reach;
import allocator.round.Worker;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A worker in memory: its entry, and what follows from the other entries. */
final class Member {
  WorkerEntry entry;

  /** The ids of its unfinished tasks, by planned end. No two end together. */
  final NavigableMap<Long, String> queue = new TreeMap<>();

  /** The last planned end in the queue, kept beside it because every round reads it. */
  long queueEnd = Long.MIN_VALUE;

  @Nullable Timer timer;

  // Every round reads these of every worker, so they are copied out of the entry.
  long until;
  @Nullable Double possibility;
  @Nullable Reach reach;

  Member(WorkerEntry entry) {
    this.entry = entry;
  }

  void update(WorkerEntry next) {
    Shift shift = next.shift();
    if (shift != null) {
      if (reach == null || !reach.worker().equals(shift.online().worker())) {
        reach = new Reach(shift.online().worker());
      }
      until = shift.until();
      possibility = shift.possibility();
    }
    entry = next;
  }

  Shift shift() {
    return entry.lastShift();
  }

  long freeFrom(long now) {
    return Math.max(now, queueEnd);
  }

  /** Returns it as a worker of a round that closes now, or null if it can start nothing. */
  @Nullable Worker inRound(long now, Settings settings) {
    long start = freeFrom(now);
    if (shift().secondsLeft(start) == 0 || !settings.isWithinHorizon(start, now)) {
      return null;
    }
    // An overdue task still makes a queue, which Q1 must not count as empty.
    return shift().from(start, queue.isEmpty() ? 0 : start > now ? start - now : -1);
  }
}
