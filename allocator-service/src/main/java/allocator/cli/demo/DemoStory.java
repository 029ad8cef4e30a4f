package allocator.cli.demo;

import allocator.avro.AssignmentEvent;
import allocator.avro.AssignmentPhase;
import allocator.avro.AssignmentRevoked;
import allocator.avro.PossibilityRequested;
import allocator.avro.TaskAssigned;
import allocator.avro.TaskExpired;
import allocator.cli.console.Terminal;
import allocator.dispatch.Zone;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.ZoneInput;
import allocator.round.Place;
import allocator.round.Task;
import allocator.round.Worker;
import allocator.streams.UnavailableException;
import allocator.streams.ZoneDirectory;
import allocator.streams.clients.Publisher;
import allocator.streams.clients.TopicReader;
import allocator.wire.ServiceException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;

/**
 * The demo's fleet. It publishes real events, and puts what comes back from the service into words.
 */
public final class DemoStory {
  private static final String ZONE = "demo";
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private final Terminal terminal;
  private final Publisher publisher;
  private final TopicReader assignments;
  private final ZoneDirectory zones;
  private final List<Object> heard = new ArrayList<>();

  public DemoStory(
      Terminal terminal, Publisher publisher, TopicReader assignments, ZoneDirectory zones) {
    this.zones = zones;
    this.terminal = terminal;
    this.publisher = publisher;
    this.assignments = assignments;
  }

  public void tell() {
    planFarPublishLate();
    elasticAdjustment();
    aFleetsLife();
    long elastic =
        heard.stream()
            .filter(
                event ->
                    event instanceof TaskAssigned assigned
                        && assigned.getPhase() == AssignmentPhase.ELASTIC)
            .count();
    chapter(
        String.format(
            "In all: %s initial assignments, %s elastic, %s revoked and %s expired, each through"
                + " Kafka exactly once.",
            count(TaskAssigned.class) - elastic,
            elastic,
            count(AssignmentRevoked.class),
            count(TaskExpired.class)));
  }

  private void planFarPublishLate() {
    chapter("Plan far, publish late: a task is binding only when it is time to set off.");
    step(
        "Two vans come online, 6 km apart, at 20 km/h. Four surveys of 20 minutes lie along the"
            + " way.",
        2,
        online("van-1", 120, 0, "camera"),
        online("van-2", 120, 6, "camera"),
        task("survey-1", 20, 1, "camera"),
        task("survey-2", 20, 2, "camera"),
        task("survey-3", 20, 4, "camera"),
        task("survey-4", 20, 5, "camera"));
    showPlan("survey-2", "van-1", "van-2");
    step(
        "An emergency comes in near van-1. The plan changes, and nothing has to be revoked.",
        0,
        new Input.TaskPublished(
            now(),
            Task.of("flood", 600).withPriority(9).withSensors(Set.of("camera")).at(km(0.5)),
            null));
    showPlan("flood", "van-1", "van-2");
    step(
        "van-1 finishes its survey early.", 1, new Input.TaskCompleted(now(), "van-1", "survey-1"));
  }

  private void elasticAdjustment() {
    chapter("Elastic adjustment: a worker that can stay longer gets one more task.");
    step(
        "drone-1 comes online for 25 minutes. An air check of 30 minutes arrives.",
        1,
        online("drone-1", 25, 3, "air"),
        task("air-check", 30, 3.5, "air"));
    step(
        "drone-1 reports a possibility of 0.1. Low means that it need not leave on time.",
        1,
        new Input.PossibilityReported(now(), "drone-1", 0.1));
  }

  private void aFleetsLife() {
    chapter("A fleet's life: no task is lost, and none is ever with two workers.");
    step(
        "Three bikes with microphones come online, and a noise map is wanted.",
        1,
        online("bike-1", 90, 1, "noise"),
        online("bike-2", 90, 4, "noise"),
        online("bike-3", 90, 9, "noise"),
        task("noise-map", 20, 2, "noise"));
    step("bike-1 declines it.", 2, new Input.TaskDeclined(now(), "bike-1", "noise-map"));
    step("bike-2 goes offline on the way.", 2, new Input.WorkerOffline(now(), "bike-2"));
    step("The noise map is cancelled.", 1, new Input.TaskCancelled(now(), "noise-map"));
    step(
        "A lidar scan arrives that must start within three seconds.",
        1,
        new Input.TaskPublished(
            now(), Task.of("lidar-scan", 600).withSensors(Set.of("lidar")), now() + 603_000));
  }

  /** Shows the workers' tentative routes, once this task is on one. */
  private void showPlan(String taskId, String... workers) {
    for (long giveUp = System.nanoTime() + PATIENCE.toNanos();
        routeWith(taskId, workers).isEmpty(); ) {
      requirePatience(giveUp);
      LockSupport.parkNanos(50_000_000);
    }
    routeWith(taskId, workers).forEach(line -> terminal.lineNow("    .. " + line));
  }

  private List<String> routeWith(String taskId, String... workers) {
    try {
      return zones
          .inspect(ZONE, (totals, zone) -> routesOf(zone, taskId, workers))
          .orElse(List.of());
    } catch (UnavailableException e) {
      return List.of();
    }
  }

  private static List<String> routesOf(Zone zone, String taskId, String... workers) {
    TaskEntry task = zone.task(taskId, now());
    if (task == null || task.tentative() == null) {
      return List.of();
    }
    return Arrays.stream(workers)
        .map(
            id ->
                id
                    + " then has, tentatively: "
                    + String.join(", ", zone.tentativeRoute(id, now()).keySet()))
        .toList();
  }

  private static void requirePatience(long giveUp) {
    if (System.nanoTime() > giveUp) {
      throw new ServiceException(
          "the demo's service made no decision for a minute; --verbose shows its logs");
    }
  }

  private void chapter(String title) {
    terminal.lineNow("\n" + title);
  }

  /** Publishes the events, and shows the decisions until as many have come as the story needs. */
  private void step(String words, int decisions, Input... events) {
    terminal.lineNow("  " + words);
    publisher.sendAll(Arrays.stream(events).map(event -> new ZoneInput(ZONE, event)).toList());
    long giveUp = System.nanoTime() + PATIENCE.toNanos();
    for (int wanted = heard.size() + decisions; heard.size() < wanted; ) {
      requirePatience(giveUp);
      for (TopicReader.Entry entry : assignments.poll(Duration.ofMillis(100))) {
        AssignmentEvent envelope = (AssignmentEvent) entry.envelope();
        if (envelope.getZone().equals(ZONE)) {
          heard.add(envelope.getEvent());
          terminal.lineNow("    -> " + inWords(envelope.getEvent()));
        }
      }
    }
  }

  private static String inWords(Object event) {
    if (event instanceof TaskAssigned assigned) {
      boolean elastic = assigned.getPhase() == AssignmentPhase.ELASTIC;
      return String.format(
          "%s is assigned to %s (%s), %s s away%s",
          assigned.getTaskId(),
          assigned.getWorkerId(),
          assigned.getPhase(),
          assigned.getTravelSeconds(),
          elastic ? ", and runs past the end of the shift" : "");
    } else if (event instanceof PossibilityRequested asked) {
      return String.format(
          "%s has %s minutes left, too few for the task that waits, and is asked whether it can"
              + " stay",
          asked.getWorkerId(), minutes(asked.getIdleSeconds()));
    } else if (event instanceof AssignmentRevoked revoked) {
      return String.format(
          "%s is revoked from %s (%s)",
          revoked.getTaskId(), revoked.getWorkerId(), revoked.getReason());
    }
    TaskExpired expired = (TaskExpired) event;
    return String.format(
        "%s expires, with the reason why it waited (%s)", expired.getTaskId(), expired.getReason());
  }

  private long count(Class<?> type) {
    return heard.stream().filter(type::isInstance).count();
  }

  private static long minutes(long seconds) {
    return (seconds + 30) / 60;
  }

  private static Input online(String id, int minutes, double north, String sensor) {
    return new Input.WorkerOnline(
        now(), Worker.of(id, 60 * minutes).withSensors(Set.of(sensor)).at(km(north), null));
  }

  private static Input task(String id, int minutes, double north, String sensor) {
    return new Input.TaskPublished(
        now(), Task.of(id, 60 * minutes).withSensors(Set.of(sensor)).at(km(north)), null);
  }

  /** A place on a street that runs north. */
  private static Place km(double north) {
    return new Place(45 + north / 111.1952, 7);
  }

  private static long now() {
    return System.currentTimeMillis();
  }
}
