package allocator.cli.launch;

import allocator.http.HttpApi;
import allocator.http.Metrics;
import allocator.http.access.HttpOptions;
import allocator.streams.DispatchService;
import allocator.streams.ServiceOptions;
import allocator.wire.Cluster;

/** Starts the service, with its HTTP API. */
public final class Instance {
  private Instance() {}

  /** Returns once it can dispatch. The probes answer from well before that. */
  public static DispatchService start(
      Resources resources, ServiceOptions options, HttpOptions http) {
    Metrics metrics = resources.add(Metrics::new);
    DispatchService service = resources.add(() -> new DispatchService(options, metrics));
    resources.add(() -> new HttpApi(http, options.cluster(), service, metrics));
    service.awaitReady();
    return service;
  }

  public static String readyLine(Cluster cluster, HttpOptions http, boolean embedded) {
    // The address of an outside registry may hold a password.
    return "ready http=http://"
        + http
        + " kafka="
        + cluster.bootstrapServers()
        + (embedded ? " registry=" + cluster.registryUrls() : "");
  }
}
