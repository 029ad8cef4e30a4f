package allocator.http;

import static allocator.http.Served.bearer;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import allocator.embedded.EmbeddedBroker;
import allocator.http.access.WorkerToken;
import allocator.streams.TestCluster;
import allocator.streams.clients.RawReader;
import allocator.wire.Cluster;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Made tokens across instances, restarts, an outage, and a broker that refuses their topic. */
@Tag("external")
class RevocationIT {
  private static final List<String> ZONES = List.of("a", "b", "c", "d", "e/f", "g h");
  private static final String LOST = "{'zone':'a','workerId':'w'}";
  private static final String REVOKE = "/api/tokens/revoke";

  /** Any made token of a worker opens it, and it needs no zone. */
  private static final String ANY = "/api/track";

  private static Served start(Cluster cluster, String instance) {
    return new Served(cluster, instance, Served.guarded("main", "read"));
  }

  private static void soon(ThrowingRunnable assertion) {
    await().atMost(TestCluster.PATIENCE).untilAsserted(assertion);
  }

  @Test
  void everyKindWorksOnBothInstancesUntilItIsRevokedOnEitherAndStaysSoAfterARestart()
      throws Exception {
    Cluster cluster = TestCluster.fresh();
    String old = SecondReleaseTokens.sign("a", "w", Instant.now().plusSeconds(3600), "main");
    String lost;
    String renewed;
    String ana;
    try (Served one = start(cluster, "one");
        Served two = start(cluster, "two")) {
      ana = one.token("{'name':'ana','role':'dispatcher'}");
      workInEveryZoneThroughBoth(one, two, ana);
      lost = one.token(LOST);
      String cookie =
          two.get("/api/zones/a/workers/w", bearer(lost))
              .headers()
              .firstValue("Set-Cookie")
              .orElseThrow()
              .split(";", -1)[0];
      try (Served.Events byHeader = two.stream("?zone=a&worker=w", bearer(old));
          Served.Events byCookie = two.stream("?zone=a&worker=w", "Cookie", cookie);
          Served.Events ofAna = two.follow("/api/outcomes/stream", bearer(ana));
          Served.Events ofAll = two.stream("?zone=a", bearer("read"))) {
        one.postAs(ana, REVOKE, LOST);
        renewed = two.token(LOST);
        one.postAs("main", REVOKE, "{'name':'ana'}");
        two.post(
            "{'type':'TaskPublished','zone':'a','taskId':'t','durationSeconds':60}",
            bearer("main"));

        assertThat(ofAll.next(1).get(0).path("workerId").asText()).isEqualTo("w");
        assertThat(byHeader.untilItEnds()).isEmpty();
        assertThat(byCookie.untilItEnds()).isEmpty();
        assertThat(ofAna.untilItEnds()).isEmpty();
      }
      assertThat(two.get("/api/assignments/stream?zone=a&worker=w", "Cookie", cookie).body())
          .contains("\"cause\":\"revoked\"");
      assertThat(List.of(one.verdict(ANY, renewed), two.verdict(ANY, renewed))).containsOnly("200");
    }
    try (Served again = start(cluster, "one")) {
      soon(() -> assertThat(again.verdict(ANY, renewed)).isEqualTo("200"));
      assertThat(Stream.of(old, lost, ana).map(token -> again.verdict(ANY, token)))
          .containsOnly("401 revoked");
    }
  }

  /** Some of these requests must go to the other instance. */
  private static void workInEveryZoneThroughBoth(Served one, Served two, String dispatcher) {
    for (String zone : ZONES) {
      one.post(
          "{'type':'WorkerOnline','zone':'" + zone + "','workerId':'w','onlineSeconds':9000}",
          bearer(dispatcher));
    }
    soon(
        () ->
            assertThat(List.of(one, two))
                .allMatch(
                    each -> each.service.isReady() && each.service.zones().sum(zone -> 1) > 0));
    String reader = two.token("{'name':'ben','role':'reader'}");
    for (String zone : ZONES) {
      String path = "/api/zones/" + Served.encode(zone);
      String worker = two.token("{'zone':'" + zone + "','workerId':'w'}");
      String tracker = two.token("{'zone':'" + zone + "','workerId':'w','scope':'position'}");
      for (Served either : List.of(one, two)) {
        soon(
            () -> {
              assertThat(
                      Stream.of("main", "read", dispatcher, reader, worker)
                          .map(token -> either.verdict(path + "/workers/w", token)))
                  .containsOnly("200");
              either.postAs(dispatcher, path + "/release", "");
              HttpResponse<String> fix = either.get("/api/track?lat=52&lon=4&id=" + tracker);
              assertThat(fix.statusCode()).isEqualTo(200);
              assertThat(fix.headers().firstValue("Allocator-Ignored")).isEmpty();
            });
      }
    }
    String nowhere = one.token("{'zone':'unknown','workerId':'w','scope':'position'}");
    for (Served either : List.of(one, two)) {
      assertThat(
              either
                  .get("/api/track?lat=52&lon=4&id=" + nowhere)
                  .headers()
                  .firstValue("Allocator-Ignored"))
          .contains("the worker is not on a shift");
    }
  }

  @Test
  void aBarredTopicOrAnOutageLocksNoOneOutButUnreadRevocationsDo() throws Exception {
    Cluster names = TestCluster.fresh();
    String topic = names.prefix() + "allocator-access";
    String lost = WorkerToken.lasting("a", "w", Duration.ofHours(1)).sign("main");
    String other = WorkerToken.lasting("a", "v", Duration.ofHours(1)).sign("main");
    Served served;
    try (EmbeddedBroker broker = brokerWithRules();
        Admin admin = Admin.create(Map.of("bootstrap.servers", broker.bootstrapServers()))) {
      Cluster cluster =
          new Cluster(broker.bootstrapServers(), names.registryUrls(), names.prefix(), Map.of());
      // An operator has made it in the usual way, and has not yet let the service see it.
      admin
          .createTopics(
              List.of(
                  new NewTopic(topic, 3, (short) 1).configs(Map.of("retention.ms", "604800000"))))
          .all()
          .get();
      allowAllBut(admin, topic, AclOperation.ALL);
      try (Served barred = start(cluster, "one")) {
        soon(() -> assertThat(barred.verdict(ANY, lost)).isEqualTo("200"));
        assertThat(barred.verdict(ANY, barred.token(LOST))).isEqualTo("200");
        assertThat(barred.send("POST", REVOKE, LOST, bearer("main")).body())
            .contains("409", "runs without " + topic);

        allowAllBut(admin, topic, AclOperation.READ);
        assertThat(barred.send("POST", REVOKE, LOST, bearer("main")).body())
            .contains("409", "read " + topic);

        allowAllBut(admin, topic, AclOperation.DELETE);
        soon(
            () ->
                assertThat(barred.postAs("main", REVOKE, LOST).path("warning").asText())
                    .contains("retention.ms=604800000"));
        // The invitation that Kafka refused is written now.
        try (RawReader reader = new RawReader(cluster)) {
          TopicPartition first = new TopicPartition(topic, 0);
          assertThat(
                  reader.find(
                      first,
                      0,
                      2,
                      each -> new String(each.key(), UTF_8).equals("invitation/worker/a/w/worker")))
              .isNotNull();
        }
      }

      allowAllBut(admin, topic, AclOperation.READ);
      served = start(cluster, "one");
      assertThat(
              List.of(
                  served.verdict(ANY, lost),
                  served.verdict(ANY, other),
                  served.verdict("/health/ready", "")))
          .containsOnly("503");
      assertThat(served.verdict("/api/zones", "read")).isEqualTo("200");
      assertThat(
              served
                  .get(
                      "/api/assignments/stream?zone=a&worker=v",
                      "Authorization",
                      "Bearer " + other,
                      "Accept",
                      "text/event-stream")
                  .body())
          .contains("retry: ");

      allowAllBut(admin, topic, AclOperation.DELETE);
      soon(() -> assertThat(served.verdict(ANY, other)).isEqualTo("200"));
    }
    try (served) {
      soon(() -> assertThat(served.service.reachesKafka()).isFalse());
      assertThat(served.verdict(ANY, lost)).isEqualTo("401 revoked");
      assertThat(served.verdict(ANY, other)).isEqualTo("200");
      assertThat(served.verdict(ANY, served.token(LOST))).isEqualTo("200");
      assertThat(served.get("/api/invitations?zone=a", bearer("main")).body())
          .contains("\"revoked\":false", "\"partial\":true");
      assertThat(served.verdict(ANY + "?lat=52&lon=4", other)).isEqualTo("503");
      assertThat(served.send("POST", REVOKE, LOST, bearer("main")).body())
          .contains("503", "nothing was revoked");
    }
  }

  private static EmbeddedBroker brokerWithRules() {
    return new EmbeddedBroker(
        TestCluster.folder("rules"),
        0,
        "PLAINTEXT",
        Map.of(
            "authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
            "allow.everyone.if.no.acl.found", "true"));
  }

  private static void allowAllBut(Admin admin, String topic, AclOperation denied) throws Exception {
    ResourcePattern resource = new ResourcePattern(ResourceType.TOPIC, topic, PatternType.LITERAL);
    List<AclBinding> rules =
        List.of(
            new AclBinding(
                resource,
                new AccessControlEntry("User:*", "*", AclOperation.ALL, AclPermissionType.ALLOW)),
            new AclBinding(
                resource, new AccessControlEntry("User:*", "*", denied, AclPermissionType.DENY)));
    List<AclBinding> former =
        new ArrayList<>(admin.describeAcls(AclBindingFilter.ANY).values().get());
    former.removeAll(rules);
    // The new ones come first, so that there is no moment in which all is allowed.
    admin.createAcls(rules).all().get();
    admin.deleteAcls(former.stream().map(AclBinding::toFilter).toList()).all().get();
    soon(
        () ->
            assertThat(admin.describeAcls(AclBindingFilter.ANY).values().get())
                .containsExactlyInAnyOrderElementsOf(rules));
  }
}
