package allocator.benchmarks.live;

import allocator.avro.AssignmentEvent;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Output;
import allocator.dispatch.event.ZoneInput;
import allocator.dispatch.settings.Settings;
import allocator.evaluation.simulation.Acts;
import allocator.evaluation.simulation.RealTimes;
import allocator.evaluation.simulation.Travellers;
import allocator.round.Mode;
import allocator.round.Place;
import allocator.round.Task;
import allocator.round.Worker;
import allocator.streams.clients.Publisher;
import allocator.streams.clients.TopicReader;
import allocator.wire.Topic;
import allocator.wire.avro.Outputs;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * A fleet in routes mode, in zones that are 2 km across. Its workers go where they are sent, and
 * report their positions and each completion. A task is timed from its send until a {@code
 * read_committed} subscriber has it.
 *
 * <p>A task may rightly wait for a busy worker who is nearer, and later go to an idle one after
 * all. So each zone also has an outpost, whose one worker is always idle when a task for it comes.
 */
@Command(
    name = "fleet",
    description = "CPU time for an event, and the wait for an assignment, in a fleet at work.")
public final class FleetLoad implements Callable<Integer> {
  private static final int TASK_SECONDS = 120;
  private static final double SPEED_KMH = 20;
  private static final int POSITION_MILLIS = 5_000;
  private static final String OUTPOST = "outpost-";
  private static final Place AT_THE_OUTPOST = new Place(45.1, 7);
  private static final int OUTPOST_MILLIS = 15_000;

  @Option(names = "--zones", description = "Default: ${DEFAULT-VALUE}.")
  int zones = 100;

  @Option(names = "--workers", description = "In all zones together. Default: ${DEFAULT-VALUE}.")
  int workers = 10_000;

  @Option(names = "--tasks", description = "New each second. Default: ${DEFAULT-VALUE}.")
  int tasksPerSecond = 60;

  @Option(names = "--window", description = "As for serve. Default: ${DEFAULT-VALUE}.")
  String window = "250ms";

  @Option(names = "--warm-up-seconds", description = "Default: ${DEFAULT-VALUE}.")
  int warmUpSeconds = 120;

  @Option(
      names = "--seconds",
      description = "Measured, after the warm-up. Default: ${DEFAULT-VALUE}.")
  int seconds = 60;

  @Mixin Turns turns;

  @Override
  public Integer call() throws IOException {
    turns.run(
        java -> {
          try (Rig rig = new Rig();
              Served served =
                  new Served(
                      rig,
                      java,
                      "--speed=" + SPEED_KMH,
                      "--completion=reported",
                      "--window=" + window);
              Publisher publisher = new Publisher(served.cluster);
              TopicReader reader = new TopicReader(served.cluster, Topic.ASSIGNMENTS, true)) {
            return new Day(served, publisher, reader).run();
          }
        });
    return 0;
  }

  private final class Day {
    private final Served served;
    private final Publisher publisher;
    private final TopicReader reader;
    private final Random random = new Random(1);
    private final Acts acts = new Acts();
    private final Travellers travellers =
        new Travellers(
            acts,
            random,
            new Travellers.Terms(
                Settings.DEFAULT.withMode(Mode.ROUTES).withSpeedKmh(SPEED_KMH),
                RealTimes.noise(1, 0.1),
                Duration.ofMillis(POSITION_MILLIS),
                true,
                1));
    private final Map<String, Long> sentAt = new HashMap<>();
    private final Map<String, Long> idleSince = new HashMap<>();
    private final Map<String, String> lastTask = new HashMap<>();
    private final List<Long> toIdle = new ArrayList<>();

    private final List<Long> toOutposts = new ArrayList<>();
    private int tasks;
    private int assignments;

    Day(Served served, Publisher publisher, TopicReader reader) {
      this.served = served;
      this.publisher = publisher;
      this.reader = reader;
    }

    Map<String, Double> run() {
      long start = System.currentTimeMillis();
      long from = start + 1000L * warmUpSeconds;
      long end = from + 1000L * seconds;
      script(start, end);
      playUntil(from);
      toIdle.clear();
      assignments = 0;
      toOutposts.clear();
      // The service is asked from another thread, so that the subscriber never waits for it.
      CompletableFuture<double[]> before = CompletableFuture.supplyAsync(this::meters);
      playUntil(end);
      double[] first = before.join();
      double[] last = meters();
      double events = last[0] - first[0];
      Map<String, Double> figures = new LinkedHashMap<>();
      figures.put("events a second", events / seconds);
      figures.put("stream CPU for an event, µs", (last[1] - first[1]) / events);
      figures.put("process CPU for an event, µs", (last[2] - first[2]) / events);
      figures.put("assignments a second", (double) assignments / seconds);
      figures.put("of those to idle workers, %", 100.0 * toIdle.size() / assignments);
      figures.put("workers busy at the end, %", 100 - 100.0 * idleSince.size() / (workers + zones));
      figures.put("send to an outpost, p50 ms", Rig.percentile(toOutposts, 0.5));
      figures.put("send to an outpost, p99 ms", Rig.percentile(toOutposts, 0.99));
      figures.put("send to an idle worker, p50 ms", Rig.percentile(toIdle, 0.5));
      figures.put("send to an idle worker, p90 ms", Rig.percentile(toIdle, 0.9));
      figures.put("send to an idle worker, p99 ms", Rig.percentile(toIdle, 0.99));
      return figures;
    }

    private double[] meters() {
      return new double[] {
        (double) served.applied(), served.streamMicros(), served.processMicros()
      };
    }

    /**
     * The first tasks have any part of their time left, so that completions come evenly from the
     * start.
     */
    private void script(long start, long end) {
      for (int w = 0; w < workers; w++) {
        long time = start + (long) POSITION_MILLIS * w / workers;
        Worker worker = Worker.of("w" + w, random.nextInt(14_400, 28_800)).at(anywhere(), null);
        ZoneInput online = new ZoneInput("zone-" + w % zones, new Input.WorkerOnline(time, worker));
        acts.at(time, () -> online);
      }
      long begin = start + POSITION_MILLIS;
      for (int zone = 0; zone < zones; zone++) {
        scriptOutpost("zone-" + zone, begin + random.nextInt(OUTPOST_MILLIS), end);
      }
      int underWay = Math.min(workers, tasksPerSecond * TASK_SECONDS);
      for (int t = 0; t < underWay; t++) {
        long time = begin + 2L * POSITION_MILLIS * t / underWay;
        acts.at(time, () -> task(time, 1 + random.nextInt(TASK_SECONDS)));
      }
      for (long time = begin;
          time < end;
          time += Math.round(random.nextExponential() * 1000 / tasksPerSecond)) {
        long at = time;
        acts.at(at, () -> task(at, TASK_SECONDS / 2 + random.nextInt(TASK_SECONDS)));
      }
    }

    private void scriptOutpost(String zone, long begin, long end) {
      Worker worker = Worker.of(OUTPOST + zone, 28_800).at(AT_THE_OUTPOST, 100.0);
      acts.at(begin, () -> new ZoneInput(zone, new Input.WorkerOnline(begin, worker)));
      for (long time = begin + 1_000; time < end; time += OUTPOST_MILLIS + random.nextInt(1_000)) {
        Input task =
            new Input.TaskPublished(time, Task.of(OUTPOST + tasks++, 5).at(AT_THE_OUTPOST), null);
        acts.at(time, () -> new ZoneInput(zone, task));
      }
    }

    private void playUntil(long end) {
      while (System.currentTimeMillis() < end) {
        while (acts.nextTime() <= System.currentTimeMillis()) {
          Optional.ofNullable(acts.act()).ifPresent(this::send);
        }
        reader
            .poll(Duration.ofMillis(5))
            .forEach(entry -> hear(Outputs.fromEnvelope((AssignmentEvent) entry.envelope())));
      }
    }

    private void send(ZoneInput event) {
      long now = System.currentTimeMillis();
      Input input = event.input();
      if (input instanceof Input.TaskPublished) {
        sentAt.put(input.key(), now);
      } else if (input instanceof Input.WorkerOnline
          || (input instanceof Input.TaskCompleted done
              && done.taskId().equals(lastTask.get(done.workerId())))) {
        idleSince.put(input.key(), now);
      }
      travellers.see(event);
      var unused = publisher.send(event);
    }

    /** A worker counts as idle if it had no task from the send until the assignment. */
    private void hear(Output decision) {
      travellers.hear(decision);
      if (decision instanceof Output.TaskAssigned assigned) {
        lastTask.put(assigned.slot().workerId(), assigned.taskId());
        Long sent = sentAt.remove(assigned.taskId());
        Long idle = idleSince.remove(assigned.slot().workerId());
        if (sent != null) {
          long wait = System.currentTimeMillis() - sent;
          assignments++;
          if (assigned.taskId().startsWith(OUTPOST)) {
            toOutposts.add(wait);
          } else if (idle != null && idle <= sent) {
            toIdle.add(wait);
          }
        }
      }
    }

    private ZoneInput task(long time, int duration) {
      Task task = Task.of("t" + tasks++, duration).at(anywhere());
      return new ZoneInput(
          "zone-" + random.nextInt(zones), new Input.TaskPublished(time, task, time + 1_800_000));
    }

    private Place anywhere() {
      return new Place(45 + 0.018 * random.nextDouble(), 7 + 0.0254 * random.nextDouble());
    }
  }
}
