package allocator.benchmarks.live;

import allocator.avro.AssignmentEvent;
import allocator.avro.TaskAssigned;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.ZoneInput;
import allocator.round.Task;
import allocator.streams.clients.Publisher;
import allocator.streams.clients.TopicReader;
import allocator.wire.Topic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * A steady 1,000 events a second over 100 zones, whose fleets keep up. One event in fifty is a
 * report that brings an extension; it is timed from its send.
 */
@Command(
    name = "latency",
    description = "From a window's close, or a report, to a read_committed subscriber.")
public final class Latency implements Callable<Integer> {
  private static final int ZONES = 100;
  private static final int WARM_UP_SECONDS = 40;

  @Option(
      names = "--seconds",
      description = "Measured, after a warm-up. Default: ${DEFAULT-VALUE}.")
  int seconds = 60;

  @Option(names = "--window-seconds", description = "Default: ${DEFAULT-VALUE}.")
  int window = 5;

  @Option(names = "--threads", description = "Stream threads. Default: ${DEFAULT-VALUE}.")
  int threads = 1;

  @Mixin Turns turns;

  private final Map<String, Long> reportedAt = new ConcurrentHashMap<>();
  private final List<Long> fromClose = new ArrayList<>();
  private final List<Long> fromReport = new ArrayList<>();

  @Override
  public Integer call() throws IOException {
    turns.run(this::measure);
    return 0;
  }

  private Map<String, Double> measure(List<String> java) throws IOException {
    reportedAt.clear();
    fromClose.clear();
    fromReport.clear();
    try (Rig rig = new Rig()) {
      Path config =
          Files.writeString(
              rig.folder.resolve("threads.properties"), "num.stream.threads=" + threads);
      try (Served served = new Served(rig, java, "--window=" + window + "s", "--config=" + config);
          Publisher publisher = new Publisher(served.cluster);
          TopicReader reader = new TopicReader(served.cluster, Topic.ASSIGNMENTS, true)) {
        int events = 1_000 * (WARM_UP_SECONDS + seconds);
        prepare(publisher, events / 50);
        long start = System.currentTimeMillis() + 2_000L * window;
        CompletableFuture<Void> sending =
            CompletableFuture.runAsync(
                () -> send(publisher, start, events), work -> new Thread(work).start());
        while (!sending.isDone()) {
          reader
              .poll(Duration.ofMillis(100))
              .forEach(
                  entry ->
                      note((AssignmentEvent) entry.envelope(), start + 1000L * WARM_UP_SECONDS));
        }
        sending.join();
      }
    }
    Map<String, Double> figures = new LinkedHashMap<>();
    figures.put("from a window's close, p50 ms", Rig.percentile(fromClose, 0.5));
    figures.put("from a window's close, p99 ms", Rig.percentile(fromClose, 0.99));
    figures.put("from a report, p50 ms", Rig.percentile(fromReport, 0.5));
    figures.put("from a report, p99 ms", Rig.percentile(fromReport, 0.99));
    return figures;
  }

  /**
   * The reporting workers have zones of their own, each with leftovers that only overtime can
   * place.
   */
  private static void prepare(Publisher publisher, int reports) {
    List<ZoneInput> events = new ArrayList<>();
    for (int w = 0; w < 200 * ZONES; w++) {
      events.add(Rig.online("zone-" + w % ZONES, "w" + w, 3_600 + w));
    }
    for (int r = 0; r < reports; r++) {
      events.add(Rig.online("late-" + r % 20, "r" + r, 3_600));
      events.add(Rig.publish("late-" + r % 20, Task.of("long" + r, 4_000)));
    }
    publisher.sendAll(events);
  }

  private void send(Publisher publisher, long start, int events) {
    Random random = new Random(1);
    for (int i = 0; i < events; i++) {
      LockSupport.parkNanos(1_000_000 * (start + i - System.currentTimeMillis()));
      ZoneInput event =
          Rig.publish("zone-" + random.nextInt(ZONES), Task.of("t" + i, random.nextInt(5, 15)));
      if (i % 50 == 0) {
        reportedAt.put("r" + i / 50, System.currentTimeMillis());
        event =
            new ZoneInput(
                "late-" + i / 50 % 20,
                new Input.PossibilityReported(System.currentTimeMillis(), "r" + i / 50, 0.1));
      }
      var unused = publisher.send(event);
    }
  }

  private void note(AssignmentEvent decision, long from) {
    long now = System.currentTimeMillis();
    if (decision.getTime().toEpochMilli() >= from
        && decision.getEvent() instanceof TaskAssigned assigned) {
      Long reported = reportedAt.get(assigned.getWorkerId());
      (reported == null ? fromClose : fromReport)
          .add(now - (reported == null ? decision.getTime().toEpochMilli() : reported));
    }
  }
}
