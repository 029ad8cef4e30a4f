package allocator.cli.console;

import java.time.Duration;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/**
 * A progress bar on a terminal, and nothing elsewhere. Work that ends within a second shows none.
 */
public final class Progress implements AutoCloseable {
  /** Narrow, since a bar that wraps cannot be drawn over. */
  private static final int WIDTH = 59;

  private final Terminal terminal;
  private final String task;
  private final long total;
  private final long start = System.nanoTime();
  private @Nullable ProgressBar bar;
  private long done;

  public Progress(Terminal terminal, String task, long total) {
    this.terminal = terminal;
    this.task = task;
    this.total = total;
  }

  public void step() {
    stepTo(done + 1);
  }

  public void stepTo(long count) {
    done = count;
    if (bar != null) {
      bar.stepTo(count);
    } else if (terminal.interactive() && System.nanoTime() - start > 1_000_000_000) {
      bar =
          new ProgressBarBuilder()
              .setTaskName(task)
              .setInitialMax(total)
              .setStyle(ProgressBarStyle.ASCII)
              .setUpdateIntervalMillis(200)
              .hideEta()
              .startsFrom(count, Duration.ofSeconds(1))
              .setMaxRenderedLength(WIDTH)
              .setConsumer(new DelegatingProgressBarConsumer(this::draw, WIDTH))
              .build();
    }
  }

  private void draw(String text) {
    terminal.err().print("\r" + text);
    terminal.err().flush();
  }

  @Override
  public void close() {
    if (bar != null) {
      bar.close();
      draw(" ".repeat(WIDTH) + "\r");
    }
  }
}
