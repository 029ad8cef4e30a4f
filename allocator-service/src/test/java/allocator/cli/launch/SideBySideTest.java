package allocator.cli.launch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import allocator.cli.console.Terminal;
import allocator.files.text.BadInputException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class SideBySideTest {
  private final StringWriter err = new StringWriter();
  private final Terminal terminal =
      new Terminal(
          InputStream.nullInputStream(),
          new PrintWriter(new StringWriter()),
          new PrintWriter(err),
          Map.of(),
          false);
  private final List<String> results = new ArrayList<>();

  private SideBySide.Job job(String name, Runnable work) {
    return (own, inOrder) -> {
      work.run();
      own.note(name);
      inOrder.execute(() -> results.add(name));
    };
  }

  @Test
  void aJobThatEndsFirstStillSpeaksInItsTurn() {
    CompletableFuture<Boolean> thirdHasBegun =
        new CompletableFuture<Boolean>().orTimeout(60, TimeUnit.SECONDS);
    new SideBySide(terminal, 1, 2, 100)
        .run(
            List.of(
                job("a", thirdHasBegun::join),
                job("b", () -> {}),
                job("c", () -> thirdHasBegun.complete(true))));

    assertThat(results).containsExactly("a", "b", "c");
    assertThat(err.toString().lines()).containsExactly("a", "b", "c");
  }

  @Test
  void jobsThatTheHeapHoldsOnlyOneOfRunOnTheCallersThread() {
    Set<Thread> threads = new HashSet<>();
    SideBySide.Job job = job("a", () -> threads.add(Thread.currentThread()));
    new SideBySide(terminal, 40, 8, 100).run(List.of(job, job));

    assertThat(threads).containsExactly(Thread.currentThread());
  }

  @Test
  void whenTheHeapRunsOutTheRestRunOneAfterAnother() {
    Thread caller = Thread.currentThread();
    Runnable needsAll =
        () -> {
          if (!Thread.currentThread().equals(caller)) {
            throw new OutOfMemoryError();
          }
        };
    new SideBySide(terminal, 1, 2, 100)
        .run(List.of(job("a", () -> {}), job("b", needsAll), job("c", () -> {})));

    assertThat(results).containsExactly("a", "b", "c");
    assertThat(err.toString().lines()).containsExactly("a", "b", "c");
  }

  @Test
  void theEarliestFailureIsThrownAsItWas() {
    Function<String, SideBySide.Job> failing =
        name ->
            job(
                name,
                () -> {
                  throw new BadInputException(name, "bad");
                });

    assertThatThrownBy(
            () ->
                new SideBySide(terminal, 1, 2, 100)
                    .run(List.of(job("a", () -> {}), failing.apply("b"), failing.apply("c"))))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("b");
    assertThat(results).containsExactly("a");
  }
}
