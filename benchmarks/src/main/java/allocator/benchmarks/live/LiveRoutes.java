package allocator.benchmarks.live;

import allocator.avro.AssignmentEvent;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Repeat;
import allocator.dispatch.event.RoundSummary;
import allocator.dispatch.event.TaskSpec;
import allocator.dispatch.event.ZoneInput;
import allocator.dispatch.settings.Settings;
import allocator.evaluation.simulation.Acts;
import allocator.evaluation.simulation.RealTimes;
import allocator.evaluation.simulation.Travellers;
import allocator.output.Table;
import allocator.round.Mode;
import allocator.round.Place;
import allocator.round.Task;
import allocator.round.Worker;
import allocator.streams.DispatchService;
import allocator.streams.Observer;
import allocator.streams.ServiceOptions;
import allocator.streams.clients.Publisher;
import allocator.streams.clients.TopicReader;
import allocator.wire.Topic;
import allocator.wire.avro.Outputs;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * One live zone in routes mode, in a town 20 km across. Its workers go where they are sent, and
 * report their positions in turn. A round is timed from its window's close to its last decision.
 */
@Command(
    name = "live-routes",
    description = "The time of a round in a large live zone in routes mode.")
public final class LiveRoutes implements Callable<Integer> {
  private static final String ZONE = "town";
  private static final int WARM_UP_SECONDS = 60;

  @Option(names = "--workers", description = "Default: ${DEFAULT-VALUE}.")
  int workers = 1_000;

  @Option(
      names = "--waiting",
      description = "Tasks that wait at the start. Default: ${DEFAULT-VALUE}.")
  int waiting = 5_000;

  @Option(names = "--tasks", description = "New each second. Default: ${DEFAULT-VALUE}.")
  int tasksPerSecond = 20;

  @Option(names = "--positions", description = "Each second. Default: ${DEFAULT-VALUE}.")
  int positionsPerSecond = 200;

  @Option(names = "--task-seconds", description = "The mean duration. Default: ${DEFAULT-VALUE}.")
  int taskSeconds = 30;

  @Option(
      names = "--deadline-seconds",
      description = "The mean time that a task has. Default: ${DEFAULT-VALUE}.")
  int deadlineSeconds = 1_800;

  @Option(
      names = "--seconds",
      description = "Measured, after a warm-up. Default: ${DEFAULT-VALUE}.")
  int seconds = 500;

  @Option(
      names = "--sites",
      description = "Of a campaign, beside the tasks. Default: ${DEFAULT-VALUE}.")
  int sites;

  @Option(names = "--repeat-seconds", description = "Their period. Default: ${DEFAULT-VALUE}.")
  int repeatSeconds = 3_600;

  private final Random random = new Random(1);
  private final Acts acts = new Acts();
  private final List<Long> roundMillis = new CopyOnWriteArrayList<>();
  private final LongSummaryStatistics waitingTasks = new LongSummaryStatistics();
  private volatile long measuredFrom = Long.MAX_VALUE;
  private int tasks;

  @Override
  public Integer call() throws IOException {
    Observer observer =
        new Observer() {
          @Override
          public void roundClosed(RoundSummary summary, double solveMillis) {
            if (summary.time() >= measuredFrom) {
              waitingTasks.accept(summary.tasks());
              roundMillis.add(System.currentTimeMillis() - summary.time());
            }
          }
        };
    try (Rig rig = new Rig()) {
      ServiceOptions options =
          rig.options(Settings.DEFAULT.withMode(Mode.ROUTES).withSpeedKmh(30.0));
      try (DispatchService unused = Rig.start(options, observer);
          Publisher publisher = new Publisher(options.cluster());
          TopicReader assignments = new TopicReader(options.cluster(), Topic.ASSIGNMENTS, true)) {
        live(publisher, assignments);
      }
    }
    System.out.print(
        new Table("rounds", "leastWaiting", "mostWaiting", "p50Millis", "p99Millis", "mostMillis")
            .add(
                roundMillis.size(),
                waitingTasks.getMin(),
                waitingTasks.getMax(),
                Rig.percentile(roundMillis, 0.5),
                Rig.percentile(roundMillis, 0.99),
                Rig.percentile(roundMillis, 1))
            .toText());
    return 0;
  }

  private void live(Publisher publisher, TopicReader assignments) {
    long start = System.currentTimeMillis();
    Travellers travellers =
        new Travellers(
            acts,
            random,
            new Travellers.Terms(
                Settings.DEFAULT.withMode(Mode.ROUTES).withSpeedKmh(30.0),
                RealTimes.noise(1, 0.2),
                Duration.ofMillis(1000L * workers / positionsPerSecond),
                true,
                1));
    for (int w = 0; w < workers; w++) {
      Input online =
          new Input.WorkerOnline(
              start, Worker.of("w" + w, random.nextInt(7_200, 28_800)).at(anywhere(), null));
      acts.at(start, () -> new ZoneInput(ZONE, online));
    }
    measuredFrom = start + 1000L * WARM_UP_SECONDS;
    long end = measuredFrom + 1000L * seconds;
    for (int s = 0; s < sites; s++) {
      TaskSpec site = TaskSpec.of(somewhere("s" + s)).withRepeat(new Repeat(repeatSeconds, null));
      acts.at(start, () -> new ZoneInput(ZONE, new Input.TaskPublished(start, site)));
    }
    // The first round publishes a task for each worker.
    for (int t = -waiting - workers;
        tasksPerSecond > 0 && start + 1000L * t / tasksPerSecond < end;
        t++) {
      long time = start + 1000L * Math.max(0, t) / tasksPerSecond;
      acts.at(time, () -> task(time));
    }
    while (System.currentTimeMillis() < end) {
      List<ZoneInput> events = new ArrayList<>();
      while (acts.nextTime() <= System.currentTimeMillis()) {
        Optional.ofNullable(acts.act()).ifPresent(events::add);
      }
      events.forEach(travellers::see);
      publisher.sendAll(events);
      assignments
          .poll(Duration.ofMillis(50))
          .forEach(
              entry -> travellers.hear(Outputs.fromEnvelope((AssignmentEvent) entry.envelope())));
    }
  }

  private ZoneInput task(long time) {
    Task task = somewhere("t" + tasks++);
    return new ZoneInput(
        ZONE,
        new Input.TaskPublished(
            time, task, time + 1000L * (deadlineSeconds / 2 + random.nextInt(deadlineSeconds))));
  }

  private Task somewhere(String id) {
    return Task.of(id, taskSeconds / 2 + random.nextInt(taskSeconds)).at(anywhere());
  }

  private Place anywhere() {
    return new Place(45 + 0.18 * random.nextDouble(), 7 + 0.254 * random.nextDouble());
  }
}
