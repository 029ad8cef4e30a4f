package allocator.benchmarks.live;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import allocator.benchmarks.common.Stopwatch;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.ZoneInput;
import allocator.output.Table;
import allocator.round.Task;
import allocator.streams.DispatchService;
import allocator.streams.ServiceOptions;
import allocator.streams.UnavailableException;
import allocator.streams.clients.Publisher;
import allocator.wire.Cluster;
import allocator.wire.Topic;
import allocator.wire.avro.Inputs;
import allocator.wire.avro.WireEncoder;
import allocator.wire.registry.RegistryClient;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * Floods a running topology, and times it until the last event is applied and the last round has
 * closed. Each {@link PassThrough} is a floor: what is left above the second is ours to save.
 */
@Command(
    name = "throughput",
    description =
        "Events a second beside two pass-throughs, and with ten times the zones or the backlog.")
public final class Throughput implements Callable<Integer> {
  private static final int WORKERS = 10_000;

  @Option(names = "--events", description = "In each run. Default: ${DEFAULT-VALUE}.")
  int events = 400_000;

  @Option(
      names = "--runs",
      split = ",",
      description =
          "Each ZONES+BACKLOG, 'bare' for a pass-through, or 'same' for one that writes as many"
              + " records and bytes as 100+0. Default: ${DEFAULT-VALUE}.")
  List<String> runs =
      List.of("bare", "same", "100+0", "1000+0", "100+10000", "100+100000", "same", "100+0");

  @Override
  public Integer call() throws IOException {
    Table table = new Table("zones+backlog", "eventsPerSecond", "microsPerEvent");
    try (Rig rig = new Rig()) {
      ServiceOptions first = rig.options(Duration.ofSeconds(5));
      dispatch(first, 100, 0);
      Writes same = Writes.of(first, events + WORKERS);
      System.out.print(same.table().toText());
      passThrough(rig, same);
      for (String run : runs) {
        String[] size = run.split("\\+", -1);
        double seconds =
            run.equals("bare")
                ? passThrough(rig, Writes.NONE)
                : run.equals("same")
                    ? passThrough(rig, same)
                    : dispatch(
                        rig.options(Duration.ofSeconds(5)),
                        Integer.parseInt(size[0]),
                        Integer.parseInt(size[1]));
        table.add(run, Math.round(events / seconds), 1e6 * seconds / events);
      }
    }
    System.out.print(table.toText());
    return 0;
  }

  /** Of ten events, seven publish a task, one cancels one, one updates a shift and one reports. */
  private List<ProducerRecord<byte[], byte[]>> flood(Cluster cluster, int zones) {
    RegistryClient registry = new RegistryClient(cluster);
    Map<Topic, WireEncoder> encoders =
        Map.of(
            Topic.TASKS,
            registry.encoder(Topic.TASKS),
            Topic.WORKERS,
            registry.encoder(Topic.WORKERS));
    Random random = new Random(1);
    List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
    for (int i = 0; i < events; i++) {
      int worker = i / 10 % WORKERS;
      String zone = "zone-" + worker % zones;
      ZoneInput event =
          switch (i % 10) {
            case 7 ->
                new ZoneInput(
                    zone, new Input.TaskCancelled(System.currentTimeMillis(), "t" + (i - 1)));
            case 8 -> Rig.online(zone, "w" + worker, shiftOf(worker));
            case 9 ->
                new ZoneInput(
                    zone,
                    new Input.PossibilityReported(
                        System.currentTimeMillis(), "w" + worker, random.nextDouble()));
            default -> Rig.publish(zone, Task.of("t" + i, random.nextInt(60, 600)));
          };
      Topic topic = Topic.of(event.input());
      records.add(
          new ProducerRecord<>(
              cluster.name(topic),
              event.input().key().getBytes(UTF_8),
              requireNonNull(encoders.get(topic)).encode(Inputs.toEnvelope(event))));
    }
    return records;
  }

  private static int shiftOf(int worker) {
    return 14_400 + worker * 7_919 % 28_800;
  }

  private double dispatch(ServiceOptions options, int zones, int backlog) {
    Rig.Applied applied = new Rig.Applied();
    try (DispatchService service = Rig.start(options, applied);
        Publisher publisher = new Publisher(options.cluster())) {
      publisher.sendAll(
          Stream.concat(
                  IntStream.range(0, WORKERS)
                      .mapToObj(w -> Rig.online("zone-" + w % zones, "w" + w, shiftOf(w))),
                  // Too long for any shift, so they wait through every round.
                  IntStream.range(0, backlog)
                      .mapToObj(t -> Rig.publish("zone-" + t % zones, Task.of("b" + t, 600_000))))
              .toList());
      Rig.waitUntil(() -> applied.count.get() == WORKERS + backlog);
      List<ProducerRecord<byte[], byte[]>> flood = flood(options.cluster(), zones);
      double seconds =
          time(options.cluster(), flood, () -> applied.count.get() == WORKERS + backlog + events);
      // The wait for the last window is idle, and the work of its rounds is not.
      long windowEnd = (System.currentTimeMillis() / 5_000 + 1) * 5_000;
      IntStream.range(0, zones)
          .forEach(zone -> Rig.waitUntil(() -> hasClosed(service, "zone-" + zone, windowEnd)));
      return seconds + (double) Math.max(0, System.currentTimeMillis() - windowEnd) / 1000;
    }
  }

  private static boolean hasClosed(DispatchService service, String name, long windowEnd) {
    try {
      return service
          .zones()
          .inspect(name, (totals, zone) -> zone.head().roundDue() > windowEnd)
          .orElse(true);
    } catch (UnavailableException e) {
      return false;
    }
  }

  private double passThrough(Rig rig, Writes writes) {
    ServiceOptions options = rig.options(Duration.ofSeconds(5));
    try (PassThrough floor = new PassThrough(options, writes)) {
      return time(options.cluster(), flood(options.cluster(), 100), () -> floor.passed() == events);
    }
  }

  private static double time(
      Cluster cluster, List<ProducerRecord<byte[], byte[]>> flood, BooleanSupplier done) {
    try (Producer<byte[], byte[]> producer =
        new KafkaProducer<>(
            cluster.kafkaSettings(Map.of("batch.size", 256 * 1024)),
            new ByteArraySerializer(),
            new ByteArraySerializer())) {
      return Stopwatch.millisOf(
              () -> {
                flood.forEach(
                    record -> {
                      var unused = producer.send(record);
                    });
                Rig.waitUntil(done);
              })
          / 1000;
    }
  }
}
