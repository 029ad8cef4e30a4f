package allocator.cli.demo;

import allocator.avro.AssignmentEvent;
import allocator.avro.AssignmentPhase;
import allocator.avro.AssignmentRevoked;
import allocator.avro.PossibilityRequested;
import allocator.avro.TaskAssigned;
import allocator.avro.TaskExpired;
import allocator.cli.console.Terminal;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.ZoneInput;
import allocator.round.Task;
import allocator.round.Worker;
import allocator.streams.clients.Publisher;
import allocator.streams.clients.TopicReader;
import allocator.wire.ServiceException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/**
 * The demo's fleet. It publishes real events, and puts what comes back from the service into words.
 */
public final class DemoStory {
  private static final String ZONE = "demo";
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private final Terminal terminal;
  private final Publisher publisher;
  private final TopicReader assignments;
  private final List<Object> heard = new ArrayList<>();

  public DemoStory(Terminal terminal, Publisher publisher, TopicReader assignments) {
    this.terminal = terminal;
    this.publisher = publisher;
    this.assignments = assignments;
  }

  public void tell() {
    chapter("Stage 1, initial allocation: each round fills workers within their online time.");
    step(
        "Worker van-1 comes online for 90 minutes with a camera. Three surveys of 37 minutes"
            + " arrive.",
        3,
        online("van-1", 90, "camera"),
        task("survey-1", 2200, "camera"),
        task("survey-2", 2200, "camera"),
        task("survey-3", 2200, "camera"));

    chapter(
        "Stage 2, elastic adjustment: a worker that can stay longer gets one more task, at once.");
    step(
        "van-1 reports a possibility of 0.1. Low means that it need not leave on time.",
        1,
        new Input.PossibilityReported(now(), "van-1", 0.1));

    chapter("A fleet's life: no task is lost, and none is ever with two workers.");
    step(
        "bike-1 comes online with a microphone, and a noise map is wanted.",
        1,
        online("bike-1", 60, "noise"),
        task("noise-map", 1200, "noise"));
    step(
        "bike-1 declines it. bike-2 comes online.",
        2,
        new Input.TaskDeclined(now(), "bike-1", "noise-map"),
        online("bike-2", 120, "noise"));
    step(
        "bike-2 goes offline mid-task. drone-1 comes online.",
        2,
        new Input.WorkerOffline(now(), "bike-2"),
        online("drone-1", 45, "noise", "air"));
    step(
        "drone-1 finishes early, and an air check arrives.",
        1,
        new Input.TaskCompleted(now(), "drone-1", "noise-map"),
        task("air-check", 600, "air"));
    step(
        "drone-1 updates its shift: its air sensor has failed.", 1, online("drone-1", 45, "noise"));
    step(
        "The air check and the second survey are cancelled.",
        1,
        new Input.TaskCancelled(now(), "air-check"),
        new Input.TaskCancelled(now(), "survey-2"));
    step(
        "A lidar scan arrives that must start within three seconds.",
        1,
        new Input.TaskPublished(
            now(), Task.of("lidar-scan", 600).withSensors(Set.of("lidar")), now() + 603_000));

    long elastic =
        heard.stream()
            .filter(
                event ->
                    event instanceof TaskAssigned assigned
                        && assigned.getPhase() == AssignmentPhase.ELASTIC)
            .count();
    chapter(
        "In all: "
            + (count(TaskAssigned.class) - elastic)
            + " initial assignments, "
            + elastic
            + " elastic, "
            + count(AssignmentRevoked.class)
            + " revoked and "
            + count(TaskExpired.class)
            + " expired, each through Kafka exactly once.");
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
      if (System.nanoTime() > giveUp) {
        throw new ServiceException(
            "the demo's service made no decision for a minute; --verbose shows its logs");
      }
      for (TopicReader.Entry entry : assignments.poll(Duration.ofMillis(100))) {
        AssignmentEvent envelope = (AssignmentEvent) entry.envelope();
        if (envelope.getZone().equals(ZONE)) {
          heard.add(envelope.getEvent());
          terminal.lineNow("    -> " + inWords(envelope.getEvent(), envelope.getTime()));
        }
      }
    }
  }

  private static String inWords(Object event, Instant time) {
    if (event instanceof TaskAssigned assigned) {
      long wait = minutes(Duration.between(time, assigned.getStart()).toSeconds());
      return assigned.getTaskId()
          + " is assigned to "
          + assigned.getWorkerId()
          + " ("
          + assigned.getPhase()
          + "), to start "
          + (wait == 0 ? "now" : "in " + wait + " minutes")
          + (assigned.getPhase() == AssignmentPhase.ELASTIC
              ? " and run past the end of the shift"
              : "");
    } else if (event instanceof PossibilityRequested asked) {
      return asked.getWorkerId()
          + " has "
          + minutes(asked.getIdleSeconds())
          + " minutes left, too few for the task that waits, and is asked whether it can stay";
    } else if (event instanceof AssignmentRevoked revoked) {
      return revoked.getTaskId()
          + " is revoked from "
          + revoked.getWorkerId()
          + " ("
          + revoked.getReason()
          + ")";
    }
    TaskExpired expired = (TaskExpired) event;
    return expired.getTaskId()
        + " expires, with the reason why it waited ("
        + expired.getReason()
        + ")";
  }

  private long count(Class<?> type) {
    return heard.stream().filter(type::isInstance).count();
  }

  private static long minutes(long seconds) {
    return (seconds + 30) / 60;
  }

  private static Input online(String id, int minutes, String... sensors) {
    return new Input.WorkerOnline(now(), Worker.of(id, 60 * minutes).withSensors(Set.of(sensors)));
  }

  private static Input task(String id, int seconds, String sensor) {
    return new Input.TaskPublished(now(), Task.of(id, seconds).withSensors(Set.of(sensor)), null);
  }

  private static long now() {
    return System.currentTimeMillis();
  }
}
