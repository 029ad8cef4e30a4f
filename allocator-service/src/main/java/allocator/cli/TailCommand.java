package allocator.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import allocator.cli.console.Terminal;
import allocator.cli.options.ClusterOptions;
import allocator.export.Export;
import allocator.export.ExportFormat;
import allocator.export.Period;
import allocator.export.Selection;
import allocator.output.Printable;
import allocator.round.InvalidValueException;
import allocator.streams.clients.TopicReader;
import allocator.wire.ServiceException;
import allocator.wire.Topic;
import allocator.wire.json.FlatJson;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.time.Instant;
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
    footer = {
      "",
      "Examples:",
      "  allocator tail assignments --from-beginning --until-idle 3s",
      "  allocator tail outcomes --since 2026-03-01T00:00Z --format csv > march.csv"
    })
final class TailCommand implements Runnable {
  enum Format {
    TABLE,
    JSONL,
    CSV
  }

  private static final String ROW = "%-24s  %-12s  %-20s  %s";

  /** A record of just before --until is committed a little after it. */
  private static final Duration TIME_TO_COMMIT = Duration.ofSeconds(2);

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

  @Option(
      names = "--task",
      paramLabel = "ID",
      description = "Only records about this task, or about the visits of this site.")
  @Nullable String task;

  @Option(
      names = "--since",
      paramLabel = "TIME",
      description = "Only records from this time on, such as 2026-03-02T08:00:00Z.")
  @Nullable String since;

  @Option(
      names = "--until",
      paramLabel = "TIME",
      description = "Only records before this time. It ends once that has passed.")
  @Nullable String until;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description =
          "table (default), jsonl or csv. csv is for outcomes: it prints a row for each reading so"
              + " far, and ends.")
  Format format = Format.TABLE;

  @Mixin ClusterOptions where;

  @Override
  public void run() {
    Period period = Period.parse("--", since, until);
    if (format != Format.CSV) {
      follow(period);
    } else if (topic == Topic.OUTCOMES) {
      export(period);
    } else {
      throw new InvalidValueException(
          "--format",
          "csv",
          "table or jsonl for "
              + topic
              + ", whose records share no columns; 'tail outcomes' has csv");
    }
  }

  private void follow(Period period) {
    Terminal terminal = main.terminal;
    boolean looksBack = fromBeginning || since != null || period.until().isBefore(Instant.now());
    try (TopicReader reader =
        new TopicReader(where.cluster(main.configuration), topic, looksBack)) {
      if (format == Format.TABLE) {
        terminal.line(String.format(ROW, "time", "zone", "type", "details"));
      }
      long lastPrinted = System.nanoTime();
      boolean over = false;
      // checkError flushes, and tells when the reader of a pipe has gone.
      while (!terminal.out().checkError()) {
        if (!over && Instant.now().minus(TIME_TO_COMMIT).isAfter(period.until())) {
          over = true;
          reader.noteEnd();
        }
        boolean idle = untilIdle != null && System.nanoTime() - lastPrinted >= untilIdle.toNanos();
        if ((over || idle) && reader.hasReadWhatWasThere()) {
          return;
        }
        for (TopicReader.Entry entry : reader.poll(Duration.ofMillis(100))) {
          ObjectNode json = FlatJson.toJson(entry.envelope());
          if (isWanted(json, period)) {
            terminal.line(format == Format.JSONL ? FlatJson.line(json) : row(json));
            lastPrinted = System.nanoTime();
          }
        }
      }
    }
  }

  private boolean isWanted(ObjectNode json, Period period) {
    return (zone == null || zone.equals(json.path("zone").textValue()))
        && (worker == null || json.findValuesAsText("workerId").contains(worker))
        && (task == null
            || json.findValuesAsText("taskId").contains(task)
            || json.findValuesAsText("seriesId").contains(task))
        && (period.equals(Period.ALWAYS)
            || period.contains(Instant.parse(json.path("time").asText())));
  }

  private void export(Period period) {
    Selection selection = new Selection(zone, task, worker, period);
    try (Export export =
        Export.read(where.cluster(main.configuration), selection, ExportFormat.CSV)) {
      export.writeTo(piece -> main.terminal.print(new String(piece, UTF_8)));
    }
    if (main.terminal.out().checkError()) {
      throw new ServiceException(
          "the output was cut off: its disk is full, or its reader has gone");
    }
  }

  static String row(ObjectNode json) {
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
            stopInWords(json) + details));
  }

  private static String stopInWords(ObjectNode json) {
    return switch (json.path("stop").asText()) {
      case "BREAK" -> "a break: ";
      case "RECHARGE" -> "a recharge at the base: ";
      case "RETURN" -> "the return to the base: ";
      default -> "";
    };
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
