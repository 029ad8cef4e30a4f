package allocator.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import allocator.avro.AssignmentEvent;
import allocator.avro.OutcomeEvent;
import allocator.avro.TaskEnded;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Output;
import allocator.dispatch.event.ZoneInput;
import allocator.evaluation.simulation.RealTimes;
import allocator.evaluation.simulation.Scenario;
import allocator.evaluation.simulation.SimulatedFleet;
import allocator.streams.clients.Publisher;
import allocator.streams.clients.TopicReader;
import allocator.wire.Cluster;
import allocator.wire.Topic;
import allocator.wire.avro.Outputs;
import allocator.wire.json.FlatJson;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** A simulated fleet that lives in real time, and repeats what Kafka does not confirm. */
final class SteadyLoad implements AutoCloseable {
  static final int ZONES = 20;
  static final Scenario.Motion MOTION =
      new Scenario.Motion(9_000, RealTimes.noise(1, 0.2), Duration.ofSeconds(3), 0.2, null);

  private static final Scenario.Campaign CAMPAIGN =
      new Scenario.Campaign(2, Duration.ofSeconds(15), Duration.ofSeconds(2));

  final Ledger ledger = new Ledger();
  private final Cluster cluster;
  private final SimulatedFleet fleet;
  private final Controller controller;
  private final ExecutorService threads = Executors.newFixedThreadPool(2);
  private final Future<?> producing;
  private final Future<?> subscribing;
  private volatile boolean produce = true;
  private volatile boolean subscribe = true;

  SteadyLoad(Cluster cluster, long seed) {
    this(cluster, seed, null, null);
  }

  /** With {@code motion}, its workers travel and send their positions. Either may be null. */
  SteadyLoad(Cluster cluster, long seed, Scenario.Motion motion, Controller controller) {
    this.controller = controller;
    this.cluster = cluster;
    fleet =
        new SimulatedFleet(
            new Scenario(
                seed,
                System.currentTimeMillis(),
                Duration.ofDays(1),
                ZONES,
                9_000,
                1,
                Duration.ofSeconds(4),
                14,
                Duration.ofSeconds(60),
                2,
                motion != null,
                new Scenario.Habits(
                    0.8, 0.05, 0.2, 0.05, controller != null && controller.reports ? 0.95 : 0.3),
                motion,
                motion == null || controller == null || !controller.campaign ? null : CAMPAIGN));
    Publisher publisher = new Publisher(cluster);
    TopicReader reader = new TopicReader(cluster, Topic.ASSIGNMENTS, true);
    producing = threads.submit(() -> produce(publisher));
    subscribing = threads.submit(() -> subscribe(reader));
  }

  void stopAndAccountForEveryTask() throws Exception {
    produce = false;
    producing.get();
    await()
        .atMost(Duration.ofMinutes(2))
        .untilAsserted(() -> assertThat(ledger.unaccountedFor()).as("lost tasks").isEmpty());
    assertSound();
    if (!ledger.results().isEmpty()) {
      accountForEveryResult();
    }
    if (ledger.hasSeenBreaksAndRecharges()) {
      try (TopicReader outcomes = new TopicReader(cluster, Topic.OUTCOMES, true)) {
        outcomes.readWhatWasThere(
            entry -> {
              TaskEnded ended = (TaskEnded) ((OutcomeEvent) entry.envelope()).getEvent();
              assertThat(ledger.isStop(ended.getTaskId())).as("%s is a stop's", ended).isFalse();
            });
      }
    }
  }

  /** Nothing but their cancels ends the sites, and with them the visits that hold a late result. */
  private void accountForEveryResult() {
    try (Publisher publisher = new Publisher(cluster);
        TopicReader outcomes = new TopicReader(cluster, Topic.OUTCOMES, true)) {
      for (int zone = 1; zone <= ZONES; zone++) {
        for (int site = 1; site <= CAMPAIGN.sites(); site++) {
          publisher.sendAll(
              List.of(
                  new ZoneInput(
                      "zone-" + zone,
                      new Input.TaskCancelled(System.currentTimeMillis(), "site-" + site))));
        }
      }
      Set<List<String>> missing = ledger.results();
      await()
          .atMost(Duration.ofMinutes(2))
          .untilAsserted(
              () -> {
                for (TopicReader.Entry entry : outcomes.poll(Duration.ofMillis(100))) {
                  TaskEnded ended = (TaskEnded) ((OutcomeEvent) entry.envelope()).getEvent();
                  Stream.concat(ended.getWorkers().stream(), ended.getLateResults().stream())
                      .forEach(
                          work ->
                              missing.remove(
                                  Arrays.asList(
                                      ended.getTaskId(), work.getWorkerId(), work.getResult())));
                }
                assertThat(missing).as("lost results").isEmpty();
              });
    }
  }

  void awaitEveryZone(Instant since, Processes processes) {
    await()
        .atMost(Duration.ofMinutes(3))
        .until(
            () -> {
              processes.assertAllAlive();
              assertSound();
              return ledger.zonesHeardSince(since) == ZONES;
            });
  }

  /** Throws what ended a thread early. */
  void assertSound() throws Exception {
    for (Future<?> thread : List.of(producing, subscribing)) {
      if (thread.isDone()) {
        thread.get();
      }
    }
    assertThat(ledger.violations()).isEmpty();
  }

  @Override
  public void close() {
    produce = false;
    subscribe = false;
    threads.shutdownNow();
  }

  private void produce(Publisher publisher) {
    try (publisher) {
      while (produce) {
        List<ZoneInput> events = new ArrayList<>();
        synchronized (fleet) {
          while (fleet.acts.nextTime() <= System.currentTimeMillis()) {
            Optional.ofNullable(fleet.acts.act()).ifPresent(events::add);
          }
        }
        if (controller != null) {
          events.removeIf(
              event ->
                  event.input() instanceof Input.TaskDeclined it && ledger.isStop(it.taskId()));
          events.replaceAll(controller::equip);
          events.addAll(controller.act(events, System.currentTimeMillis()));
        }
        events.forEach(event -> ledger.sent(event.input()));
        while (subscribe
            && !publisher.send(events).handle((done, failure) -> failure == null).join()) {
          pause();
        }
        pause();
      }
    }
  }

  private void subscribe(TopicReader reader) {
    try (reader) {
      while (subscribe) {
        for (TopicReader.Entry entry : reader.poll(Duration.ofMillis(100))) {
          ledger.heard((AssignmentEvent) entry.envelope());
          Output decision = Outputs.fromEnvelope((AssignmentEvent) entry.envelope());
          if (FlatJson.toJson(entry.envelope())
              .path("taskId")
              .asText()
              .startsWith(Controller.PREFIX)) {
            controller.hear(decision);
          } else {
            synchronized (fleet) {
              fleet.hear(decision);
            }
          }
        }
      }
    }
  }

  private static void pause() {
    LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(50));
  }
}
