package allocator.forward;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import allocator.cli.Cli;
import allocator.cli.Launched;
import allocator.embedded.Ports;
import allocator.forward.ScriptedReceiver.Post;
import allocator.streams.OutputWriter;
import allocator.streams.TestCluster;
import allocator.streams.clients.Admins;
import allocator.streams.clients.OwnTopics;
import allocator.streams.clients.Retention;
import allocator.streams.clients.TopicSetUp;
import allocator.wire.Cluster;
import allocator.wire.Topic;
import com.standardwebhooks.Webhook;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Forwards from a real broker. No service runs, so each test writes its own outcomes. */
class ForwardIT {
  private static final String SECRET = "whsec_c2VjcmV0IG9mIHRoZSBmb3J3YXJkIHRlc3Rz";

  private final Cluster cluster = TestCluster.fresh();
  private final String group = cluster.prefix() + "allocator-forward-outcomes";
  private final TopicPartition partition = new TopicPartition(cluster.name(Topic.OUTCOMES), 0);
  private final List<String> notes = new CopyOnWriteArrayList<>();
  private Admin admin;
  private OutputWriter outcomes;
  private ScriptedReceiver receiver;

  @BeforeEach
  void open() throws IOException {
    admin = Admins.connect(cluster);
    TopicSetUp.make(new OwnTopics(cluster), Topic.OUTCOMES, 1, Retention.DEFAULT, admin);
    outcomes = new OutputWriter(cluster, Topic.OUTCOMES);
    receiver = new ScriptedReceiver();
  }

  @AfterEach
  void close() {
    receiver.close();
    outcomes.close();
    admin.close();
  }

  @Test
  void aRecordIsRetriedUnderOneIdUntilItIsTakenAndOnlyThenCommitted() throws Exception {
    outcomes.abort(cancelled("a.b", "aborted"));
    outcomes.commit(cancelled("a.b", "t1"), cancelled("other", "x"), cancelled("a.b", "t2"));
    receiver.answers.addAll(List.of(429, 307));
    receiver.usualAnswer = 500;
    try (Running unused = new Running(job(cluster, "a.b", true, false))) {
      awaitNote("stuck at offset 2 of " + partition);
    }
    assertThat(committed()).isEqualTo(2);

    receiver.usualAnswer = 204;
    try (Running unused = new Running(job(cluster, "a.b", true, false))) {
      assertThat(receiver.awaitTaken("t2")).containsExactly("t1", "t2");
      // It lies past the transaction's marker.
      await().until(() -> committed() == 6);
    }

    List<Post> posts = receiver.posts;
    assertThat(posts.subList(0, posts.size() - 1)).map(Post::id).containsOnly(posts.get(0).id());
    assertThat(posts.get(posts.size() - 1).id()).isNotEqualTo(posts.get(0).id());
    assertThat(posts.get(1).time()).isAfter(posts.get(0).time().plusSeconds(1));
    assertThat(posts).map(Post::path).containsOnly("/in?key=hidden");
    assertThat(posts.get(0).headers().getFirst("Authorization"))
        .isEqualTo("Basic bWU6aGlkZGVuIQ==");
    for (Post post : posts) {
      new Webhook(SECRET).verify(post.body(), post.headers());
    }
    assertThat(notes.toString()).contains("answered 429", "again in 2.0s").doesNotContain("hidden");
    command().fails(2, "which forwards the zone a.b", "another name for all zones");
  }

  @Test
  void aReceiverThatHangsPastThePollIntervalCostsNoPlaceInTheGroup() {
    Cluster impatient =
        new Cluster(
            cluster.bootstrapServers(),
            cluster.registryUrls(),
            cluster.prefix(),
            Map.of("max.poll.interval.ms", "1500", "heartbeat.interval.ms", "100"));
    receiver.answers.addAll(List.of(204, ScriptedReceiver.HANG));
    try (Running unused = new Running(job(impatient, null, false, false))) {
      outcomes.commit(cancelled("z", "t1"), cancelled("z", "t2"), cancelled("z", "t3"));

      assertThat(receiver.awaitTaken("t3")).containsExactly("t1", "t2", "t3");
      assertThat(notes.toString()).contains("did not answer within 3s", "at attempt 2");
    }
  }

  @Test
  void aNewNameStartsAtTheEndAndSkipsNothingAfterThatEvenIfKafkaDropsItsOffsets() throws Exception {
    outcomes.commit(cancelled("z", "old"));
    TestCluster.awaitRecords(cluster, Topic.OUTCOMES, 1);
    try (Running unused = new Running(job(cluster, null, false, false))) {
      assertThat(committed()).isEqualTo(2);
    }
    outcomes.commit(cancelled("z", "t1"));
    try (Running unused = new Running(job(cluster, null, false, false))) {
      receiver.awaitTaken("t1");
    }
    outcomes.commit(cancelled("z", "t2"));
    admin.deleteConsumerGroups(List.of(group)).all().get();

    try (Running unused = new Running(job(cluster, null, false, false))) {
      assertThat(receiver.awaitTaken("t2")).containsExactly("t1", "t2");
      awaitNote("Kafka has dropped the offsets");
    }
  }

  @Test
  void recordsThatAreDeletedOrUnreadableStopItUntilTheirLossIsAccepted() throws Exception {
    new Running(job(cluster, null, true, false)).close();
    outcomes.commitRubbish("z");
    outcomes.commit(cancelled("z", "deleted"));
    outcomes.commit(cancelled("z", "left"));

    Cli unreadable = command();
    assertThat(unreadable.err()).contains("offset 0 of " + partition + " cannot be read");
    admin.deleteRecords(Map.of(partition, RecordsToDelete.beforeOffset(4))).all().get();
    Cli deleted = command();
    assertThat(deleted.err()).contains("offsets 0 to 3 of " + partition + " were deleted");
    for (Cli stopped : List.of(unreadable, deleted)) {
      assertThat(stopped.status()).isEqualTo(1);
      assertThat(stopped.err()).contains("--skip-lost").doesNotContain("Exception");
      assertThat(stopped.out() + stopped.err()).doesNotContain("hidden", SECRET);
    }
    assertThat(receiver.posts).isEmpty();

    try (Running unused = new Running(job(cluster, null, false, true))) {
      assertThat(receiver.awaitTaken("left")).containsExactly("left");
      awaitNote("offsets 0 to 3");
    }
  }

  @Test
  @Tag("external")
  void npmsLibraryAcceptsEveryPostThroughFailuresAHangAndRestartsOfBothEnds() throws Exception {
    int port = Ports.anyFree();
    List<Object> args =
        List.of(
            "forward",
            "outcomes",
            "--to",
            "http://127.0.0.1:" + port,
            "--webhook-secret",
            SECRET,
            "--request-timeout",
            "1s",
            TestCluster.flags(cluster));
    List<String> heard = new ArrayList<>();
    try (Launched forward =
        Launched.allocator(TestCluster.folder("forward").resolve("log"), args)) {
      forward.awaitReady();
      try (Launched node = node(port, "500", "hang", "200", "hang")) {
        outcomes.commit(cancelled("Zoë", "t1"), cancelled("Zoë", "t2"), cancelled("Zoë", "t3"));
        heard.addAll(node.awaitOutput("hang Zoë t2 .*\n").output().lines().skip(1).toList());
      }
      forward.awaitOutput("stuck at offset 1 .* took no connection");
      forward.process.destroy();
      assertThat(forward.awaitExit()).isEqualTo(143);
      assertThat(forward.output()).doesNotContain("Exception", "allocator:", SECRET);
    }
    try (Launched node = node(port, "200");
        Launched unused = Launched.allocator(TestCluster.folder("forward").resolve("log"), args)) {
      heard.addAll(node.awaitOutput("t3 .*\n").output().lines().skip(1).toList());
    }

    assertThat(heard)
        .map(line -> StringUtils.substringBefore(line, " msg_"))
        .startsWith("500 Zoë t1", "hang Zoë t1", "200 Zoë t1", "hang Zoë t2")
        .endsWith("200 Zoë t2", "200 Zoë t3")
        .containsOnlyOnce("200 Zoë t1");
    assertThat(heard.stream().map(line -> StringUtils.substringAfter(line, " Zoë ")).distinct())
        .as("each task with its id")
        .hasSize(3);
  }

  static String cancelled(String zone, String task) {
    return String.format(
        "{'type':'TaskEnded','time':'2026-03-02T08:00:00Z','zone':'%s','taskId':'%s','status':'CANCELLED'}",
        zone, task);
  }

  private static Launched node(int port, String... answers) throws IOException {
    List<String> command =
        Stream.concat(
                Stream.of("node", "src/test/web/receive.mjs", "" + port, SECRET),
                Stream.of(answers))
            .toList();
    return new Launched(new ProcessBuilder(command), TestCluster.folder("node").resolve("log"))
        .awaitReady();
  }

  private Cli command() {
    return Cli.run(
        Map.of("ALLOCATOR_WEBHOOK_SECRET", SECRET),
        new byte[0],
        "forward",
        "outcomes",
        "--to",
        receiver.url(),
        TestCluster.flags(cluster));
  }

  private Forwarding job(Cluster where, String zone, boolean fromBeginning, boolean skipLost) {
    Receiver to = new Receiver(receiver.url(), SECRET, Duration.ofSeconds(3));
    return new Forwarding(
        where, Topic.OUTCOMES, "outcomes", zone, fromBeginning, skipLost, to, notes::add);
  }

  private long committed() {
    return Admins.committed(cluster, admin, group).get(partition);
  }

  private void awaitNote(String words) {
    await()
        .atMost(TestCluster.PATIENCE)
        .untilAsserted(() -> assertThat(notes.toString()).contains(words));
  }

  /** A forwarder on a thread of its own, which is ready. */
  private static final class Running implements AutoCloseable {
    private final Forwarder forwarder;
    private final CompletableFuture<Void> run;

    Running(Forwarding job) {
      forwarder = new Forwarder(job);
      CompletableFuture<Void> ready = new CompletableFuture<>();
      run =
          CompletableFuture.runAsync(
              () -> forwarder.run(() -> ready.complete(null)), task -> new Thread(task).start());
      CompletableFuture.anyOf(ready, run).join();
    }

    @Override
    public void close() {
      forwarder.close();
      run.join();
    }
  }
}
