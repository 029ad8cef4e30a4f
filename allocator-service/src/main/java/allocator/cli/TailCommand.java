package allocator.cli;

import static java.util.stream.Collectors.joining;

import allocator.cli.console.Terminal;
import allocator.cli.options.ClusterOptions;
import allocator.output.Printable;
import allocator.streams.clients.TopicReader;
import allocator.wire.Topic;
import allocator.wire.json.FlatJson;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.Locale;
import java.util.Set;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "tail",
    header = "Print a topic's committed records as they come.",
    description = "It reads with isolation.level=read_committed, and joins no consumer group.",
    footer = {"", "Example:", "  allocator tail assignments --from-beginning --until-idle 3s"})
final class TailCommand implements Runnable {
  enum Format {
    TABLE,
    JSONL
  }

  private static final String ROW = "%-24s  %-12s  %-20s  %s";

  @ParentCommand Main main;

  @Parameters(
      paramLabel = "TOPIC",
      arity = "0..1",
      description = "assignments (default), outcomes, rounds, rejected, journal or status.")
  Topic topic = Topic.ASSIGNMENTS;

  @Option(names = "--from-beginning", description = "Start with the oldest record that Kafka has.")
  boolean fromBeginning;

  @Option(
      names = "--until-idle",
      paramLabel = "TIME",
      description = "Stop once nothing has been printed for this long.")
  @Nullable Duration untilIdle;

  @Option(names = "--zone", paramLabel = "ZONE", description = "Only this zone.")
  @Nullable String zone;

  @Option(names = "--worker", paramLabel = "ID", description = "Only records about this worker.")
  @Nullable String worker;

  @Option(names = "--format", paramLabel = "FORMAT", description = "table (default) or jsonl.")
  Format format = Format.TABLE;

  @Mixin ClusterOptions where;

  @Override
  public void run() {
    Terminal terminal = main.terminal;
    try (TopicReader reader =
        new TopicReader(where.cluster(main.configuration), topic, fromBeginning)) {
      if (format == Format.TABLE) {
        terminal.line(String.format(ROW, "time", "zone", "type", "details"));
      }
      long lastPrinted = System.nanoTime();
      // checkError flushes, and tells when the reader of a pipe has gone.
      while (!terminal.out().checkError()
          && (untilIdle == null
              || System.nanoTime() - lastPrinted < untilIdle.toNanos()
              || !reader.hasReadWhatWasThere())) {
        for (TopicReader.Entry entry : reader.poll(Duration.ofMillis(100))) {
          ObjectNode json = FlatJson.toJson(entry.envelope());
          if ((zone == null || zone.equals(json.path("zone").textValue()))
              && (worker == null || json.findValuesAsText("workerId").contains(worker))) {
            terminal.line(format == Format.JSONL ? FlatJson.line(json) : row(json));
            lastPrinted = System.nanoTime();
          }
        }
      }
    }
  }

  private static String row(ObjectNode json) {
    String details =
        json.propertyStream()
            .filter(field -> !Set.of("time", "zone", "type", "eventId").contains(field.getKey()))
            .map(field -> field.getKey() + "=" + show(field.getKey(), field.getValue()))
            .collect(joining(" "));
    return Printable.of(
        String.format(
            ROW,
            json.path("time").asText(),
            json.path("zone").asText("-"),
            json.path("type").asText(),
            details));
  }

  private static String show(String name, JsonNode value) {
    if (name.equals("gap")) {
      return String.format(Locale.ROOT, "%.3f%%", 100 * value.asDouble());
    }
    if (name.equals("value") || name.equals("key")) {
      return StringUtils.abbreviate(value.asText(), 40);
    }
    return value.isDouble()
        ? String.format(Locale.ROOT, "%.4f", value.asDouble())
        : value.isContainerNode() ? value.toString() : value.asText();
  }
}
