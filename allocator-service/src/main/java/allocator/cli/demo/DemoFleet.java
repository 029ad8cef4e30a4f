package allocator.cli.demo;

import allocator.avro.AssignmentEvent;
import allocator.dispatch.event.ZoneInput;
import allocator.evaluation.simulation.RealTimes;
import allocator.evaluation.simulation.Scenario;
import allocator.evaluation.simulation.SimulatedFleet;
import allocator.streams.clients.Publisher;
import allocator.streams.clients.TopicReader;
import allocator.wire.avro.Outputs;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;

/** A simulated fleet that lives in real time, against the running service. */
public final class DemoFleet {
  private DemoFleet() {}

  /** Shifts and tasks are short and workers are fast, so that a visitor sees things happen. */
  public static void run(Publisher publisher, TopicReader assignments, BooleanSupplier goOn) {
    SimulatedFleet fleet =
        new SimulatedFleet(
            new Scenario(
                1,
                System.currentTimeMillis(),
                Duration.ofDays(3650),
                2,
                800,
                1,
                Duration.ofSeconds(50),
                14,
                Duration.ofMinutes(8),
                3,
                true,
                new Scenario.Habits(0.9, 0.03, 0.1, 0.03, 0.3),
                new Scenario.Motion(400, RealTimes.noise(1, 0.2), Duration.ofSeconds(3), 0.2, null),
                new Scenario.Campaign(12, Duration.ofMinutes(10), Duration.ofSeconds(20))));
    while (goOn.getAsBoolean()) {
      List<ZoneInput> events = new ArrayList<>();
      while (fleet.acts.nextTime() <= System.currentTimeMillis()) {
        ZoneInput event = fleet.acts.act();
        if (event != null) {
          events.add(event);
        }
      }
      publisher.sendAll(events);
      for (TopicReader.Entry entry : assignments.poll(Duration.ofMillis(200))) {
        // A visitor's own workers, in other zones, answer for themselves.
        if (entry.zone() != null && entry.zone().matches("zone-[12]")) {
          fleet.hear(Outputs.fromEnvelope((AssignmentEvent) entry.envelope()));
        }
      }
    }
  }
}
