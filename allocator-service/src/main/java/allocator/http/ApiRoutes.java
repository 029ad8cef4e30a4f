package allocator.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import allocator.http.access.Access;
import allocator.http.access.Caller;
import allocator.http.access.HttpOptions;
import allocator.http.access.HttpProblem;
import allocator.http.access.Invited;
import allocator.http.access.PersonToken;
import allocator.http.access.PublicUrl;
import allocator.http.access.Query;
import allocator.http.access.Revocations;
import allocator.http.access.WorkerToken;
import allocator.http.api.BackPressure;
import allocator.http.api.Exports;
import allocator.http.api.Intake;
import allocator.http.api.Invitations;
import allocator.http.api.LookUps;
import allocator.http.api.NewFields;
import allocator.http.api.Patches;
import allocator.http.api.Peers;
import allocator.http.api.Reopening;
import allocator.http.api.Revoking;
import allocator.http.api.Tracking;
import allocator.http.api.Verdicts;
import allocator.http.board.Backdrop;
import allocator.http.stream.Streams;
import allocator.roads.RoadMap;
import allocator.streams.DispatchService;
import allocator.streams.Results;
import allocator.streams.clients.Publisher;
import allocator.wire.Cluster;
import allocator.wire.Topic;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import java.io.IOException;
import java.util.concurrent.Executor;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The routes under /api, each with who may use it. */
final class ApiRoutes implements AutoCloseable {
  final Streams streams;

  private final DispatchService service;
  private final Access access;
  private final Publisher publisher;
  private final LookUps lookUps;
  private final Verdicts verdicts;
  private final BackPressure pressure;
  private final Intake intake;
  private final NewFields newFields;
  private final Invitations invitations;
  private final Revoking revoking;
  private final Tracking tracking;
  private final Backdrop backdrop;
  private final Exports exports;
  private final Reopening reopening;
  private final ConsoleRoutes consoleRoutes;
  private final @Nullable PublicUrl publicUrl;

  ApiRoutes(
      HttpOptions options,
      Cluster cluster,
      DispatchService service,
      Access access,
      @Nullable Revocations revocations,
      Invited invited,
      Results results,
      Executor threads) {
    this.service = service;
    this.access = access;
    Peers peers = new Peers(options.token(), access);
    publisher = new Publisher(cluster);
    streams = new Streams(cluster, options.maxStreams(), service::reachesKafka, threads);
    lookUps = new LookUps(cluster, service.zones(), peers);
    verdicts = new Verdicts(cluster, service.zones(), results, peers, threads);
    pressure = new BackPressure(service.lag(), options.maxBacklog());
    newFields = new NewFields(cluster);
    intake = new Intake(publisher, service, verdicts, pressure, newFields, threads);
    exports = new Exports(cluster);
    invitations = new Invitations(options, revocations, invited);
    reopening = new Reopening(service.zones(), peers, service.settings());
    consoleRoutes = new ConsoleRoutes(cluster, service, access, peers, invitations);
    revoking = new Revoking(revocations, service.gate());
    tracking = new Tracking(access, publisher, service, peers, pressure, threads);
    publicUrl = options.publicUrl();
    backdrop = new Backdrop(RoadMap.of(service.settings().travel()), options.tiles());
  }

  void route(RoutesConfig router) {
    Patches patches = new Patches(publisher, lookUps, verdicts, pressure, reopening);
    consoleRoutes.route(router);
    router.post("/api/events", this::postEvents);
    router.get("/api/track", tracking::take).post("/api/track", tracking::take);
    router.post("/api/tokens", writing(invitations::make));
    router.post("/api/tokens/revoke", writing(revoking::revoke));
    router.patch(
        "/api/zones/{zone}/tasks/{id}",
        writing(
            (request, caller) ->
                patches.patch(
                    request, zoneOf(request), request.pathParam("id"), caller.personName())));
    router.post(
        "/api/zones/{zone}/release",
        writing((request, caller) -> lookUps.release(request, zoneOf(request))));
    router.get("/api/results", reading(verdicts::lookUp));
    router.get("/api/assignments/stream", this::followAssignments);
    router.get("/api/outcomes", this::exportOutcomes);
    router.get("/api/outcomes/stream", this::followOutcomes);
    router.get("/api/zones", reading(lookUps::zones));
    router.get("/api/zones/{zone}", reading(request -> lookUps.zone(request, zoneOf(request))));
    router.get(
        "/api/zones/{zone}/tasks", reading(request -> lookUps.tasks(request, zoneOf(request))));
    router.get(
        "/api/zones/{zone}/tasks/{id}",
        reading(request -> lookUps.task(request, zoneOf(request), request.pathParam("id"))));
    router.get(
        "/api/zones/{zone}/workers", reading(request -> lookUps.workers(request, zoneOf(request))));
    router.get("/api/zones/{zone}/workers/{id}", this::worker);
    router.get("/api/zones/{zone}/workers/{id}/setup", this::setUpWorker);
    router.get("/api/zones/{zone}/workers/{id}/way", this::way);
    // These two take ids in the query, where clients leave even "." and ".." as they are.
    router.get(
        "/api/search",
        reading(
            request ->
                lookUps.search(
                    request,
                    new Query(request).required("zone"),
                    new Query(request).required("id"))));
    router.get(
        "/api/board",
        request -> {
          access.requireReader(request);
          request
              .contentType("application/json")
              .result(lookUps.board(request, new Query(request).required("zone")));
        });
    router.get("/api/rejected", reading(request -> lookUps.rejected()));
    router.get("/api/console", request -> answer(request, console(access.requireReader(request))));
    router.get("/api/streets", reading(backdrop::streets));
  }

  @Override
  public void close() {
    consoleRoutes.close();
    lookUps.close();
    publisher.close();
  }

  private void postEvents(Context request) throws IOException {
    Caller caller = access.requirePoster(request);
    intake.post(request, caller instanceof WorkerToken worker ? worker : null, caller.personName());
  }

  private ObjectNode console(Caller caller) {
    ObjectNode json = backdrop.describe().put("mayWrite", caller.mayWrite());
    if (caller instanceof PersonToken person) {
      json.put("name", person.personName()).put("role", person.role().toString());
    }
    if (publicUrl != null) {
      json.put("publicUrl", publicUrl.toString());
    }
    return newFields.areRegistered() ? json : json.put("notice", NewFields.NOTICE);
  }

  private void worker(Context request) {
    access.requireReaderOf(request, zoneOf(request), request.pathParam("id"));
    // Taken first: whatever was committed before it is in the state that is read next.
    String position = streams.position();
    answer(
        request,
        lookUps
            .worker(request, zoneOf(request), request.pathParam("id"))
            .put("resumeFrom", position));
  }

  private void setUpWorker(Context request) {
    access.requireReaderOf(request, zoneOf(request), request.pathParam("id"));
    answer(
        request,
        backdrop
            .describe()
            .put("takesResults", newFields.areRegistered())
            .setAll(lookUps.sensors(request, zoneOf(request), request.pathParam("id"))));
  }

  private void way(Context request) {
    access.requireReaderOf(request, zoneOf(request), request.pathParam("id"));
    answer(request, lookUps.way(request, zoneOf(request), request.pathParam("id")));
  }

  private void followAssignments(Context request) throws IOException {
    streams.open(
        Topic.ASSIGNMENTS,
        request,
        () ->
            access.endOf(
                access.requireSubscriber(
                    request, request.queryParam("zone"), request.queryParam("worker"))));
  }

  private void followOutcomes(Context request) throws IOException {
    streams.open(Topic.OUTCOMES, request, () -> access.endOf(requireOutcomes(request)));
  }

  private void exportOutcomes(Context request) {
    requireOutcomes(request);
    if (!service.reachesKafka()) {
      throw new HttpProblem(503, "Kafka does not answer; try again");
    }
    exports.answer(request);
  }

  private Caller requireOutcomes(Context request) {
    Caller caller = access.requireReader(request);
    String why = service.whyNoOutcomes();
    if (why != null) {
      throw new HttpProblem(404, why);
    }
    return caller;
  }

  private Handler reading(Function<Context, ObjectNode> lookUp) {
    return request -> {
      access.requireReader(request);
      answer(request, lookUp.apply(request));
    };
  }

  private Handler writing(BiFunction<Context, Caller, ObjectNode> action) {
    return request -> answer(request, action.apply(request, access.requireWriter(request)));
  }

  static void answer(Context request, ObjectNode json) {
    request.contentType("application/json").result((json + "\n").getBytes(UTF_8));
  }

  private static String zoneOf(Context request) {
    return request.pathParam("zone");
  }
}
