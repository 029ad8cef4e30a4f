package allocator.benchmarks.live;

import allocator.avro.AssignmentEvent;
import allocator.dispatch.event.RoundSummary;
import allocator.dispatch.event.ZoneInput;
import allocator.dispatch.settings.Settings;
import allocator.evaluation.simulation.Needs;
import allocator.evaluation.simulation.RealTimes;
import allocator.evaluation.simulation.Scenario;
import allocator.evaluation.simulation.SimulatedFleet;
import allocator.round.Mode;
import allocator.streams.DispatchService;
import allocator.streams.Observer;
import allocator.streams.ServiceOptions;
import allocator.streams.budget.HeapBudget;
import allocator.streams.clients.Admins;
import allocator.streams.clients.Publisher;
import allocator.streams.clients.TopicReader;
import allocator.wire.Cluster;
import allocator.wire.Topic;
import allocator.wire.avro.Outputs;
import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * A simulated fleet in real time, with sites, breaks, batteries and learning. Its retentions are
 * short, so that a leak shows within minutes.
 */
@Command(name = "soak", description = "Heap, disk and round time of a service at a steady rate.")
public final class Soak implements Callable<Integer>, Observer {
  private static final int ZONES = 20;

  @Option(names = "--minutes", description = "Default: ${DEFAULT-VALUE}.")
  int minutes = 30;

  private final List<Long> roundMicros = Collections.synchronizedList(new ArrayList<>());

  @Override
  public Integer call() throws IOException {
    try (Rig rig = new Rig()) {
      ServiceOptions options =
          rig.options(
              Settings.DEFAULT
                  .withMode(Mode.ROUTES)
                  .withEffort(0.1)
                  .withCompletion(Settings.Completion.REPORTED)
                  .withCompletionGrace(Duration.ofSeconds(10))
                  .withOnTime(0.9)
                  .withRetention(Duration.ofMinutes(1))
                  .withTaskTtl(Duration.ofMinutes(1)));
      try (DispatchService service = Rig.start(options, this);
          Publisher publisher = new Publisher(options.cluster());
          TopicReader decisions = new TopicReader(options.cluster(), Topic.ASSIGNMENTS, true)) {
        shortenTopics(options.cluster());
        SimulatedFleet fleet = new SimulatedFleet(scenario());
        System.out.println("minute,events,liveHeapMB,stateMB,diskMB,p50RoundMillis,p99RoundMillis");
        for (int minute = 1; minute <= minutes && !service.failure().isDone(); minute++) {
          long events = liveAMinute(fleet, publisher, decisions);
          System.gc();
          List<Long> rounds = List.copyOf(roundMicros);
          roundMicros.clear();
          System.out.printf(
              Locale.ROOT,
              "%d,%d,%d,%.1f,%d,%.1f,%.1f%n",
              minute,
              events,
              ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() >> 20,
              (double) HeapBudget.OF_PROCESS.used() / (1 << 20),
              bytesIn(rig.folder.toFile()) >> 20,
              Rig.percentile(rounds, 0.5) / 1000,
              Rig.percentile(rounds, 0.99) / 1000);
        }
        return service.failure().isDone() ? 1 : 0;
      }
    }
  }

  @Override
  public void roundClosed(RoundSummary summary, double solveMillis) {
    roundMicros.add(Math.round(1000 * solveMillis));
  }

  private static Scenario scenario() {
    return new Scenario(
        1,
        System.currentTimeMillis(),
        Duration.ofDays(365),
        ZONES,
        5_400,
        1,
        Duration.ofSeconds(8),
        25,
        Duration.ofMinutes(3),
        2,
        true,
        new Scenario.Habits(0.8, 0.05, 0.2, 0.05, 0.95),
        new Scenario.Motion(3_000, RealTimes.noise(1, 0.2), Duration.ofSeconds(10), 0, null),
        new Scenario.Campaign(3, Duration.ofSeconds(40), Duration.ofSeconds(4)),
        new Needs(
            Duration.ofSeconds(70),
            Duration.ofSeconds(10),
            Duration.ofSeconds(10),
            Duration.ofSeconds(60)));
  }

  private static long liveAMinute(
      SimulatedFleet fleet, Publisher publisher, TopicReader decisions) {
    long events = 0;
    for (long end = System.currentTimeMillis() + 60_000; System.currentTimeMillis() < end; ) {
      decisions
          .poll(Duration.ofMillis(250))
          .forEach(entry -> fleet.hear(Outputs.fromEnvelope((AssignmentEvent) entry.envelope())));
      List<ZoneInput> due = new ArrayList<>();
      while (fleet.acts.nextTime() <= System.currentTimeMillis()) {
        Optional.ofNullable(fleet.acts.act()).ifPresent(due::add);
      }
      events += publisher.sendAll(due).size();
    }
    return events;
  }

  /** Gives the service's topics two minutes, where an operator would give them days. */
  private static void shortenTopics(Cluster cluster) {
    List<AlterConfigOp> changes =
        Stream.of("retention.ms", "segment.ms", "delete.retention.ms")
            .map(key -> new AlterConfigOp(new ConfigEntry(key, "120000"), AlterConfigOp.OpType.SET))
            .toList();
    try (Admin admin = Admins.connect(cluster)) {
      for (String topic : Admins.await(cluster, admin.listTopics().names())) {
        Admins.await(
            cluster,
            admin
                .incrementalAlterConfigs(
                    Map.of(new ConfigResource(ConfigResource.Type.TOPIC, topic), changes))
                .all());
      }
    }
  }

  /** Kafka's indexes are sparse, so their lengths mean nothing. */
  private static long bytesIn(File file) {
    File[] within = file.listFiles();
    return within != null
        ? Arrays.stream(within).mapToLong(Soak::bytesIn).sum()
        : file.getName().endsWith("index") ? 0 : file.length();
  }
}
