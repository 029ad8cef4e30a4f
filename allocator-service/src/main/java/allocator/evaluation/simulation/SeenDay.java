package allocator.evaluation.simulation;

import allocator.dispatch.entry.Lesson;
import allocator.dispatch.entry.Trail;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Output;
import allocator.dispatch.event.Repeat;
import allocator.dispatch.event.TaskSpec;
import allocator.dispatch.event.VisitId;
import allocator.dispatch.event.ZoneInput;
import allocator.dispatch.learning.Forecast;
import allocator.dispatch.learning.Learner;
import allocator.dispatch.learning.Sample;
import allocator.dispatch.settings.Settings;
import allocator.evaluation.figures.Figures;
import allocator.evaluation.figures.Span;
import allocator.round.Phase;
import allocator.schedule.Pace;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A day as it really went, by its completions and positions: what each task took, and how many were
 * on time. It needs no engine, so it holds for a log of any policy.
 */
public final class SeenDay {
  private record Key(String zone, String id) {}

  /** Multiples of the stated times. The way's is null where it was too short to tell. */
  private record Took(double work, @Nullable Double way) {}

  private static final class Task {
    Input.TaskPublished published;
    final Set<String> doneBy = new HashSet<>(2);
    @Nullable Took took;
    @Nullable Long readAt;
    boolean late;
    boolean cancelled;

    Task(Input.TaskPublished published) {
      this.published = published;
    }

    boolean isServed() {
      return doneBy.size() >= published.spec().readings();
    }
  }

  private final Settings world;
  private final Span span;
  private final Map<Key, Task> tasks = new HashMap<>();
  private final Map<Key, SeenWorker> workers = new HashMap<>();
  private final List<SeenWorker> shifts = new ArrayList<>();
  private final Map<String, Map<Lesson.Topic, Lesson>> lessons = new HashMap<>();

  private boolean hasDecisions;
  private boolean hasPositions;
  private long completions;

  /**
   * The settings give the stated time of a way. Only what lies in the span counts in the figures.
   */
  public SeenDay(Settings world, Span span) {
    this.world = world;
    this.span = span;
  }

  /** Takes a zone's inputs in the order of their times. */
  public void see(ZoneInput event) {
    Input input = event.input();
    Key key = new Key(event.zone(), input.key());
    SeenWorker worker = workers.get(key);
    if (input instanceof Input.TaskPublished published) {
      Task task = tasks.computeIfAbsent(key, id -> new Task(published));
      task.published =
          published.spec().revision() > task.published.spec().revision()
              ? new Input.TaskPublished(task.published.time(), published.spec())
              : task.published;
    } else if (input instanceof Input.TaskCancelled) {
      Optional.ofNullable(tasks.get(key)).ifPresent(task -> task.cancelled = true);
    } else if (input instanceof Input.WorkerOnline online) {
      begin(key, online);
    } else if (worker != null) {
      follow(event.zone(), worker, input);
    }
  }

  /** Takes a decision of that day, where those are known. */
  public void hear(Output decision) {
    hasDecisions = true;
    if (decision instanceof Output.TaskAssigned assigned) {
      SeenWorker worker = workers.get(new Key(decision.stamp().zone(), assigned.slot().workerId()));
      if (worker != null) {
        worker.orders.put(assigned.taskId(), assigned.slot().setOff());
        worker.extended |= assigned.slot().phase() == Phase.ELASTIC;
      }
    }
  }

  public boolean hasCompletions() {
    return completions > 0;
  }

  public boolean hasPositions() {
    return hasPositions;
  }

  /** Returns those of a replay's figures that need no engine. */
  public Map<String, Number> figures() {
    List<Task> all =
        tasks.values().stream()
            .filter(
                task ->
                    span.hasTime(task.published.time()) && task.published.spec().repeat() == null)
            .toList();
    long served = all.stream().filter(Task::isServed).count();
    long late = all.stream().filter(task -> task.isServed() && task.late).count();
    long wanted = all.stream().filter(task -> task.isServed() || !task.cancelled).count();
    Map<String, Number> figures = new LinkedHashMap<>();
    figures.put("tasks", all.size());
    figures.put("served", served);
    figures.put("servedLate", late);
    figures.put("onTime", served - late);
    figures.put("shareOnTime", (double) (served - late) / (double) Math.max(1, wanted));
    figures.put("shifts", shifts.stream().filter(shift -> span.hasTime(shift.until)).count());
    figures.put(
        "shiftsOverrun",
        shifts.stream().filter(shift -> span.hasTime(shift.until) && ranOver(shift)).count());
    return figures;
  }

  /** Returns the times that were seen, and for the rest draws from what they teach. */
  public RealTimes times(long seed) {
    Draws draws = new Draws(seed);
    return new RealTimes() {
      // Each run has its own, since runs go side by side.
      private final Map<List<Object>, Forecast> forecasts = new HashMap<>();

      private Forecast forecast(String zone, int hour) {
        Map<Lesson.Topic, Lesson> known = lessons.get(zone);
        return known == null || known.isEmpty()
            ? Forecast.STATED
            : forecasts.computeIfAbsent(
                List.of(zone, hour), key -> new Forecast(0.5, known::get, hour));
      }

      @Override
      public double work(String zone, TaskSpec task, String workerId) {
        Took took = took(zone, task.id());
        return took != null
            ? took.work
            : draws.factor(forecast(zone, 0).work(task, workerId), "unseen work", zone, task.id());
      }

      @Override
      public double way(String zone, String taskId, String workerId, long setOff) {
        Took took = took(zone, taskId);
        return took != null && took.way != null
            ? took.way
            : draws.factor(
                forecast(zone, Forecast.hourOf(setOff)).of(workerId).way(),
                "unseen way",
                zone,
                taskId);
      }
    };
  }

  private boolean ranOver(SeenWorker shift) {
    return !shift.extended && shift.free > shift.until + Figures.OVERRUN_MILLIS;
  }

  private void begin(Key key, Input.WorkerOnline online) {
    SeenWorker worker = workers.get(key);
    if (worker == null || online.time() >= worker.until) {
      worker = new SeenWorker(online);
      workers.put(key, worker);
      shifts.add(worker);
    }
    worker.shift = online.spec();
    worker.until = online.spec().until(online.time());
    worker.possibility =
        online.spec().possibility() != null ? online.spec().possibility() : worker.possibility;
  }

  private void follow(String zone, SeenWorker worker, Input input) {
    if (input instanceof Input.WorkerStatus status && status.place() != null) {
      hasPositions = true;
      worker.wasAt(status.place(), status.time());
    } else if (input instanceof Input.PossibilityReported report) {
      worker.possibility = report.possibility();
    } else if (input instanceof Input.WorkerOffline) {
      workers.remove(new Key(zone, input.key()));
    } else if (input instanceof Input.TaskCompleted done) {
      Task task = taskOrVisit(zone, done);
      if (task != null && !task.doneBy.contains(done.workerId())) {
        complete(zone, worker, task, done);
      } else if (task == null) {
        worker.passStop(done);
      }
    }
  }

  /** No input publishes a visit, so it is made from its site as the zone made it. */
  private @Nullable Task taskOrVisit(String zone, Input.TaskCompleted done) {
    Key key = new Key(zone, done.taskId());
    VisitId visit = tasks.containsKey(key) ? null : VisitId.parse(done.taskId());
    Task site = visit == null ? null : tasks.get(new Key(zone, visit.siteId()));
    Repeat repeat = site == null ? null : site.published.spec().repeat();
    if (site != null && repeat != null) {
      TaskSpec spec = site.published.spec().with().id(done.taskId()).repeat(null).build();
      tasks.put(
          key,
          new Task(
              new Input.TaskPublished(
                  site.published.time(),
                  site.readAt == null
                      ? spec
                      : spec.withNotBefore(
                          Math.min(
                              done.time(),
                              repeat.nextStart(site.readAt, spec.durationMillis()))))));
      site.readAt = done.time();
    }
    return tasks.get(key);
  }

  private void complete(String zone, SeenWorker worker, Task task, Input.TaskCompleted done) {
    TaskSpec spec = task.published.spec();
    completions++;
    if (!task.isServed() && !task.cancelled) {
      task.doneBy.add(done.workerId());
      task.late |= spec.deadline() != null && done.time() > spec.deadline();
    }
    Map<Lesson.Topic, Lesson> known = lessons.computeIfAbsent(zone, name -> new HashMap<>());
    Trail trail = worker.trailTo(task.published, world);
    // With no decision known, an extension is what a willing worker began too late to finish.
    long statedEnd = trail.setOff() + 1000L * trail.way() + spec.durationMillis();
    worker.extended |=
        !hasDecisions && statedEnd > worker.until && world.policy().isWilling(worker.possibility);
    Pace usual =
        new Forecast(0.5, known::get, Forecast.hourOf(trail.setOff())).of(done.workerId()).way();
    Sample sample =
        Sample.of(
            spec,
            done.workerId(),
            trail,
            done.startsTooLate() ? null : done.startedAt(),
            done.time(),
            usual);
    if (sample != null) {
      Learner.learn(sample, known::get, done.time())
          .forEach(lesson -> known.put(lesson.topic(), lesson));
      task.took = task.took != null ? task.took : tookOf(sample);
    }
    worker.finished(spec.place(), Math.max(worker.free, done.time()));
  }

  private static Took tookOf(Sample sample) {
    Double way = sample.way();
    double work =
        sample.work() / (sample.task().durationSeconds() + (way == null ? sample.statedWay() : 0));
    return new Took(
        work,
        way == null
            ? Double.valueOf(work)
            : sample.tellsOfWays() ? Double.valueOf(way / sample.statedWay()) : null);
  }

  private @Nullable Took took(String zone, String taskId) {
    Task task = tasks.get(new Key(zone, taskId));
    return task == null ? null : task.took;
  }
}
