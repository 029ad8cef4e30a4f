package allocator.benchmarks.live;

import allocator.avro.RoundClosed;
import allocator.avro.RoundEvent;
import allocator.dispatch.Zone;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.ShiftSpec;
import allocator.dispatch.event.TaskSpec;
import allocator.dispatch.event.ZoneInput;
import allocator.dispatch.settings.Settings;
import allocator.roads.MapCache;
import allocator.roads.RoadMap;
import allocator.roads.Streets;
import allocator.roads.Vehicle;
import allocator.round.Mode;
import allocator.round.Place;
import allocator.round.Task;
import allocator.round.Worker;
import allocator.streams.DispatchService;
import allocator.streams.Observer;
import allocator.streams.ServiceOptions;
import allocator.streams.UnavailableException;
import allocator.streams.clients.Publisher;
import allocator.streams.clients.TopicReader;
import allocator.wire.Topic;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * The first round of a large zone, for tasks that can be done and for each way in which they
 * cannot.
 */
@Command(
    name = "hard-rounds",
    description =
        "From a close to its commit in a large zone of awkward tasks, and how long look-ups hold"
            + " the zone.")
public final class HardRounds implements Callable<Integer> {
  private static final String ZONE = "large";
  private static final int SHIFT_SECONDS = 28_800;

  /** What is awkward about the tasks. */
  enum Kind {
    ORDINARY,
    /** Off the map, or beyond every shift's reach. */
    FAR,
    /** No worker can be there in time. */
    DEADLINE,
    /** Each sensor is common, but no worker has both. */
    SENSORS,
    PINNED,
    /** A twentieth as many tasks, with twenty readings each. */
    READINGS
  }

  @Option(names = "--workers", description = "Default: ${DEFAULT-VALUE}.")
  int workers = 1_000;

  @Option(names = "--tasks", description = "Default: ${DEFAULT-VALUE}.")
  int tasks = 10_000;

  @Option(names = "--mode", description = "Default: ${DEFAULT-VALUE}.")
  Mode mode = Mode.ROUTES;

  @Option(names = "--roads", description = "An .osm.pbf file. Default: straight lines.")
  @Nullable Path roads;

  @Option(
      names = "--kinds",
      split = ",",
      description = "Default: all, after one ordinary round to warm up.")
  List<Kind> kinds = Stream.concat(Stream.of(Kind.ORDINARY), Stream.of(Kind.values())).toList();

  private final long inTwoHours = System.currentTimeMillis() + 7_200_000;
  private final Random random = new Random(1);
  private List<Streets.Street> streets = List.of();

  @Override
  public Integer call() throws IOException {
    Settings settings = Settings.DEFAULT.withMode(mode).withWindow(Duration.ofMillis(100));
    if (roads != null) {
      RoadMap map =
          new MapCache(MapCache.ofUser(System.getenv()), System.err::println)
              .open(roads, Vehicle.CAR);
      streets = map.streets().within(map.streets().bounds, Integer.MAX_VALUE);
      settings = settings.withRoads(map.asSetting());
    } else if (mode == Mode.ROUTES) {
      settings = settings.withSpeedKmh(20.0);
    }
    System.out.println(
        "kind: ms from the close to a subscriber, ms in the solver; longest hold by a look-up, in"
            + " ms of CPU");
    try (Rig rig = new Rig()) {
      for (Kind kind : kinds) {
        measure(rig.options(settings), kind);
      }
    }
    return 0;
  }

  /** All input is a backlog at the start, so that one round meets it all. */
  private void measure(ServiceOptions options, Kind kind) {
    Rig.start(options, Observer.NONE).close();
    try (Publisher publisher = new Publisher(options.cluster())) {
      publisher.sendAll(IntStream.range(0, workers).mapToObj(w -> online(w, kind)).toList());
      publisher.sendAll(
          IntStream.range(0, kind == Kind.READINGS ? tasks / 20 : tasks)
              .mapToObj(t -> publish(t, kind))
              .toList());
    }
    try (TopicReader rounds = new TopicReader(options.cluster(), Topic.ROUNDS, true);
        DispatchService service = new DispatchService(options, Observer.NONE)) {
      List<TopicReader.Entry> closed = new ArrayList<>();
      Rig.waitUntil(
          () ->
              closed.addAll(rounds.poll(Duration.ofMillis(20)))
                  || service.zones().sum(zone -> zone.setAside() == null ? 0 : 1) > 0);
      if (closed.isEmpty()) {
        System.out.println(kind + ": the zone was set aside");
        return;
      }
      RoundEvent round = (RoundEvent) closed.get(0).envelope();
      long millis = System.currentTimeMillis() - round.getTime().toEpochMilli();
      RoundClosed summary = (RoundClosed) round.getEvent();
      System.out.printf(
          "%-9s %6d %6.0f; %5.1f  %s%n",
          kind, millis, summary.getSolveMillis(), longestHold(service), summary.getWaiting());
    }
  }

  /** Takes what the look-ups of the zone, of a page of tasks and of a page of workers take. */
  private static double longestHold(DispatchService service) {
    List<String> taskIds = IntStream.range(0, 100).mapToObj(t -> "t" + t).toList();
    List<String> workerIds = IntStream.range(0, 100).mapToObj(w -> "w" + w).toList();
    List<Function<Zone, Object>> copiers =
        List.of(
            Zone::excerpt,
            Zone::workers,
            zone -> zone.excerpt(taskIds, workerIds, zone.head().clock()));
    while (true) {
      try {
        // All in one turn, since a zone like this closes round after round.
        return service
            .zones()
            .inspect(
                ZONE,
                (totals, zone) ->
                    IntStream.range(0, 5 * copiers.size())
                        .mapToDouble(i -> cpuMillis(copiers.get(i % copiers.size()), zone))
                        .max()
                        .orElseThrow())
            .orElse(0.0);
      } catch (UnavailableException e) {
        LockSupport.parkNanos(10_000_000);
      }
    }
  }

  private static double cpuMillis(Function<Zone, Object> copier, Zone zone) {
    long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    var unused = copier.apply(zone);
    return (double) (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start) / 1e6;
  }

  /** Where deadlines are out of reach, the shifts start a second before the tasks must. */
  private ZoneInput online(int number, Kind kind) {
    long now = System.currentTimeMillis();
    Worker worker =
        Worker.of("w" + number, SHIFT_SECONDS)
            .at(place(), null)
            .withSensors(Set.of(number % 2 == 0 ? "air" : "noise"));
    return new ZoneInput(
        ZONE,
        new Input.WorkerOnline(
            now, ShiftSpec.of(worker).withStartsAt(kind == Kind.DEADLINE ? inTwoHours : null)));
  }

  private ZoneInput publish(int number, Kind kind) {
    Task task =
        Task.of("t" + number, 600 + random.nextInt(600))
            .at(kind == Kind.FAR ? new Place(-random.nextDouble(), -60) : place())
            .withSensors(kind == Kind.SENSORS ? Set.of("air", "noise") : Set.of());
    Long deadline =
        kind == Kind.DEADLINE ? inTwoHours + 1000L * task.durationSeconds() + 1_000 : null;
    return new ZoneInput(
        ZONE,
        new Input.TaskPublished(
            System.currentTimeMillis(),
            TaskSpec.of(task)
                .withDeadline(deadline)
                .withAssignTo(kind == Kind.PINNED ? "w" + random.nextInt(workers) : null)
                .withReadings(kind == Kind.READINGS ? 20 : 1)));
  }

  private Place place() {
    if (streets.isEmpty()) {
      return new Place(45 + random.nextDouble() / 5, 7 + random.nextDouble() / 4);
    }
    Place near = streets.get(random.nextInt(streets.size())).line().get(0);
    return new Place(
        near.lat() + random.nextGaussian() / 5_000, near.lon() + random.nextGaussian() / 5_000);
  }
}
