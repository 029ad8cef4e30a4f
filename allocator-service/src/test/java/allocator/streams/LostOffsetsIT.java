package allocator.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import allocator.cli.Cli;
import allocator.streams.clients.Admins;
import allocator.wire.Cluster;
import allocator.wire.Topic;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;

/**
 * The group's offsets go, as they do a week after a stop. Ended tasks are forgotten at once, so a
 * repeat would show.
 */
class LostOffsetsIT {
  private final Cluster cluster = TestCluster.fresh();
  private final ServiceOptions options =
      TestCluster.options(cluster, TestCluster.QUICK.withRetention(Duration.ofMillis(1)));

  private void finishATask() {
    TestCluster.publish(
        cluster,
        "{'type':'WorkerOnline','workerId':'w','onlineSeconds':5400}",
        "{'type':'WorkerStatus','workerId':'w'}",
        "{'type':'TaskPublished','taskId':'done','durationSeconds':1}");
    TestCluster.awaitRecords(cluster, Topic.OUTCOMES, 1);
  }

  private void finishATaskAndStop() {
    try (DispatchService unused = TestCluster.start(options)) {
      finishATask();
    }
  }

  private void assertOnlyNewWorkIsDone(ServiceOptions restarted) {
    TestCluster.publish(
        cluster, "{'type':'TaskPublished','taskId':'meanwhile','durationSeconds':1}");
    try (DispatchService unused = TestCluster.start(restarted)) {
      assertThat(TestCluster.brief(TestCluster.awaitRecords(cluster, Topic.OUTCOMES, 2), "taskId"))
          .containsExactly("done", "meanwhile");
      assertThat(TestCluster.awaitRecords(cluster, Topic.JOURNAL, 1))
          .filteredOn(entry -> entry.has("input") || entry.at("/status/input").isObject())
          .hasSize(4);
    }
  }

  @Test
  void aStartResumesFromWhereTheStateSaysThatItWas() {
    finishATaskAndStop();
    TestCluster.deleteGroups(cluster);

    assertOnlyNewWorkIsDone(options);
  }

  @Test
  void anInstanceThatLosesThemWhileItRunsStopsAndItsRestartResumes() {
    try (DispatchService service = TestCluster.start(options)) {
      finishATask();
      TestCluster.deleteGroups(cluster);

      assertThat(service.failure())
          .succeedsWithin(TestCluster.PATIENCE)
          .asString()
          .contains("lost the offsets", "a restart resumes");
    }
    assertOnlyNewWorkIsDone(options);
  }

  @Test
  void stateThatAnEarlierReleaseWroteLastIsRefusedWithAWayOutThatWorks() throws Exception {
    finishATaskAndStop();
    try (Producer<byte[], byte[]> producer = TestCluster.rawProducer(cluster, Map.of())) {
      producer
          .send(
              new ProducerRecord<>(
                  options.own().liveChangelog(),
                  DispatchTopology.partitionOf("default", 2),
                  new ZoneKeys("default").of(ZoneKeys.TASK, "done").get(),
                  null))
          .get();
    }
    TestCluster.deleteGroups(cluster);

    Cli.run(
            "serve",
            TestCluster.flags(cluster),
            "--http-port",
            0,
            "--data-dir",
            TestCluster.folder("data"))
        .fails(1, "lost the offsets", "--resume-by-time");

    assertOnlyNewWorkIsDone(
        new ServiceOptions(
            cluster,
            options.settings(),
            options.stateFolder(),
            "one",
            2,
            0,
            options.checkpointInterval(),
            null,
            true));
  }

  @Test
  void anInputTopicThatWasMadeAnewIsReadFromItsBeginning() throws Exception {
    finishATaskAndStop();
    TestCluster.deleteGroups(cluster);
    try (Admin admin = Admins.connect(cluster)) {
      String tasks = cluster.name(Topic.TASKS);
      admin.deleteTopics(List.of(tasks)).all().get();
      await()
          .atMost(TestCluster.PATIENCE)
          .ignoreExceptions()
          .until(
              () ->
                  admin.createTopics(List.of(new NewTopic(tasks, 2, (short) 1))).all().get()
                      == null);
      await()
          .atMost(TestCluster.PATIENCE)
          .until(() -> admin.listTopics().names().get().contains(tasks));
    }
    // The same key, and so the partition and the offset that the old topic's task had.
    TestCluster.publish(cluster, "{'type':'TaskPublished','taskId':'done','durationSeconds':2}");

    try (DispatchService unused = TestCluster.start(options)) {
      assertThat(TestCluster.awaitRecords(cluster, Topic.OUTCOMES, 2)).hasSize(2);
    }
  }
}
