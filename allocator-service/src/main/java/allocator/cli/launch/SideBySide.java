package allocator.cli.launch;

import static java.util.Objects.requireNonNull;

import allocator.cli.console.Terminal;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.apache.commons.lang3.concurrent.BasicThreadFactory;
import org.apache.commons.lang3.exception.ExceptionUtils;

/**
 * Runs jobs on every core that the heap has room for. What they print and hand in comes in their
 * own order, as if they had run one after another.
 */
public final class SideBySide {
  private static final double SHARE_OF_HEAP = 0.6;

  /** One job. It may be run a second time, alone, if the heap runs out. */
  public interface Job {
    /** What goes to the terminal or the executor waits until all earlier jobs have ended. */
    void run(Terminal terminal, Executor inOrder);
  }

  private final Terminal terminal;
  private final int threads;
  private volatile boolean stopped;

  /** Takes about how many bytes of heap one job needs. */
  public SideBySide(Terminal terminal, long bytesForEach) {
    this(
        terminal,
        bytesForEach,
        Runtime.getRuntime().availableProcessors(),
        Runtime.getRuntime().maxMemory());
  }

  SideBySide(Terminal terminal, long bytesForEach, int cores, long heap) {
    this.terminal = terminal;
    threads = (int) Math.min(cores, SHARE_OF_HEAP * (double) heap / (double) bytesForEach);
  }

  /** Throws what the earliest job that fails has thrown. */
  public void run(List<Job> jobs) {
    int done = threads > 1 && jobs.size() > 1 ? runTogether(jobs) : 0;
    jobs.subList(done, jobs.size()).forEach(job -> job.run(terminal, Runnable::run));
  }

  /** Returns how many have ended, which is all unless the heap ran out. */
  private int runTogether(List<Job> jobs) {
    ExecutorService pool =
        Executors.newFixedThreadPool(
            threads, BasicThreadFactory.builder().namingPattern("run-%d").daemon(true).build());
    List<Turn> turns = jobs.stream().map(job -> new Turn(job, pool)).toList();
    try {
      for (int i = 0; i < turns.size(); i++) {
        if (!turns.get(i).take()) {
          // The others must have let go of their heap.
          turns.forEach(turn -> turn.ended.exceptionally(failure -> false).join());
          return i;
        }
      }
      return turns.size();
    } catch (CompletionException e) {
      throw ExceptionUtils.asRuntimeException(requireNonNull(e.getCause()));
    } finally {
      stopped = true;
      pool.shutdown();
    }
  }

  /** A job under way, with what it has held back. */
  private final class Turn extends Writer implements Executor {
    /** False if it lacked heap, or was not begun since another did. */
    final CompletableFuture<Boolean> ended;

    private final List<Runnable> held = new ArrayList<>();
    private boolean hasCome;

    Turn(Job job, Executor pool) {
      Terminal own = terminal.withErr(new PrintWriter(this));
      ended = CompletableFuture.supplyAsync(() -> !stopped && fits(job, own), pool);
    }

    /** Lets it speak, and waits for its end. */
    boolean take() {
      if (ended.isDone() && !ended.isCompletedExceptionally() && !ended.join()) {
        return false;
      }
      synchronized (this) {
        hasCome = true;
        held.forEach(Runnable::run);
        held.clear();
      }
      return ended.join();
    }

    @Override
    public synchronized void execute(Runnable action) {
      if (hasCome) {
        action.run();
      } else {
        held.add(action);
      }
    }

    @Override
    public void write(char[] characters, int from, int count) {
      String text = new String(characters, from, count);
      execute(() -> terminal.err().print(text));
    }

    @Override
    public void flush() {
      execute(terminal.err()::flush);
    }

    @Override
    public void close() {}

    private boolean fits(Job job, Terminal own) {
      try {
        job.run(own, this);
        return true;
      } catch (OutOfMemoryError e) {
        stopped = true;
        return false;
      }
    }
  }
}
