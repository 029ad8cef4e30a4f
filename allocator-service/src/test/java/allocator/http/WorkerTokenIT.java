package allocator.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import allocator.cli.Cli;
import allocator.http.access.WorkerToken;
import allocator.streams.TestCluster;
import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class WorkerTokenIT {
  private static final String ONLINE =
      "{'type':'WorkerOnline','zone':'z','workerId':'w','onlineSeconds':600}";
  private static Served served;
  private static String token;

  @BeforeAll
  static void start() {
    served =
        new Served(TestCluster.fresh(), "one", Served.guarded("main", "read").withMaxStreams(10));
    token =
        Cli.run(
                Map.of("ALLOCATOR_HTTP_TOKEN", "main\n"),
                new byte[0],
                "token",
                "--zone",
                "z",
                "--worker",
                "w")
            .ok()
            .strip();
    assertThat(status("POST", "/api/events?wait=true", ONLINE, token)).isEqualTo(200);
  }

  @AfterAll
  static void stop() {
    served.close();
  }

  private static int status(String method, String path, String body, String bearer) {
    return served.send(method, path, body, "Authorization", "Bearer " + bearer).statusCode();
  }

  @Test
  void ofAllTheRoutesThatNeedATokenItOpensOnlyItsOwn() {
    Map<String, Integer> open = new TreeMap<>();
    Cli.parse(served.get("/openapi.json").body())
        .get("paths")
        .properties()
        .forEach(
            path ->
                path.getValue()
                    .properties()
                    .forEach(
                        method -> {
                          String target = path.getKey().replace("{zone}", "z").replace("{id}", "w");
                          int status =
                              method.getValue().has("security")
                                  ? 403
                                  : status(
                                      method.getKey().toUpperCase(Locale.ROOT),
                                      target
                                          + (target.endsWith("stream")
                                              ? "?zone=z"
                                              : "?zone=z&id=w"),
                                      ONLINE,
                                      token);
                          if (status != 403) {
                            open.put(target, status);
                          }
                        }));

    assertThat(open).isEqualTo(Map.of("/api/events", 202, "/api/zones/z/workers/w", 200));
  }

  @Test
  void itServesNoOtherWorkerZoneOrKindOfEvent() {
    for (String event :
        List.of(
            ONLINE.replace("'w'", "'v'"),
            ONLINE.replace("'z'", "'y'"),
            "{'type':'TaskCancelled','zone':'z','taskId':'w'}")) {
      assertThat(status("POST", "/api/events", ONLINE + event, token)).isEqualTo(403);
    }
    assertThat(
            List.of(
                "zones/z/workers/v",
                "zones/y/workers/w",
                "assignments/stream",
                "assignments/stream?zone=z&worker=v",
                "assignments/stream?worker=w",
                "outcomes/stream?zone=z&worker=w"))
        .allMatch(path -> status("GET", "/api/" + path, "", token) == 403);
    assertThat(status("POST", "/api/tokens", "{'workerId':'w'}", "read")).isEqualTo(403);
  }

  @Test
  void anExpiredAlteredOrForeignOneFails() {
    String[] parts = token.split("\\.", -1);
    String other =
        WorkerToken.lasting("z", "v", Duration.ofHours(1)).sign("main").split("\\.", -1)[1];
    String unsigned =
        Base64.getUrlEncoder()
            .withoutPadding()
            .encodeToString("{\"alg\":\"none\"}".getBytes(UTF_8));

    assertThat(
            List.of(
                new WorkerToken("z", "w", Instant.now().minusSeconds(2)).sign("main"),
                WorkerToken.lasting("z", "w", Duration.ofHours(1)).sign("read"),
                parts[0] + "." + other + "." + parts[2],
                unsigned + "." + parts[1] + ".",
                token.substring(0, token.length() - 4),
                "a.b.c"))
        .allMatch(bad -> status("GET", "/api/zones/z/workers/w", "", bad) == 401);
  }

  @Test
  void itsCookieOpensItsStreamAloneAndTheStreamEndsWithIt() throws Exception {
    JsonNode made =
        Cli.parse(
            served
                .send(
                    "POST",
                    "/api/tokens",
                    "{'zone':'z','workerId':'w','expiresSeconds':8}",
                    "Authorization",
                    "Bearer main")
                .body());
    served.assertDocumented(made, "Invitation");
    String cookie =
        served
            .get("/api/zones/z/workers/w", "Authorization", "Bearer " + made.get("token").asText())
            .headers()
            .firstValue("Set-Cookie")
            .orElseThrow()
            .split(";", -1)[0];

    assertThat(served.get("/api/zones/z/workers/w", "Cookie", cookie).statusCode()).isEqualTo(401);
    assertThat(served.post(ONLINE, "Cookie", cookie).statusCode()).isEqualTo(401);
    assertThat(served.get("/api/assignments/stream?zone=z&worker=w", "Cookie", cookie).body())
        .contains("heartbeat");
  }
}
