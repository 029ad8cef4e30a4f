package allocator.cli.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import allocator.output.Printable;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;

/**
 * A command's surroundings. Results go to {@code out}; progress and logs go to {@code err}.
 *
 * @param in standard input
 * @param out standard output
 * @param err standard error
 * @param environment the environment variables
 * @param interactive whether a person is watching {@code err}
 * @param warnings the first of those given so far, for a report
 */
public record Terminal(
    InputStream in,
    PrintWriter out,
    PrintWriter err,
    Map<String, String> environment,
    boolean interactive,
    Set<String> warnings) {
  private static final int MOST_WARNINGS_KEPT = 100;

  public Terminal(
      InputStream in,
      PrintWriter out,
      PrintWriter err,
      Map<String, String> environment,
      boolean interactive) {
    this(in, out, err, environment, interactive, new CopyOnWriteArraySet<>());
  }

  /** The launcher tells whether standard error is a terminal, which Java cannot. */
  public static Terminal ofProcess() {
    return new Terminal(
        System.in,
        writer(FileDescriptor.out),
        writer(FileDescriptor.err),
        System.getenv(),
        Boolean.getBoolean("allocator.terminal"));
  }

  public Terminal withErr(PrintWriter other) {
    return new Terminal(in, out, other, environment, interactive, warnings);
  }

  private static PrintWriter writer(FileDescriptor stream) {
    return new PrintWriter(
        new BufferedWriter(new OutputStreamWriter(new FileOutputStream(stream), UTF_8), 1 << 16));
  }

  /**
   * Writes a line of results. It ends in a line feed everywhere, so that outputs compare as bytes.
   */
  public void line(Object text) {
    print(text + "\n");
  }

  /** Writes results, with their control characters spelt out. */
  public void print(String text) {
    out.print(Printable.lines(text));
  }

  /** Writes a line of results that someone may be waiting for. */
  public void lineNow(Object text) {
    line(text);
    out.flush();
  }

  public void note(String text) {
    err.println(Printable.of(text));
    err.flush();
  }

  public void warn(String text) {
    if (warnings.size() < MOST_WARNINGS_KEPT) {
      warnings.add(text);
    }
    note("warning: " + text);
  }
}
