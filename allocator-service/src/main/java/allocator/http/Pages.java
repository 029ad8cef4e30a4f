package allocator.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import allocator.http.access.HttpProblem;
import allocator.pages.WebAssets;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.lang3.StringUtils;

/** The console, the worker's page, their files, and the OpenAPI document. None needs a token. */
final class Pages {
  private static final Map<String, String> TYPES =
      Map.of("js", "text/javascript", "css", "text/css", "json", "application/json");

  private final Map<String, byte[]> assets = new ConcurrentHashMap<>();

  void route(RoutesConfig router) {
    router.get("/openapi.json", fixed("application/json", OpenApi.json()));
    router.get("/", fixed("text/html; charset=utf-8", WebAssets.text("console/page.html")));
    Handler workersPage = fixed("text/html; charset=utf-8", WebAssets.text("worker/page.html"));
    router.get(
        "/worker",
        request -> {
          // The page names its files by relative paths, so that a proxy may put a path in front.
          if (request.path().endsWith("/")) {
            request.status(308).header("Location", "../worker");
          } else {
            workersPage.handle(request);
          }
        });
    router.get("/worker.js", fixed("text/javascript; charset=utf-8", OfflineScript.text()));
    router.get("/assets/{name}", request -> send(request, request.pathParam("name")));
    router.get(
        "/assets/{folder}/{name}",
        request -> send(request, request.pathParam("folder") + "/" + request.pathParam("name")));
  }

  private void send(Context request, String name) {
    if (!name.matches("([a-z]+/)?[a-z-]+\\.(js|json|css)") || !WebAssets.has(name)) {
      throw new HttpProblem(404, "there is no such asset");
    }
    request
        .contentType(TYPES.get(StringUtils.substringAfterLast(name, '.')) + "; charset=utf-8")
        .result(assets.computeIfAbsent(name, key -> WebAssets.text(key).getBytes(UTF_8)));
  }

  private static Handler fixed(String contentType, String text) {
    byte[] bytes = text.getBytes(UTF_8);
    return request -> request.contentType(contentType).result(bytes);
  }
}
