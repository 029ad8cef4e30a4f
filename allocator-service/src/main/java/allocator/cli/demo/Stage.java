package allocator.cli.demo;

import allocator.avro.AssignmentEvent;
import allocator.avro.AssignmentPhase;
import allocator.avro.AssignmentRevoked;
import allocator.avro.PossibilityRequested;
import allocator.avro.TaskAssigned;
import allocator.avro.TaskExpired;
import allocator.cli.console.Terminal;
import allocator.dispatch.Zone;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.ZoneInput;
import allocator.streams.UnavailableException;
import allocator.streams.ZoneDirectory;
import allocator.streams.clients.Publisher;
import allocator.streams.clients.TopicReader;
import allocator.wire.ServiceException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;

/** Publishes the demo's events, and puts what comes back from the service into words. */
final class Stage {
  static final String ZONE = "demo";

  private static final Duration PATIENCE = Duration.ofSeconds(60);

  final Terminal terminal;
  final List<Object> heard = new ArrayList<>();

  private final Publisher publisher;
  private final TopicReader assignments;
  private final ZoneDirectory zones;

  Stage(Terminal terminal, Publisher publisher, TopicReader assignments, ZoneDirectory zones) {
    this.terminal = terminal;
    this.publisher = publisher;
    this.assignments = assignments;
    this.zones = zones;
  }

  void chapter(String title) {
    terminal.lineNow("\n" + title);
  }

  /** Publishes the events, and shows the decisions until as many have come as the story needs. */
  void step(String words, int decisions, Input... events) {
    terminal.lineNow("  " + words);
    publisher.sendAll(Arrays.stream(events).map(event -> new ZoneInput(ZONE, event)).toList());
    int wanted = heard.size() + decisions;
    read(
        assignments,
        () -> heard.size() >= wanted,
        envelope -> {
          Object event = ((AssignmentEvent) envelope).getEvent();
          heard.add(event);
          terminal.lineNow("    -> " + inWords(event));
        });
  }

  /** Hands over the zone's records of a topic until there are enough. */
  void read(TopicReader topic, BooleanSupplier isEnough, Consumer<Object> handler) {
    for (long giveUp = System.nanoTime() + PATIENCE.toNanos(); !isEnough.getAsBoolean(); ) {
      requirePatience(giveUp);
      topic.poll(Duration.ofMillis(100)).stream()
          .filter(entry -> ZONE.equals(entry.zone()))
          .forEach(entry -> handler.accept(entry.envelope()));
    }
  }

  /** Shows what a look at the zone gives, once that is anything. */
  void show(Function<Zone, List<String>> look) {
    List<String> lines = linesOf(look);
    for (long giveUp = System.nanoTime() + PATIENCE.toNanos();
        lines.isEmpty();
        lines = linesOf(look)) {
      requirePatience(giveUp);
      LockSupport.parkNanos(50_000_000);
    }
    lines.forEach(line -> terminal.lineNow("    .. " + line));
  }

  private List<String> linesOf(Function<Zone, List<String>> look) {
    try {
      return zones.inspect(ZONE, (totals, zone) -> look.apply(zone)).orElse(List.of());
    } catch (UnavailableException e) {
      return List.of();
    }
  }

  private static void requirePatience(long giveUp) {
    if (System.nanoTime() > giveUp) {
      throw new ServiceException(
          "the demo's service made no decision for a minute; --verbose shows its logs");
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
          asked.getWorkerId(), (asked.getIdleSeconds() + 30) / 60);
    } else if (event instanceof AssignmentRevoked revoked) {
      return String.format(
          "%s is revoked from %s (%s)",
          revoked.getTaskId(), revoked.getWorkerId(), revoked.getReason());
    }
    TaskExpired expired = (TaskExpired) event;
    return String.format(
        "%s expires, with the reason why it waited (%s)", expired.getTaskId(), expired.getReason());
  }
}
