package allocator.embedded;

import static allocator.embedded.CatalogListings.describe;
import static java.nio.charset.StandardCharsets.UTF_8;

import allocator.wire.ServiceException;
import com.fasterxml.jackson.databind.JsonNode;
import io.javalin.Javalin;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import io.javalin.http.HttpResponseException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The part of Confluent's registry API that clients use to write and read Avro, on loopback. */
public final class EmbeddedRegistry implements AutoCloseable {
  private static final int MAX_BODY_BYTES = 1 << 20;
  private static final String MODE = "READWRITE";

  private final SchemaCatalog catalog;
  private final Javalin server;

  /** Starts it on its file. Port 0 means any free one. */
  public EmbeddedRegistry(Path file, int port) {
    Ports.requireFree(Ports.LOOPBACK, port, "--registry-port");
    try {
      catalog = new SchemaCatalog(file);
    } catch (IOException | RegistryError e) {
      throw new ServiceException(
          "cannot read the embedded registry's file "
              + file
              + ": "
              + ServiceException.rootMessage(e),
          e);
    }
    server =
        Javalin.create(
                config -> {
                  config.startup.showJavalinBanner = false;
                  config.startup.showOldJavalinVersionWarning = false;
                  route(config.routes);
                })
            .start(Ports.LOOPBACK, port);
  }

  public String url() {
    return "http://" + Ports.LOOPBACK + ":" + server.port();
  }

  @Override
  public void close() {
    server.stop();
    try {
      catalog.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void route(RoutesConfig routes) {
    routes.before(
        request -> {
          // Only browsers send these, and no page has any business here.
          if (request.header("Origin") != null
              || "cross-site".equals(request.header("Sec-Fetch-Site"))) {
            throw new RegistryError(40301, "Requests from web pages are refused.");
          }
        });
    routes.get("/", answer(request -> Map.of()));
    routes.get("/schemas/types", answer(request -> List.of("AVRO")));
    routes.get("/schemas/ids/{id}", answer(request -> describe(byId(request))));
    routes.get(
        "/schemas/ids/{id}/schema",
        answer(request -> SchemaCatalog.JSON.readTree(byId(request).text())));
    routes.get("/schemas/guids/{guid}", answer(request -> describe(byGuid(request))));
    routes.get("/schemas", answer(request -> CatalogListings.schemas(catalog, request)));
    routes.get(
        "/schemas/ids/{id}/versions",
        answer(request -> CatalogListings.versionsOf(catalog, byId(request))));
    routes.get(
        "/schemas/ids/{id}/subjects",
        answer(request -> CatalogListings.subjectsOf(catalog, byId(request))));
    routes.get("/contexts", answer(request -> List.of(".")));
    for (String path : List.of("/mode", "/mode/{subject}")) {
      routes.get(path, answer(request -> Map.of("mode", MODE)));
      routes.put(path, answer(EmbeddedRegistry::setMode));
    }
    routes.get("/subjects", answer(request -> catalog.subjects()));
    routes.get(
        "/subjects/{subject}/versions",
        answer(
            request ->
                IntStream.rangeClosed(1, catalog.versions(subject(request)).size()).toArray()));
    routes.get(
        "/subjects/{subject}/versions/{version}",
        answer(request -> inSubject(request, version(request))));
    routes.get(
        "/subjects/{subject}/versions/{version}/schema",
        answer(request -> SchemaCatalog.JSON.readTree(version(request).text())));
    routes.post(
        "/subjects/{subject}/versions",
        answer(request -> inSubject(request, catalog.register(subject(request), body(request)))));
    routes.post(
        "/subjects/{subject}",
        answer(request -> inSubject(request, catalog.lookUp(subject(request), body(request)))));
    routes.post(
        "/compatibility/subjects/{subject}/versions",
        answer(request -> check(request, catalog.versions(subject(request)))));
    routes.post(
        "/compatibility/subjects/{subject}/versions/{version}",
        answer(request -> check(request, List.of(version(request)))));
    for (String path : List.of("/config", "/config/{subject}")) {
      routes.get(
          path, answer(request -> Map.of("compatibilityLevel", catalog.level(subject(request)))));
      routes.put(path, answer(this::setLevel));
    }
    routes.exception(RegistryError.class, (error, request) -> refuse(request, error));
    routes.exception(
        HttpResponseException.class,
        (error, request) ->
            refuse(request, new RegistryError(error.getStatus(), "HTTP " + error.getStatus())));
  }

  private interface Call {
    Object answer(Context request) throws IOException;
  }

  private static Handler answer(Call call) {
    return request -> respond(request, call.answer(request));
  }

  private static void respond(Context request, Object body) {
    request
        .contentType("application/vnd.schemaregistry.v1+json")
        .result(SchemaCatalog.JSON.valueToTree(body).toString().getBytes(UTF_8));
  }

  private static void refuse(Context request, RegistryError error) {
    respond(
        request.status(error.status()),
        Map.of("error_code", error.code, "message", String.valueOf(error.getMessage())));
  }

  private static String subject(Context request) {
    return request.pathParamMap().getOrDefault("subject", SchemaCatalog.GLOBAL);
  }

  private SchemaCatalog.Entry byId(Context request) {
    return catalog.find(entry -> String.valueOf(entry.id()).equals(request.pathParam("id")));
  }

  private SchemaCatalog.Entry byGuid(Context request) {
    return catalog.find(entry -> entry.guid().toString().equals(request.pathParam("guid")));
  }

  private SchemaCatalog.Entry version(Context request) {
    return catalog.version(subject(request), request.pathParam("version"));
  }

  private static JsonNode body(Context request) throws IOException {
    byte[] body = request.bodyInputStream().readNBytes(MAX_BODY_BYTES + 1);
    if (body.length > MAX_BODY_BYTES) {
      throw new RegistryError(413, "The body is larger than " + MAX_BODY_BYTES + " bytes.");
    }
    try {
      return SchemaCatalog.JSON.readTree(body);
    } catch (IOException e) {
      throw new RegistryError(400, "The body is not JSON, or it nests too deep.");
    }
  }

  private Object inSubject(Context request, SchemaCatalog.Entry entry) {
    return describe(catalog, subject(request), entry);
  }

  private static Object setMode(Context request) throws IOException {
    if (!body(request).path("mode").asText().equals(MODE)) {
      throw new RegistryError(42204, "This registry has only the mode " + MODE + ".");
    }
    return Map.of("mode", MODE);
  }

  private Object setLevel(Context request) throws IOException {
    String level = body(request).path("compatibility").asText();
    catalog.setLevel(subject(request), Compatibility.parse(level));
    return Map.of("compatibility", catalog.level(subject(request)));
  }

  private Object check(Context request, List<SchemaCatalog.Entry> versions) throws IOException {
    List<String> objections = catalog.objections(subject(request), body(request), versions);
    return Map.of("is_compatible", objections.isEmpty(), "messages", objections);
  }
}
