package allocator.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** A command as its own process, with its output in a file. */
public final class Launched implements AutoCloseable {
  public static final String JAVA =
      Path.of(System.getProperty("java.home"), "bin", "java").toString();

  static final List<String> QUICK_JVM =
      List.of(JAVA, "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC");

  public final Process process;
  private final Path log;

  public Launched(ProcessBuilder command, Path log) throws IOException {
    this.log = log;
    process = command.redirectErrorStream(true).redirectOutput(log.toFile()).start();
  }

  /** Starts allocator from the classes under test. */
  public static Launched allocator(Path log, Object... args) throws IOException {
    return main(Main.class, log, args);
  }

  /** Starts the build of a release that {@code .ci/build-releases} has left in this folder. */
  public static Launched release(Path build, Path log, Object... args) throws IOException {
    Path target = build.resolve("allocator-service/target");
    String classPath =
        target.resolve("classes")
            + File.pathSeparator
            + Files.readString(target.resolve("class-path"));
    return java(List.of("-Xmx512m", "-cp", classPath), "allocator.cli.Main", log, args);
  }

  public static Launched main(Class<?> main, Path log, Object... args) throws IOException {
    return java(underTest("512m"), main.getName(), log, args);
  }

  public static Launched inHeap(String heap, Path log, Object... args) throws IOException {
    return java(underTest(heap), Main.class.getName(), log, args);
  }

  private static List<String> underTest(String heap) throws IOException {
    List<String> options = new ArrayList<>(ClassArchive.options());
    options.addAll(List.of("-Xmx" + heap, "-cp", ClassArchive.CLASS_PATH));
    return options;
  }

  private static Launched java(List<String> options, String main, Path log, Object... args)
      throws IOException {
    List<String> command = new ArrayList<>(QUICK_JVM);
    command.addAll(options);
    if (Runtime.version().feature() >= 24) {
      // As the launcher does, or the JVM warns of the libraries' native code.
      command.addAll(
          List.of("--enable-native-access=ALL-UNNAMED", "--sun-misc-unsafe-memory-access=allow"));
    }
    command.add(main);
    Cli.words(List.of(args)).forEach(command::add);
    return new Launched(new ProcessBuilder(command), log);
  }

  public String output() {
    try {
      return Files.readString(log);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public Launched awaitReady() {
    return awaitOutput("(?m)^ready");
  }

  public Launched awaitOutput(String pattern) {
    Predicate<String> found = Pattern.compile(pattern).asPredicate();
    await().atMost(Duration.ofMinutes(2)).until(() -> !process.isAlive() || found.test(output()));
    assertThat(output()).containsPattern(pattern);
    return this;
  }

  public int awaitExit() throws InterruptedException {
    assertThat(process.waitFor(3, TimeUnit.MINUTES)).as(output()).isTrue();
    return process.exitValue();
  }

  @Override
  public void close() {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly().onExit().join();
  }
}
