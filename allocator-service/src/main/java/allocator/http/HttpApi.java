package allocator.http;

import allocator.http.access.Access;
import allocator.http.access.AccessTopic;
import allocator.http.access.Browsers;
import allocator.http.access.HttpOptions;
import allocator.http.access.HttpProblem;
import allocator.http.access.Invited;
import allocator.http.access.Revocations;
import allocator.streams.DispatchService;
import allocator.wire.Cluster;
import allocator.wire.ServiceException;
import io.javalin.Javalin;
import io.javalin.compression.CompressionStrategy;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Handler;
import io.javalin.http.HttpResponseException;
import io.javalin.util.JavalinException;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.eclipse.jetty.http.UriCompliance;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The HTTP server of one instance, and its routes. {@code openapi.yaml} describes them. */
public final class HttpApi implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(HttpApi.class);

  /** A subscriber whose socket takes nothing for this long is dropped. Heartbeats come sooner. */
  private static final Duration IDLE_TIMEOUT = Duration.ofSeconds(15);

  final Javalin server;

  private final QueuedThreadPool threads = new QueuedThreadPool(200, 4);
  private final DispatchService service;
  private final Metrics metrics;
  private final @Nullable AccessTopic accessTopic;
  private final @Nullable Revocations revocations;
  private final Invited invited;
  private final Access access;
  private final Browsers browsers;
  private final ApiRoutes api;

  /** Starts it. The service need not be ready yet. */
  public HttpApi(HttpOptions options, Cluster cluster, DispatchService service, Metrics metrics) {
    this.service = service;
    this.metrics = metrics;
    browsers = new Browsers(options);
    accessTopic = options.token() == null ? null : new AccessTopic(cluster);
    revocations = accessTopic == null ? null : new Revocations(accessTopic, service::reachesKafka);
    invited = new Invited(accessTopic, service::reachesKafka);
    if (accessTopic != null) {
      accessTopic.start();
    }
    access = new Access(options, browsers, revocations);
    api =
        new ApiRoutes(
            options, cluster, service, access, revocations, invited, metrics.results, threads);
    metrics.watch(service, api.streams::count);
    server =
        Javalin.create(
            config -> {
              config.startup.showJavalinBanner = false;
              config.startup.showOldJavalinVersionWarning = false;
              config.http.compressionStrategy = CompressionStrategy.NONE;
              config.http.prefer405over404 = true;
              config.jetty.threadPool = threads;
              config.jetty.addConnector((jetty, http) -> connector(jetty, http, options));
              config.jetty.modifyServletContextHandler(
                  handler -> handler.getServletHandler().setDecodeAmbiguousURIs(true));
              route(config.routes);
              explainFailures(config.routes);
            });
    try {
      server.start();
    } catch (JavalinException e) {
      close();
      throw new ServiceException(
          "cannot listen on "
              + options
              + " ("
              + ServiceException.rootMessage(e)
              + "); choose another --http-port",
          e);
    }
  }

  @Override
  public void close() {
    api.streams.close();
    server.stop();
    api.close();
    invited.close();
    if (accessTopic != null) {
      accessTopic.close();
    }
  }

  private static ServerConnector connector(
      Server jetty, HttpConfiguration http, HttpOptions options) {
    // An id may hold any character. No path here names a file, so none is ambiguous.
    http.setUriCompliance(UriCompliance.UNSAFE);
    // Room for two ids of 256 characters, or a position in 1,000 partitions.
    http.setRequestHeaderSize(32 * 1024);
    var connector = new ServerConnector(jetty, new HttpConnectionFactory(http));
    connector.setHost(options.host());
    connector.setPort(options.port());
    connector.setIdleTimeout(IDLE_TIMEOUT.toMillis());
    connector.setAcceptQueueSize(1_024);
    return connector;
  }

  private void route(RoutesConfig router) {
    router.before(browsers::admit);
    api.route(router);
    router.get(
        "/metrics",
        request -> {
          access.requireReader(request);
          request.contentType("text/plain; version=0.0.4; charset=utf-8").result(metrics.scrape());
        });
    Map.of(
            "/health/live",
            probe(() -> !service.failure().isDone(), "the service stopped on an error"),
            "/health/ready",
            probe(
                () -> service.isReady() && (revocations == null || revocations.areRead()),
                "it cannot dispatch now: it is starting, rebalancing or catching up, or Kafka or"
                    + " the registry is away"))
        // Left to itself, Javalin answers every HEAD with 200.
        .forEach((path, probe) -> router.get(path, probe).head(path, probe));
    new Pages().route(router);
  }

  private static void explainFailures(RoutesConfig router) {
    router.exception(HttpProblem.class, HttpProblem::answer);
    router.exception(
        ServiceException.class,
        (e, request) -> new HttpProblem(503, String.valueOf(e.getMessage())).answer(request));
    router.exception(
        HttpResponseException.class,
        (e, request) ->
            new HttpProblem(
                    e.getStatus(), "no route takes this method and path; /openapi.json lists them")
                .answer(request));
    router.exception(
        IOException.class,
        (e, request) -> new HttpProblem(400, "the request was cut off").answer(request));
    router.exception(
        Exception.class,
        (e, request) -> {
          LOG.error("a request failed", e);
          new HttpProblem(500, "the request failed; the service's log says why").answer(request);
        });
  }

  private static Handler probe(BooleanSupplier test, String otherwise) {
    return request -> {
      if (!test.getAsBoolean()) {
        throw new HttpProblem(503, otherwise);
      }
      request.contentType("application/json").result("{\"status\":\"UP\"}\n");
    };
  }
}
