package allocator.benchmarks.live;

import allocator.benchmarks.common.Stopwatch;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.ZoneInput;
import allocator.dispatch.settings.Settings;
import allocator.embedded.Ports;
import allocator.http.HttpApi;
import allocator.http.Metrics;
import allocator.output.Table;
import allocator.round.Mode;
import allocator.round.Place;
import allocator.round.Task;
import allocator.round.Worker;
import allocator.streams.DispatchService;
import allocator.streams.ServiceOptions;
import allocator.streams.ZoneTotals;
import allocator.streams.clients.Publisher;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * Floods one large zone with positions, in turn with no console and with ten, which ask what the
 * page asks each second.
 */
@Command(
    name = "consoles",
    description =
        "Events a second in a zone of 1,000 workers and 6,000 tasks, with and without ten"
            + " consoles.")
public final class Consoles implements Callable<Integer> {
  private static final int WORKERS = 1_000;
  private static final int TASKS = 6_000;
  private static final int EVENTS = 100_000;

  @Option(names = "--pairs", description = "Of runs. Default: ${DEFAULT-VALUE}.")
  int pairs = 5;

  @Option(names = "--stay", description = "Seconds to keep the zone up afterwards, for a browser.")
  int stay;

  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final Random random = new Random(1);
  private final int port = Ports.anyFree();
  private final List<Place> bases = Stream.generate(this::anywhere).limit(WORKERS).toList();
  private volatile boolean watching;

  @Override
  public Integer call() throws IOException, InterruptedException {
    Rig.Applied applied = new Rig.Applied();
    ScheduledExecutorService consoles = Executors.newScheduledThreadPool(10);
    try (Rig rig = new Rig();
        Metrics metrics = new Metrics()) {
      ServiceOptions options =
          rig.options(Settings.DEFAULT.withMode(Mode.ROUTES).withSpeedKmh(30.0));
      try (DispatchService service = Rig.start(options, applied);
          Publisher publisher = new Publisher(options.cluster());
          HttpApi unused = new HttpApi(Rig.http(port, 10), options.cluster(), service, metrics)) {
        publisher.sendAll(
            Stream.concat(
                    IntStream.range(0, WORKERS)
                        .mapToObj(
                            w ->
                                new ZoneInput(
                                    "town",
                                    new Input.WorkerOnline(
                                        System.currentTimeMillis(),
                                        Worker.of("w" + w, 28_800).at(bases.get(w), null)))),
                    IntStream.range(0, TASKS)
                        .mapToObj(t -> Rig.publish("town", Task.of("t" + t, 900).at(anywhere()))))
                .toList());
        Rig.waitUntil(() -> service.zones().sum(ZoneTotals::assigned) > 0);
        IntStream.range(0, 10)
            .forEach(
                i -> {
                  var unusedFuture =
                      consoles.scheduleWithFixedDelay(
                          this::refresh, 100L * i, 1_000, TimeUnit.MILLISECONDS);
                });
        Table table = new Table("aloneEventsPerSecond", "watchedEventsPerSecond");
        for (int pair = -10; pair < pairs; pair++) {
          // Each goes first in turn, since the process speeds up as it is compiled.
          Object[] rates = new Object[2];
          for (int turn = 0; turn < 2; turn++) {
            int which = (pair + turn) & 1;
            rates[which] = flood(publisher, applied, which == 1);
          }
          if (pair >= 0) {
            table.add(rates);
          }
        }
        watching = false;
        System.out.println(table.toText() + "http://127.0.0.1:" + port);
        TimeUnit.SECONDS.sleep(stay);
      }
    } finally {
      consoles.shutdownNow();
    }
    return 0;
  }

  private long flood(Publisher publisher, Rig.Applied applied, boolean watched) {
    watching = watched;
    long goal = applied.count.get() + EVENTS;
    return Math.round(
        1000.0
            * EVENTS
            / Stopwatch.millisOf(
                () -> {
                  for (int batch = 0; batch < EVENTS / WORKERS; batch++) {
                    publisher.sendAll(
                        IntStream.range(0, WORKERS)
                            .mapToObj(
                                w ->
                                    new ZoneInput(
                                        "town",
                                        new Input.WorkerStatus(
                                            System.currentTimeMillis(),
                                            "w" + w,
                                            bases.get(w),
                                            null)))
                            .toList());
                  }
                  Rig.waitUntil(() -> applied.count.get() >= goal);
                }));
  }

  private void refresh() {
    List<String> paths =
        List.of(
            "zones?attention=true",
            "rejected",
            "board?zone=town",
            "ended?zone=town&kind=done&since=" + Instant.now().truncatedTo(ChronoUnit.DAYS));
    for (String path : watching ? paths : List.<String>of()) {
      client
          .sendAsync(
              HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + "/api/" + path))
                  .header("Accept-Encoding", "gzip")
                  .build(),
              HttpResponse.BodyHandlers.discarding())
          .join();
    }
  }

  private Place anywhere() {
    return new Place(45 + 0.18 * random.nextDouble(), 7 + 0.254 * random.nextDouble());
  }
}
