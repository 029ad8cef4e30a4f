package allocator.streams.pacing;

import allocator.schedule.Timing;
import allocator.streams.backlog.Backlog;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.streams.processor.api.ProcessingContext;

/**
 * The rhythm of one stream thread. It notices the thread's stalls, lets an idle thread sleep until
 * its next alarm, and asks for commits sooner while the thread keeps up. A periodic punctuation
 * could do these, but each ends in a commit, which costs an idle service CPU and disk.
 */
public final class Pulse {
  private static final long LONGEST_SLEEP_MILLIS = 500;

  /** Streams commits only between polls, so they stay short for this long after any work. */
  private static final long AWAKE_MILLIS = 150;

  /** A thread is busy if so many polls between two commits brought records. */
  private static final int BUSY_POLLS = 2;

  /** Time enough to read and apply what has come since the last commit. */
  private static final long BEFORE_A_COMMIT_MILLIS = 4;

  private static final ThreadLocal<Pulse> OF_THREAD = ThreadLocal.withInitial(Pulse::new);

  /** What runs on the thread. */
  public interface Sleeper {
    /** Called at each poll. Returns when it next needs a punctuation. */
    long wake(long now);
  }

  public final Set<Sleeper> sleepers = new CopyOnWriteArraySet<>();

  /** One for each task of the thread. Streams commits them all if one that has work asks. */
  public final Set<ProcessingContext> tasks = new CopyOnWriteArraySet<>();

  private volatile long lastBeat;
  private final AtomicLong stalls = new AtomicLong();
  private long lastWork;
  private long nextCommit;
  private int fruitfulPolls;
  private boolean drained;
  private boolean busy;

  public static Pulse ofThread() {
    return OF_THREAD.get();
  }

  /**
   * Notes what a poll of the main consumer brought, and asks for a commit if the thread keeps up.
   */
  public void polled(int records, int most, int commitMillis) {
    long now = System.currentTimeMillis();
    if (records > 0) {
      work(now);
      fruitfulPolls++;
    }
    // Large records fill a fetch long before they fill a poll.
    drained = records < most / 10;
    if (records < most && now >= nextCommit) {
      busy = fruitfulPolls >= BUSY_POLLS;
      fruitfulPolls = 0;
      nextCommit = Timing.roundUp(now + 1, Math.max(1, commitMillis));
      tasks.forEach(ProcessingContext::commit);
    }
  }

  /** Notes work that a commit must follow. */
  public void work(long now) {
    beat(now);
    lastWork = now;
  }

  public long stalls() {
    return stalls.get();
  }

  /** Whether the thread is stuck right now, as on a registry that is away. */
  public boolean hasStopped() {
    return System.currentTimeMillis() - lastBeat >= 2 * Backlog.STALL_MILLIS;
  }

  private void beat(long now) {
    if (now != lastBeat) {
      if (now - lastBeat > Backlog.STALL_MILLIS) {
        stalls.incrementAndGet();
      }
      lastBeat = now;
    }
  }

  /** Lets a busy thread rest, and returns how long the next poll of the main consumer may wait. */
  public Duration pause(Duration usual, boolean maySleep) {
    long now = System.currentTimeMillis();
    beat(now);
    long until =
        maySleep && now - lastWork > AWAKE_MILLIS
            ? now + LONGEST_SLEEP_MILLIS
            : Math.min(now + usual.toMillis(), nextCommit);
    for (Sleeper sleeper : sleepers) {
      until = Math.min(until, sleeper.wake(now));
    }
    if (usual.isZero()) {
      return usual;
    }
    long nap = Math.min(until, nextCommit) - BEFORE_A_COMMIT_MILLIS - now;
    if (busy && drained && nap > 0) {
      // Nothing shows before the commit, and records cost less together than one by one.
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(nap));
    }
    return Duration.ofMillis(Math.max(1, until - System.currentTimeMillis()));
  }
}
