package allocator.benchmarks.live;

import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.util.HashMap;
import java.util.Map;

/** The CPU time of one process's stream threads, with that of the solves that they wait for. */
final class StreamClock {
  private final ThreadMXBean threads;

  /**
   * The last reading of each thread, since an idle solver thread ends and takes its time with it.
   */
  private final Map<Long, Long> nanos = new HashMap<>();

  StreamClock(ThreadMXBean threads) {
    this.threads = threads;
  }

  /**
   * A solver thread ends after a minute's rest, so nothing is missed if this is read more often.
   */
  synchronized double micros() {
    for (ThreadInfo thread : threads.getThreadInfo(threads.getAllThreadIds())) {
      if (thread != null && thread.getThreadName().matches(".*-StreamThread-\\d+|solver-\\d+")) {
        long id = thread.getThreadId();
        nanos.merge(id, Math.max(0, threads.getThreadCpuTime(id)), Math::max);
      }
    }
    return (double) nanos.values().stream().mapToLong(Long::longValue).sum() / 1000;
  }
}
