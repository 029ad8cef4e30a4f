package allocator.streams.pacing;

import static java.util.Objects.requireNonNull;

import allocator.files.text.Durations;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.apache.commons.lang3.concurrent.BasicThreadFactory;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.kafka.common.errors.InterruptException;

/**
 * Notices a step of the engine that will never end. It counts CPU time, so that a frozen process or
 * a busy machine is not taken for one. A solver reports to no one while it runs, so it runs on a
 * thread that can be left behind.
 */
public final class StepTimer {
  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();
  private static final ExecutorService SOLVERS =
      Executors.newCachedThreadPool(
          BasicThreadFactory.builder().namingPattern("solver-%d").daemon(true).build());
  private static final long LOOK_EVERY_MILLIS = 100;

  private final Duration most;
  private long firstLook = -1;

  /**
   * Makes the timer of one step, which may take so much CPU time on its own thread, and again in a
   * solve.
   */
  public StepTimer(Duration most) {
    this.most = most;
  }

  /** Throws if the calling thread has used up the time since it first asked. */
  public void check() {
    long used = THREADS.getCurrentThreadCpuTime();
    firstLook = firstLook < 0 ? used : firstLook;
    requireWithin(used - firstLook);
  }

  /** Returns the solver's result, or throws what it threw, or gives up on it. */
  public <T> T solve(Supplier<T> solver) {
    AtomicLong thread = new AtomicLong();
    Future<T> result =
        SOLVERS.submit(
            () -> {
              thread.set(Thread.currentThread().getId());
              return solver.get();
            });
    for (long start = -1; ; ) {
      try {
        return result.get(LOOK_EVERY_MILLIS, TimeUnit.MILLISECONDS);
      } catch (TimeoutException e) {
        long used = thread.get() == 0 ? -1 : THREADS.getThreadCpuTime(thread.get());
        start = start < 0 ? used : start;
        requireWithin(used - start, result);
      } catch (ExecutionException e) {
        throw ExceptionUtils.asRuntimeException(requireNonNull(e.getCause()));
      } catch (InterruptedException e) {
        throw new InterruptException(e);
      }
    }
  }

  private void requireWithin(long nanos, Future<?>... abandoned) {
    if (nanos > most.toNanos()) {
      Arrays.stream(abandoned).forEach(solve -> solve.cancel(true));
      throw new IllegalStateException(
          "it was still running after " + Durations.format(most) + " of CPU time");
    }
  }
}
