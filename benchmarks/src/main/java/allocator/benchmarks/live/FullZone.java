package allocator.benchmarks.live;

import allocator.avro.RoundClosed;
import allocator.avro.RoundEvent;
import allocator.benchmarks.common.Generators;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.ZoneInput;
import allocator.dispatch.settings.ZoneLimits;
import allocator.round.Round;
import allocator.round.Task;
import allocator.streams.DispatchService;
import allocator.streams.ServiceOptions;
import allocator.streams.ZoneTotals;
import allocator.streams.clients.Publisher;
import allocator.streams.clients.TopicReader;
import allocator.wire.Topic;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** One zone with 100,000 waiting tasks and 20,000 workers, and a small zone on the same thread. */
@Command(
    name = "limits",
    description = "Memory and round time of a zone at its limits, and the delay beside it.")
public final class FullZone implements Callable<Integer> {
  @Option(names = "--kind", description = "Of the generated round. Default: ${DEFAULT-VALUE}.")
  String kind = "field";

  @Override
  public Integer call() throws IOException {
    List<Long> full = new ArrayList<>();
    List<Long> beside = new ArrayList<>();
    try (Rig rig = new Rig()) {
      ServiceOptions options = rig.options(Duration.ofSeconds(5));
      Rig.Applied applied = new Rig.Applied();
      try (DispatchService service = Rig.start(options, applied);
          Publisher publisher = new Publisher(options.cluster());
          TopicReader rounds = new TopicReader(options.cluster(), Topic.ROUNDS, true)) {
        fill(publisher, applied);
        publisher.sendAll(List.of(Rig.online("small", "w", 86_400)));

        for (int i = 0; full.size() < 8; i++) {
          publisher.sendAll(List.of(Rig.publish("small", Task.of("t" + i, 1))));
          for (TopicReader.Entry entry : rounds.poll(Duration.ofMillis(200))) {
            RoundEvent round = (RoundEvent) entry.envelope();
            RoundClosed closed = (RoundClosed) round.getEvent();
            if (closed.getWorkers() > 0 && (!full.isEmpty() || round.getZone().equals("full"))) {
              (round.getZone().equals("full") ? full : beside)
                  .add(System.currentTimeMillis() - round.getTime().toEpochMilli());
            }
          }
        }
        System.gc();
        long heap = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
        System.out.printf(
            "holds %d tasks and %d workers in %d MB of live heap, broker included%n",
            service.zones().sum(zone -> zone.waiting() + zone.assigned()),
            service.zones().sum(ZoneTotals::online),
            heap >> 20);
        Path status = Path.of("/proc/self/status");
        if (Files.exists(status)) {
          Files.readAllLines(status).stream()
              .filter(line -> line.startsWith("VmHWM"))
              .forEach(System.out::println);
        }
      }
    }
    System.out.println(
        "ms from window close to subscriber, full zone: " + full + ", small zone: " + beside);
    return 0;
  }

  private void fill(Publisher publisher, Rig.Applied applied) {
    Round round =
        Generators.round(
            kind + "-" + ZoneLimits.MAX_WORKERS + "x" + ZoneLimits.MAX_WAITING_TASKS, 1);
    publisher.sendAll(round.tasks().stream().map(task -> Rig.publish("full", task)).toList());
    Rig.waitUntil(() -> applied.count.get() == ZoneLimits.MAX_WAITING_TASKS);
    publisher.sendAll(
        round.workers().stream()
            .map(
                worker ->
                    new ZoneInput(
                        "full", new Input.WorkerOnline(System.currentTimeMillis(), worker)))
            .toList());
  }
}
