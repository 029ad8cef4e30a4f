package allocator.benchmarks.live;

import allocator.output.Table;
import allocator.round.InvalidValueException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * Runs a measurement on this build, and on another in turns. A machine's speed drifts, so each
 * ratio is of two runs that follow each other, and the two take turns to go first.
 */
final class Turns {
  /** One run. */
  interface Measurement {
    /** Takes the command that starts a build's Java, and returns each figure by its name. */
    Map<String, Double> of(List<String> java) throws IOException;
  }

  @Option(
      names = "--against",
      paramLabel = "DIR",
      description =
          "A built checkout to compare with, such as target/releases/2 of .ci/build-releases.")
  @Nullable Path against;

  @Option(names = "--turns", description = "Runs of each build. Default: ${DEFAULT-VALUE}.")
  int turns = 1;

  @Option(
      names = "--java-option",
      paramLabel = "OPTION",
      description = "For the service's Java, such as a profiler. It may be repeated.")
  List<String> javaOptions = new ArrayList<>();

  /** Prints the medians, and the ratios of this build to the other. */
  void run(Measurement measurement) throws IOException {
    List<String> own = ownJava();
    List<String> other = against == null ? null : java(classPathOf(against));
    List<Map<String, Double>> ours = new ArrayList<>();
    List<Map<String, Double>> theirs = new ArrayList<>();
    for (int turn = 0; turn < turns; turn++) {
      if (other != null && turn % 2 == 0) {
        theirs.add(measurement.of(other));
      }
      ours.add(measurement.of(own));
      if (other != null && turn % 2 == 1) {
        theirs.add(measurement.of(other));
      }
    }
    Table table =
        other == null
            ? new Table("measure", "median", "least", "most")
            : new Table("measure", "thisBuild", "other", "medianRatio", "leastRatio", "mostRatio");
    for (String name : ours.get(0).keySet()) {
      double[] values = column(ours, name);
      if (other == null) {
        table.add(name, median(values), least(values), most(values));
      } else {
        double[] others = column(theirs, name);
        double[] ratios =
            IntStream.range(0, turns).mapToDouble(i -> values[i] / others[i]).toArray();
        table.add(
            name, median(values), median(others), median(ratios), least(ratios), most(ratios));
      }
    }
    System.out.print(table.toText());
  }

  /** Returns the command that starts this build's Java. */
  List<String> ownJava() {
    return java(System.getProperty("java.class.path"));
  }

  private List<String> java(String classPath) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    // Touching new pages would else count as the work of whichever thread came first.
    command.addAll(List.of("-Xms3g", "-Xmx3g", "-XX:+AlwaysPreTouch"));
    command.addAll(javaOptions);
    command.addAll(List.of("-cp", classPath));
    return command;
  }

  private static String classPathOf(Path checkout) throws IOException {
    Path built = checkout.resolve("allocator-service/target");
    if (!Files.exists(built.resolve("class-path"))) {
      throw new InvalidValueException(
          "--against", checkout, "a checkout that is built; run .ci/build-releases");
    }
    return built.resolve("classes")
        + File.pathSeparator
        + Files.readString(built.resolve("class-path")).strip();
  }

  private static double[] column(List<Map<String, Double>> runs, String name) {
    return runs.stream().mapToDouble(run -> run.getOrDefault(name, Double.NaN)).toArray();
  }

  private static double median(double[] values) {
    double[] sorted = Arrays.stream(values).sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  private static double least(double[] values) {
    return Arrays.stream(values).min().orElseThrow();
  }

  private static double most(double[] values) {
    return Arrays.stream(values).max().orElseThrow();
  }
}
