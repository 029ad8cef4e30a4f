package allocator.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import allocator.cli.Cli;
import allocator.cli.Launched;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.ZoneInput;
import allocator.round.Mode;
import allocator.round.Task;
import allocator.streams.TestCluster;
import allocator.wire.Cluster;
import allocator.wire.Topic;
import allocator.wire.avro.Inputs;
import allocator.wire.avro.RegisteredSchema;
import allocator.wire.avro.WireEncoder;
import allocator.wire.registry.RegistryClient;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.commons.io.FileUtils;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Harms real processes under load. By default it deals each fault once, in one mode or the other;
 * {@code -Dfaults=100} in each mode and {@code -Dseed=2} make a longer or another run. {@code
 * -Dkinds} and {@code -Dmodes} are patterns of what to run, {@code -DonTime=0.9} makes routes mode
 * learn, and {@code -Dverbose} puts Kafka's logs in target/test-data. It prints how soon every zone
 * was heard again.
 */
@Tag("long")
class FaultRunIT {
  private static final int FAULTS = Integer.getInteger("faults", Fault.values().length / 2);
  private static final long SEED = Long.getLong("seed", 1);
  private static final String KINDS = System.getProperty("kinds", ".*");

  private static final String MODES = System.getProperty("modes", ".*");

  private static final List<String> ON_TIME =
      System.getProperty("onTime") == null
          ? List.of()
          : List.of("--on-time", System.getProperty("onTime"), "--completion-grace", "5s");
  private static final Duration TOMBSTONES_LAST = Duration.ofSeconds(6);

  private enum Fault {
    KILL_AND_RESTART,
    KILL_FOR_GOOD,
    FREEZE,
    WIPE_STATE,
    RESTART_BROKER,
    STOP_REGISTRY,
    ADD_INSTANCE,
    REMOVE_INSTANCE,
    OLD_FOLDER,
    LOSE_OFFSETS
  }

  private final Random random = new Random(SEED);
  private Processes processes;
  private SteadyLoad load;

  @ParameterizedTest
  @EnumSource(Mode.class)
  void noTaskIsLostOrDoubledAndTheJournalReplaysToTheSameBytes(Mode mode) throws Exception {
    assumeTrue(mode.toString().matches(MODES));
    boolean routes = mode == Mode.ROUTES;
    processes = routes ? new Processes("--lead", "1s", ON_TIME) : new Processes();
    try (Processes unused = processes) {
      processes.dropTombstonesAfter(TOMBSTONES_LAST);
      processes.startAll(2);
      try (SteadyLoad steady =
          new SteadyLoad(
              processes.cluster,
              SEED,
              routes ? SteadyLoad.MOTION : null,
              new Controller(SEED, true).reporting(routes && !ON_TIME.isEmpty()))) {
        load = steady;
        awaitEveryZone(Instant.now());
        dealFaults(routes);
        load.stopAndAccountForEveryTask();
        assertThat(load.ledger.hasSeenVisitsAndFollowers()).isEqualTo(routes);
        assertThat(load.ledger.hasSeenBreaksAndRecharges()).isEqualTo(routes);
        System.out.println(
            FAULTS + " faults in " + mode + " mode with seed " + SEED + ": " + load.ledger);
      }
      processes.assertNoRejectionAndAnExactJournal();
    }
  }

  private void dealFaults(boolean fromTheBottom) throws Exception {
    Map<Fault, DoubleSummaryStatistics> recovery = new EnumMap<>(Fault.class);
    List<Fault> deck = new ArrayList<>();
    for (int dealt = 1; dealt <= FAULTS; dealt++) {
      if (deck.isEmpty()) {
        Arrays.stream(Fault.values())
            .filter(fault -> fault.name().matches(KINDS))
            .forEach(deck::add);
        Collections.shuffle(deck, random);
      }
      Fault fault = deck.remove(fromTheBottom ? deck.size() - 1 : 0);
      Thread.sleep(random.nextInt(1_000));
      Instant since = inflict(fault, dealt);
      awaitEveryZone(since);
      double seconds = (double) Duration.between(since, Instant.now()).toMillis() / 1000;
      recovery.computeIfAbsent(fault, key -> new DoubleSummaryStatistics()).accept(seconds);
      System.out.printf("fault %d, %s: every zone is heard after %.1f s%n", dealt, fault, seconds);
      processes.instances.values().forEach(Launched::awaitReady);
    }
    recovery.forEach(
        (fault, seconds) ->
            System.out.printf(
                "%-16s %3d times, mean %.1f s, worst %.1f s%n",
                fault, seconds.getCount(), seconds.getAverage(), seconds.getMax()));
  }

  /** Returns the moment from which the recovery counts. Two or three instances are left. */
  private Instant inflict(Fault fault, int dealt) throws Exception {
    if (processes.instances.size() == 2
        && (fault == Fault.KILL_FOR_GOOD || fault == Fault.REMOVE_INSTANCE)) {
      processes.addInstance();
      awaitEveryZone(Instant.now());
    }
    int victim =
        List.copyOf(processes.instances.keySet()).get(random.nextInt(processes.instances.size()));
    Instant since = Instant.now();
    switch (fault) {
      case KILL_AND_RESTART, WIPE_STATE -> {
        processes.instances.get(victim).close();
        if (fault == Fault.WIPE_STATE) {
          FileUtils.deleteDirectory(processes.dataOf(victim).resolve("state").toFile());
        }
        since = Instant.now();
        processes.startInstance(victim);
      }
      case KILL_FOR_GOOD -> {
        processes.instances.remove(victim).close();
        since = Instant.now();
      }
      case REMOVE_INSTANCE -> processes.stopInstance(victim);
      case ADD_INSTANCE -> {
        if (processes.instances.size() == 3) {
          processes.stopInstance(victim);
        }
        since = Instant.now();
        processes.addInstance();
      }
      case OLD_FOLDER -> {
        processes.stopInstance(victim);
        awaitEveryZone(Instant.now());
        processes.awaitTombstonesGone(Instant.now().plusSeconds(2));
        since = Instant.now();
        // With no other instance, it must take its old partitions back.
        List<Integer> others = List.copyOf(processes.instances.keySet());
        others.forEach(other -> processes.instances.remove(other).close());
        processes.startInstance(victim).awaitReady();
        for (int other : others) {
          processes.startInstance(other);
        }
      }
      case LOSE_OFFSETS -> {
        List<Integer> all = List.copyOf(processes.instances.keySet());
        processes.stopInstance(victim);
        processes.instances.values().forEach(Launched::close);
        TestCluster.deleteGroups(processes.cluster);
        since = Instant.now();
        for (int each : all) {
          processes.startInstance(each);
        }
      }
      case FREEZE -> {
        processes.signal(victim, "STOP");
        // The session ends after six seconds, and the transaction after ten.
        Thread.sleep(7_000 + random.nextInt(5_000));
        processes.signal(victim, "CONT");
        since = Instant.now();
      }
      case RESTART_BROKER -> {
        processes.broker.close();
        processes.startBroker();
        since = Instant.now();
      }
      case STOP_REGISTRY -> {
        stopRegistry(dealt);
        since = Instant.now();
      }
    }
    return since;
  }

  /** A task comes under a schema id that no instance has seen, so that the outage is felt. */
  private void stopRegistry(int dealt) throws Exception {
    Cluster cluster = processes.cluster;
    String schema =
        RegistryClient.contract(Topic.TASKS).replaceFirst("\\{", "{\"variant\":" + dealt + ",");
    HttpRequest register =
        HttpRequest.newBuilder(
                URI.create(cluster.registryUrls() + "/subjects/variant-" + dealt + "/versions"))
            .POST(
                HttpRequest.BodyPublishers.ofString(
                    JsonNodeFactory.instance.objectNode().put("schema", schema).toString()))
            .build();
    int id =
        Cli.parse(
                HttpClient.newHttpClient()
                    .send(register, HttpResponse.BodyHandlers.ofString())
                    .body())
            .get("id")
            .asInt();
    processes.registry.close();

    Input task =
        new Input.TaskPublished(
            System.currentTimeMillis(),
            Task.of("variant-" + dealt, 2),
            System.currentTimeMillis() + 30_000);
    byte[] value =
        new WireEncoder(Topic.TASKS, new RegisteredSchema(id, Topic.TASKS.schema()))
            .encode(Inputs.toEnvelope(new ZoneInput("zone-1", task)));
    load.ledger.sent(task);
    try (Producer<byte[], byte[]> producer = TestCluster.rawProducer(cluster, Map.of())) {
      producer.send(new ProducerRecord<>(cluster.name(Topic.TASKS), value)).get();
    }
    Thread.sleep(random.nextInt(12_000));
    processes.startRegistry();
  }

  private void awaitEveryZone(Instant since) {
    load.awaitEveryZone(since, processes);
  }
}
