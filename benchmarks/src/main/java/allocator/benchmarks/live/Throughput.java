package allocator.benchmarks.live;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import allocator.benchmarks.common.Stopwatch;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.ZoneInput;
import allocator.dispatch.settings.Settings;
import allocator.output.Table;
import allocator.round.Task;
import allocator.streams.ServiceOptions;
import allocator.streams.clients.Publisher;
import allocator.wire.Cluster;
import allocator.wire.Topic;
import allocator.wire.avro.Inputs;
import allocator.wire.avro.WireEncoder;
import allocator.wire.registry.RegistryClient;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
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
  private static final int WARM_UPS = 2;

  private record Load(String prefix, int zones, int events) {
    String zoneOf(int number) {
      return prefix + number % zones;
    }
  }

  @Option(names = "--events", description = "In each run. Default: ${DEFAULT-VALUE}.")
  int events = 300_000;

  @Option(
      names = "--runs",
      split = ",",
      description =
          "Each ZONES+BACKLOG, 'bare' for a pass-through, or 'same' for one that writes as many"
              + " records and bytes as 100+0. Default: ${DEFAULT-VALUE}.")
  List<String> runs =
      List.of("bare", "same", "100+0", "1000+0", "100+10000", "100+100000", "same", "100+0");

  @Mixin Turns turns;

  @Override
  public Integer call() throws IOException {
    if (turns.against != null) {
      turns.run(
          java -> {
            try (Rig rig = new Rig()) {
              return dispatch(rig, java, 100, 0).figures();
            }
          });
      return 0;
    }
    Table table = new Table("zones+backlog", "eventsPerSecond", "streamMicrosPerEvent");
    try (Rig rig = new Rig()) {
      Writes same = null;
      if (runs.contains("same")) {
        same =
            Writes.of(
                dispatch(rig, turns.ownJava(), 100, 0).cluster,
                2 * events + (WARM_UPS + 1) * WORKERS);
        System.out.print(same.table().toText());
        passThrough(rig, same);
      }
      for (String run : runs) {
        String[] size = run.split("\\+", -1);
        Run done =
            size.length == 2
                ? dispatch(
                    rig, turns.ownJava(), Integer.parseInt(size[0]), Integer.parseInt(size[1]))
                : passThrough(rig, run.equals("same") ? requireNonNull(same) : Writes.NONE);
        table.add(run, Math.round(done.eventsPerSecond), done.streamMicros);
      }
    }
    System.out.print(table.toText());
    return 0;
  }

  /** What one flood took. The CPU times are for one event. */
  private record Run(
      Cluster cluster, double eventsPerSecond, double streamMicros, double processMicros) {
    Map<String, Double> figures() {
      Map<String, Double> figures = new LinkedHashMap<>();
      figures.put("events a second", eventsPerSecond);
      figures.put("stream CPU for an event, µs", streamMicros);
      figures.put("process CPU for an event, µs", processMicros);
      return figures;
    }
  }

  /** Of ten events, seven publish a task, one cancels one, one updates a shift and one reports. */
  private List<ProducerRecord<byte[], byte[]>> flood(Cluster cluster, Load load) {
    RegistryClient registry = new RegistryClient(cluster);
    Map<Topic, WireEncoder> encoders =
        Map.of(
            Topic.TASKS,
            registry.encoder(Topic.TASKS),
            Topic.WORKERS,
            registry.encoder(Topic.WORKERS));
    Random random = new Random(1);
    List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
    for (int i = 0; i < load.events; i++) {
      int worker = i / 10 % WORKERS;
      String zone = load.zoneOf(worker);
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

  /** The last flood is measured. Those before it give the compiler time, in zones of their own. */
  private Run dispatch(Rig rig, List<String> java, int zones, int backlog) throws IOException {
    try (Served served = new Served(rig, java)) {
      for (int i = 0; i < WARM_UPS; i++) {
        flood(served, new Load("warm" + i + "-", zones, events / WARM_UPS), 0);
      }
      return flood(served, new Load("zone-", zones, events), backlog);
    }
  }

  private Run flood(Served served, Load load, int backlog) {
    long ready = served.applied() + WORKERS + backlog;
    try (Publisher publisher = new Publisher(served.cluster)) {
      publisher.sendAll(
          Stream.concat(
                  IntStream.range(0, WORKERS)
                      .mapToObj(w -> Rig.online(load.zoneOf(w), "w" + w, shiftOf(w))),
                  // Too long for any shift, so they wait through every round.
                  IntStream.range(0, backlog)
                      .mapToObj(t -> Rig.publish(load.zoneOf(t), Task.of("b" + t, 600_000))))
              .toList());
    }
    served.awaitApplied(ready);
    List<ProducerRecord<byte[], byte[]>> flood = flood(served.cluster, load);

    double stream = served.streamMicros();
    double process = served.processMicros();
    double seconds = time(served.cluster, flood, () -> served.awaitApplied(ready + load.events));
    // The wait for each zone's last window is idle, and the work of its round is not.
    double applied = served.streamMicros();
    LockSupport.parkNanos(Settings.DEFAULT.window().toNanos());
    double[] used = {-1};
    Rig.waitUntil(
        () -> {
          double before = used[0];
          used[0] = served.streamMicros();
          return used[0] - before < 25_000;
        },
        Duration.ofMillis(250));
    return new Run(
        served.cluster,
        load.events / (seconds + (used[0] - applied) / 1e6),
        (used[0] - stream) / load.events,
        (served.processMicros() - process) / load.events);
  }

  /** It shares this process with the broker, so the process's CPU time says nothing. */
  private Run passThrough(Rig rig, Writes writes) {
    ServiceOptions options = rig.options(Duration.ofSeconds(5));
    try (PassThrough floor = new PassThrough(options, writes)) {
      List<ProducerRecord<byte[], byte[]>> flood =
          flood(options.cluster(), new Load("zone-", 100, events));
      StreamClock clock = new StreamClock(ManagementFactory.getThreadMXBean());
      double before = clock.micros();
      double seconds =
          time(options.cluster(), flood, () -> Rig.waitUntil(() -> floor.passed() == events));
      return new Run(
          options.cluster(), events / seconds, (clock.micros() - before) / events, Double.NaN);
    }
  }

  private static double time(
      Cluster cluster, List<ProducerRecord<byte[], byte[]>> flood, Runnable await) {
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
                await.run();
              })
          / 1000;
    }
  }
}
