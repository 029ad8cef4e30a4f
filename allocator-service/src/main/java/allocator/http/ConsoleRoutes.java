package allocator.http;

import static allocator.http.ApiRoutes.answer;

import allocator.http.access.Access;
import allocator.http.access.HttpProblem;
import allocator.http.api.Endings;
import allocator.http.api.Finder;
import allocator.http.api.Invitations;
import allocator.http.api.Peers;
import allocator.http.api.SitePreviews;
import allocator.http.ended.Ledgers;
import allocator.roads.RoadMap;
import allocator.streams.DispatchService;
import allocator.wire.Cluster;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;

/** The routes that answer a dispatcher's questions, each with who may use it. */
final class ConsoleRoutes implements AutoCloseable {
  private final DispatchService service;
  private final Access access;
  private final Invitations invitations;
  private final Ledgers ledgers;
  private final Endings endings;
  private final Finder finder;
  private final SitePreviews previews;

  ConsoleRoutes(
      Cluster cluster,
      DispatchService service,
      Access access,
      Peers peers,
      Invitations invitations) {
    this.service = service;
    this.access = access;
    this.invitations = invitations;
    ledgers = new Ledgers(cluster, service.zones());
    endings = new Endings(service, peers, ledgers);
    finder = new Finder(service.zones(), peers);
    previews = new SitePreviews(RoadMap.of(service.settings().travel()));
  }

  void route(RoutesConfig router) {
    router.get("/api/ended", this::ended);
    router.get("/api/find", this::find);
    router.post("/api/sites", this::previewSites);
    router.get("/api/invitations", this::listInvitations);
  }

  @Override
  public void close() {
    ledgers.close();
  }

  private void ended(Context request) {
    access.requireReader(request);
    String why = service.whyNoOutcomes();
    if (why != null) {
      throw new HttpProblem(404, why);
    }
    answer(request, endings.answer(request));
  }

  private void find(Context request) {
    access.requireReader(request);
    answer(request, finder.find(request));
  }

  private void previewSites(Context request) {
    access.requireWriter(request);
    answer(request, previews.answer(request));
  }

  private void listInvitations(Context request) {
    access.requireWriter(request);
    answer(request, invitations.list(request));
  }
}
