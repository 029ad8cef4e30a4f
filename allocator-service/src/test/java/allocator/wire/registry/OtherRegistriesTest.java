package allocator.wire.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import allocator.embedded.EmbeddedRegistry;
import allocator.wire.BadRecordException;
import allocator.wire.Cluster;
import allocator.wire.Topic;
import allocator.wire.avro.SchemaSource;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Registries that lag, have contexts, or want a token from an issuer. */
class OtherRegistriesTest {
  private static final Gateway.Answer NOT_FOUND =
      new Gateway.Answer(404, "{\"error_code\":40403,\"message\":\"Schema not found\"}");

  private EmbeddedRegistry registry;
  private Gateway gateway;
  private String reference;

  @BeforeEach
  void start(@TempDir Path folder) throws IOException {
    registry = new EmbeddedRegistry(folder.resolve("registry.jsonl"), 0);
    gateway = new Gateway(registry.url());
    reference = "ids/" + client(Map.of()).register(Topic.TASKS);
  }

  @AfterEach
  void stop() {
    gateway.close();
    registry.close();
  }

  private RegistryClient client(Map<String, String> properties) {
    return new RegistryClient(new Cluster("unused:1", gateway.url(), "", properties));
  }

  private SchemaSource tasks() {
    return client(Map.of()).schemasOf("tasks", () -> true);
  }

  private Map<String, String> oauth(String secret) {
    return Map.of(
        "bearer.auth.credentials.source",
        "OAUTHBEARER",
        "bearer.auth.issuer.endpoint.url",
        gateway.url() + "/token",
        "bearer.auth.client.id",
        "me",
        "bearer.auth.client.secret",
        secret,
        "bearer.auth.scope",
        "read write",
        "bearer.auth.logical.cluster",
        "lsrc-1",
        "schema.registry.bearer.auth.identity.pool.id",
        "pool-1");
  }

  @Test
  void aNodeThatLagsIsWaitedFor() {
    AtomicInteger refusals = new AtomicInteger(6);
    gateway.rule = request -> refusals.getAndDecrement() > 0 ? NOT_FOUND : null;

    assertThat(tasks().find(reference).getName()).isEqualTo("TaskEvent");
  }

  @Test
  void madeUpIdsShareOneAllowanceThatTimeRefills() {
    AtomicLong now = new AtomicLong();
    Grace grace = new Grace(now::get);

    assertThat(Stream.of("a", "a", "b", "c").map(grace::take))
        .containsExactly(5_000L, 5_000L, 5_000L, 0L);
    grace.giveBack("b", 4_000);
    assertThat(grace.take("d")).isEqualTo(4_000);
    now.set(60_000);
    assertThat(grace.take("a")).isZero();
    assertThat(grace.take("e")).isEqualTo(3_000);
  }

  @Test
  void anIdIsLookedUpInItsSubjectsContextAndThenInTheDefaultOne() {
    gateway.rule =
        request ->
            request.path().endsWith("?subject=tasks-value")
                ? new Gateway.Answer(200, "{\"schema\":\"\\\"int\\\"\"}")
                : null;
    assertThat(tasks().find(reference).getName()).isEqualTo("int");

    gateway.rule = request -> request.path().contains("?subject=") ? NOT_FOUND : null;
    assertThat(tasks().find(reference).getName()).isEqualTo("TaskEvent");
  }

  @Test
  void aTokenIsFetchedOnceAndAgainWhenItIsRefused() {
    AtomicInteger issued = new AtomicInteger();
    AtomicInteger valid = new AtomicInteger(1);
    gateway.rule =
        request -> {
          String authorization = request.headers().getFirst("Authorization");
          if (request.path().equals("/token")) {
            return authorization.equals(Credentials.basic("me:s3cret"))
                    && request.body().equals("grant_type=client_credentials&scope=read+write")
                ? new Gateway.Answer(
                    200,
                    "{\"access_token\":\"t" + issued.incrementAndGet() + "\",\"expires_in\":3600}")
                : new Gateway.Answer(
                    401, "{\"error\":\"invalid_client\",\"error_description\":\"wr0ng\"}");
          }
          return authorization.equals("Bearer t" + valid) ? null : new Gateway.Answer(401, "{}");
        };
    RegistryClient client = client(oauth("s3cret"));

    assertThat(client.find(reference)).isEqualTo(client.find(reference)).isNotNull();
    assertThat(issued).hasValue(1);
    valid.set(2);
    assertThat(client.find(reference)).isNotNull();
    assertThat(gateway.requests.get(gateway.requests.size() - 1).headers())
        .containsEntry("Target-sr-cluster", List.of("lsrc-1"))
        .containsEntry("Confluent-identity-pool-id", List.of("pool-1"));
    assertThatThrownBy(() -> client(oauth("wr0ng")).requireAnswer())
        .hasMessageContainingAll("invalid_client", "bearer.auth.client.secret")
        .hasMessageNotContaining("wr0ng");
  }

  @Test
  void aStopDuringTheWaitDoesNotCondemnTheRecord() {
    gateway.rule = request -> NOT_FOUND;

    assertThatThrownBy(() -> client(Map.of()).schemasOf("tasks", () -> false).find(reference))
        .isInstanceOf(RegistryException.class);
  }

  @Test
  void anIdThatIsForbiddenCondemnsItsRecordOnlyWhileOurOwnSubjectCanBeRead() {
    gateway.rule =
        request -> request.path().startsWith("/schemas/") ? new Gateway.Answer(403, "{}") : null;
    assertThatThrownBy(() -> tasks().find("ids/999"))
        .isInstanceOf(BadRecordException.class)
        .hasMessageContainingAll("schema id 999", "403", "tasks-value");
    assertThat(tasks().find(reference).getName()).isEqualTo("TaskEvent");

    AtomicInteger refusals = new AtomicInteger(4);
    gateway.rule = request -> refusals.getAndDecrement() > 0 ? new Gateway.Answer(403, "{}") : null;
    assertThat(tasks().find(reference).getName()).isEqualTo("TaskEvent");
    assertThat(refusals).hasValueLessThan(0);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aReferenceIsLookedUpInTheContextOfTheSchemaThatMakesIt(boolean namesItsSubject) {
    Map<String, String> answers =
        Map.of(
            "/schemas/ids/7?subject=tasks-value",
                "{"
                    + (namesItsSubject ? "'subject':':.north:tasks-value'," : "")
                    + "'schema':'`Outer`','references':[{'name':'Outer','subject':'outer','version':1}]}",
            "/schemas/ids/7/versions?subject=tasks-value",
                "[{'subject':':.north:tasks-value','version':1}]",
            "/subjects/%3A.north%3Aouter/versions/1?deleted=true",
                "{'schema':'{`type`:`record`,`name`:`Outer`,`fields`:[{`name`:`inner`,`type`:`Inner`}]}','references':[{'name':'Inner','subject':':.shared:inner','version':2}]}",
            "/subjects/%3A.shared%3Ainner/versions/2?deleted=true",
                "{'schema':'{`type`:`fixed`,`name`:`Inner`,`size`:4}'}");
    gateway.rule =
        request ->
            answers.containsKey(request.path())
                ? new Gateway.Answer(
                    200, answers.get(request.path()).replace('\'', '"').replace("`", "\\\""))
                : NOT_FOUND;

    assertThat(tasks().find("ids/7").getField("inner").schema().getFixedSize()).isEqualTo(4);
  }
}
