package allocator.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import allocator.cli.console.Terminal;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Runs a command in this process. */
public record Cli(int status, String out, String err) {
  public static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

  public static Cli run(Object... args) {
    return run(Map.of(), new byte[0], args);
  }

  public static Cli run(Map<String, String> environment, byte[] stdin, Object... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] words = words(List.of(args)).toArray(String[]::new);
    int status =
        Main.run(
            words,
            new Terminal(
                new ByteArrayInputStream(stdin),
                new PrintWriter(out),
                new PrintWriter(err),
                environment,
                false));
    return new Cli(status, out.toString(), err.toString());
  }

  /** Spreads the lists among the arguments. */
  static Stream<String> words(Object arg) {
    return arg instanceof List<?> list
        ? list.stream().flatMap(Cli::words)
        : Stream.of(arg.toString());
  }

  public static Cli piping(String stdin, Object... args) {
    return run(Map.of(), stdin.getBytes(UTF_8), args);
  }

  public static Path example(String name) {
    return ROOT.resolve("examples").resolve(name);
  }

  /** Returns the output of a command that must have succeeded. */
  public String ok() {
    assertThat(status).as(err).isZero();
    return out;
  }

  public JsonNode json() {
    return parse(ok());
  }

  public List<JsonNode> jsonLines() {
    return ok().lines().map(Cli::parse).toList();
  }

  /** Asserts a failure that is told in these words, with no output and no stack trace. */
  public void fails(int expected, String... words) {
    assertThat(err).contains(words).doesNotContain("\tat ", "Exception");
    assertThat(status).as(err).isEqualTo(expected);
    assertThat(out).isEmpty();
  }

  public static JsonNode parse(String json) {
    try {
      return new ObjectMapper().readTree(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
