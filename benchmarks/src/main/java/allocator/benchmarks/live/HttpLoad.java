package allocator.benchmarks.live;

import allocator.benchmarks.common.Stopwatch;
import allocator.embedded.Ports;
import allocator.http.HttpApi;
import allocator.http.Metrics;
import allocator.http.access.HttpOptions;
import allocator.streams.DispatchService;
import allocator.streams.ServiceOptions;
import allocator.streams.ZoneTotals;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Flow;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;

/** Posts batches as fast as they are accepted, then feeds many open streams. */
@Command(
    name = "http",
    description = "Events a second through POST, and the delay to 1,000 open streams.")
public final class HttpLoad implements Callable<Integer> {
  private static final int BATCH = 500;
  private static final int STREAMS = 1_000;
  private static final Pattern TIME = Pattern.compile("\"time\":\"([^\"]+)");

  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final int port = Ports.anyFree();
  private int tasks;

  @Override
  public Integer call() throws IOException {
    try (Rig rig = new Rig();
        Metrics metrics = new Metrics()) {
      ServiceOptions options = rig.options(Duration.ofSeconds(1));
      try (DispatchService service = Rig.start(options, metrics);
          HttpApi unused =
              new HttpApi(
                  Rig.http(port, HttpOptions.DEFAULT_MAX_STREAMS),
                  options.cluster(),
                  service,
                  metrics)) {
        // These tasks all wait, so together they must stay within the memory budget.
        postBatches(service, 100);
        System.out.printf(
            "posted and applied %.0f events a second, in batches of %d%n",
            300 * BATCH / (Stopwatch.millisOf(() -> postBatches(service, 300)) / 1000), BATCH);
        feedStreams();
      }
    }
    return 0;
  }

  private void postBatches(DispatchService service, int batches) {
    for (int i = 0; i < batches; i++) {
      post(BATCH, n -> task("bulk-" + n % 100, 600));
    }
    Rig.waitUntil(() -> service.zones().sum(ZoneTotals::waiting) == tasks);
  }

  /**
   * Each stream follows one worker of its own, as a phone would. Each gets a task every two
   * seconds.
   */
  private void feedStreams() {
    post(
        STREAMS,
        w ->
            "{\"type\":\"WorkerOnline\",\"zone\":\"z"
                + w % 50
                + "\",\"workerId\":\"w"
                + w
                + "\",\"onlineSeconds\":3600}");
    Queue<Long> delays = new ConcurrentLinkedQueue<>();
    for (int w = 0; w < STREAMS; w++) {
      var unused =
          client.sendAsync(
              request("/api/assignments/stream?zone=z" + w % 50 + "&worker=w" + w).build(),
              HttpResponse.BodyHandlers.fromLineSubscriber(new Lines(delays)));
    }
    for (int round = 0; round < 30; round++) {
      if (round == 10) {
        delays.clear();
      }
      int before = delays.size();
      long next = System.currentTimeMillis() + 2_000;
      post(STREAMS, n -> task("z" + n % 50, 1));
      Rig.waitUntil(() -> delays.size() >= before + STREAMS && System.currentTimeMillis() >= next);
    }
    System.out.printf(
        "%d streams, %d events: from window close, p50 %.0f ms, p99 %.0f ms%n",
        STREAMS, delays.size(), Rig.percentile(delays, 0.5), Rig.percentile(delays, 0.99));
  }

  private String task(String zone, int seconds) {
    return "{\"type\":\"TaskPublished\",\"zone\":\""
        + zone
        + "\",\"taskId\":\"t"
        + tasks++
        + "\",\"durationSeconds\":"
        + seconds
        + "}";
  }

  private void post(int count, IntFunction<String> event) {
    post(IntStream.range(0, count).mapToObj(event).collect(Collectors.joining("\n")));
  }

  private void post(String body) {
    HttpResponse<String> answer =
        client
            .sendAsync(
                request("/api/events").POST(HttpRequest.BodyPublishers.ofString(body)).build(),
                HttpResponse.BodyHandlers.ofString())
            .join();
    if (answer.statusCode() == 503) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100));
      post(body);
    } else if (answer.statusCode() != 202) {
      throw new IllegalStateException(answer.body());
    }
  }

  private HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path));
  }

  private record Lines(Queue<Long> delays) implements Flow.Subscriber<String> {
    @Override
    public void onSubscribe(Flow.Subscription subscription) {
      subscription.request(Long.MAX_VALUE);
    }

    @Override
    public void onNext(String line) {
      Matcher time = TIME.matcher(line);
      if (time.find()) {
        delays.add(System.currentTimeMillis() - Instant.parse(time.group(1)).toEpochMilli());
      }
    }

    @Override
    public void onError(Throwable failure) {}

    @Override
    public void onComplete() {}
  }
}
