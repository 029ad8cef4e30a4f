package allocator.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import allocator.dispatch.entry.Ending;
import allocator.dispatch.entry.FieldChange;
import allocator.dispatch.entry.Lesson;
import allocator.dispatch.entry.Readings;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.entry.ZoneHead;
import allocator.dispatch.event.ExpiryCauses;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Outcome;
import allocator.dispatch.event.Output;
import allocator.dispatch.event.Rejection;
import allocator.dispatch.event.RoundSummary;
import allocator.dispatch.event.ShiftSpec;
import allocator.dispatch.event.Slot;
import allocator.dispatch.event.TaskSpec;
import allocator.dispatch.settings.Settings;
import allocator.dispatch.state.Change;
import allocator.dispatch.state.MemoryStore;
import allocator.dispatch.state.ZoneListener;
import allocator.round.Mode;
import allocator.round.Phase;
import allocator.round.Place;
import allocator.round.Reason;
import allocator.round.Task;
import allocator.round.Worker;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * One zone with a store that keeps everything, driven as a replay drives it. Times are in seconds.
 */
final class Harness implements ZoneListener {
  /** Midnight UTC on 2 March 2026. */
  static final long EPOCH = 1_772_409_600_000L;

  /** A kilometre takes 100 s. */
  static final Settings ROUTES = Settings.DEFAULT.withMode(Mode.ROUTES).withSpeedKmh(36.0);

  static Settings onTime(double level) {
    return ROUTES.withCompletion(Settings.Completion.REPORTED).withOnTime(level);
  }

  final List<Output> outputs = new ArrayList<>();
  final Set<Output> renewals = new HashSet<>();
  final List<RoundSummary> rounds = new ArrayList<>();
  final List<String> rejections = new ArrayList<>();

  /** The last outcome of each task. */
  final Map<String, Ending> endings = new HashMap<>();

  final List<String> outcomes = new ArrayList<>();
  final Set<String> results = new HashSet<>();
  final Store store = new Store();
  Zone zone;
  long now = EPOCH;
  boolean held;
  String by;
  Outcome outcome;
  int holesFilled;
  int silences;
  int solves;
  Settings settings;
  private int told;

  Harness(Settings settings) {
    this.settings = settings;
    zone = newZone();
  }

  private Zone newZone() {
    return new Zone(
        "z",
        settings,
        Edition.CURRENT,
        (round, solver) -> {
          solves++;
          return solver.get();
        },
        Harness::changedPayload,
        store,
        this);
  }

  private static List<FieldChange> changedPayload(TaskSpec before, TaskSpec after) {
    return Objects.equals(before.payload(), after.payload())
        ? List.of()
        : List.of(new FieldChange("payload", before.payload(), after.payload()));
  }

  static final class Store extends MemoryStore {
    final Map<String, TaskEntry> live = new HashMap<>();
    final Map<String, WorkerEntry> workers = new HashMap<>();
    final Map<String, TaskEntry> last = new HashMap<>();
    final Map<Lesson.Topic, Lesson> lessons = new HashMap<>();
    ZoneHead head;
    long writes;

    @Override
    public void save(ZoneHead saved) {
      super.save(saved);
      head = saved;
      writes++;
    }

    @Override
    public void save(TaskEntry task) {
      super.save(task);
      live.compute(task.id(), (id, old) -> task.status().hasEnded() ? null : task);
      last.put(task.id(), task);
      writes++;
    }

    @Override
    public void save(WorkerEntry worker) {
      workers.put(worker.id(), worker);
      writes++;
    }

    @Override
    public void deleteWorker(String workerId) {
      workers.remove(workerId);
    }

    @Override
    public void save(Lesson lesson) {
      lessons.put(lesson.topic(), lesson);
    }

    @Override
    public void deleteLesson(Lesson.Topic topic) {
      lessons.remove(topic);
    }

    @Override
    public void deleteHead() {
      super.deleteHead();
      head = null;
    }

    int entries() {
      return size() + live.size() + workers.size() + lessons.size() + (head == null ? 0 : 1);
    }
  }

  static Place km(double north) {
    return new Place(north / 111.1952, 0);
  }

  static Task task(String id, int seconds, double north) {
    return Task.of(id, seconds).at(km(north));
  }

  static Worker worker(String id, int seconds, double north) {
    return Worker.of(id, seconds).at(km(north), null);
  }

  static long at(double seconds) {
    return EPOCH + Math.round(seconds * 1000);
  }

  /** Throws the engine away, and builds another from the store alone. */
  void restart() {
    zone = newZone();
    if (store.head != null) {
      zone.restore(
          store.head,
          List.copyOf(store.live.values()),
          List.copyOf(store.workers.values()),
          List.copyOf(store.lessons.values()));
    }
  }

  Harness until(double seconds) {
    return runTo(at(seconds));
  }

  Harness runTo(long time) {
    while (!held && zone.nextDue() <= time) {
      long due = Math.max(zone.nextDue(), zone.head().clock());
      zone.advance(due);
      assertThat(zone.nextDue()).as("the next due time moves on").isGreaterThan(due);
    }
    now = time;
    return this;
  }

  /** The inputs that follow are this person's, or with null no one's. */
  Harness as(String name) {
    by = name;
    return this;
  }

  Harness send(Input input) {
    outcome = held ? zone.applyHeld(input, by, now) : zone.apply(input, by, now);
    if (outcome instanceof Rejection rejection) {
      rejections.add(rejection.reason());
    }
    return this;
  }

  Harness publish(String id, int seconds) {
    return publish(Task.of(id, seconds));
  }

  Harness publish(Task task) {
    return send(new Input.TaskPublished(now, task, null));
  }

  Harness online(String id, int seconds) {
    return online(Worker.of(id, seconds));
  }

  Harness online(Worker worker) {
    return send(new Input.WorkerOnline(now, worker));
  }

  Harness online(ShiftSpec shift) {
    return send(new Input.WorkerOnline(now, shift));
  }

  Harness charge(String worker, int seconds) {
    return send(new Input.WorkerStatus(now, worker, null, null, seconds));
  }

  Harness book(Task task, double notBefore) {
    return send(new Input.TaskPublished(now, TaskSpec.of(task).withNotBefore(at(notBefore))));
  }

  Harness publish(Task task, double deadline) {
    return send(new Input.TaskPublished(now, task, at(deadline)));
  }

  Harness announce(Worker worker, double startsAt) {
    return send(new Input.WorkerOnline(now, ShiftSpec.of(worker).withStartsAt(at(startsAt))));
  }

  Harness position(String worker, double north) {
    return send(new Input.WorkerStatus(now, worker, km(north), null));
  }

  Harness freeAt(String worker, double seconds) {
    return send(new Input.WorkerStatus(now, worker, null, at(seconds)));
  }

  /** Restarts the zone under other settings. */
  Harness reconfigure(Settings next) {
    restart();
    settings = next;
    zone.reconfigure(next, now);
    return this;
  }

  /** Returns the worker's tentative route, each task with its start. */
  List<String> route(String worker) {
    return zone.tentativeRoute(worker, now).entrySet().stream()
        .map(stop -> stop.getKey() + " at " + seconds(stop.getValue().start()))
        .toList();
  }

  /** Publishes a task, or a revision of it. */
  Harness publish(Task task, Controls controls) {
    return send(new Input.TaskPublished(now, controls.on(TaskSpec.of(task))));
  }

  /** Returns the stored live tasks, with each live reading as a task of its own. */
  List<TaskEntry> live() {
    return store.live.values().stream()
        .filter(task -> !task.isSite())
        .flatMap(task -> Readings.parts(task).stream())
        .filter(part -> !part.status().hasEnded())
        .toList();
  }

  Harness publish(TaskSpec spec) {
    return send(new Input.TaskPublished(now, spec));
  }

  Harness complete(String worker, String task, String result) {
    return send(new Input.TaskCompleted(now, worker, task, null, null, result, null));
  }

  TaskEntry entry(String task) {
    return store.last.get(task);
  }

  Harness cancel(String task) {
    return send(new Input.TaskCancelled(now, task));
  }

  Harness report(String worker, double possibility) {
    return send(new Input.PossibilityReported(now, worker, possibility));
  }

  Harness offline(String worker) {
    return send(new Input.WorkerOffline(now, worker));
  }

  Harness complete(String worker, String task) {
    return send(new Input.TaskCompleted(now, worker, task));
  }

  Harness decline(String worker, String task) {
    return send(new Input.TaskDeclined(now, worker, task));
  }

  TaskEntry.Status status(String task) {
    return store.last.containsKey(task) ? store.last.get(task).status() : null;
  }

  Reason why(String task) {
    return zone.whyWaiting(zone.task(task, now), now);
  }

  /** Returns the decisions since the last call, in words. */
  List<String> news() {
    List<String> news = outputs.subList(told, outputs.size()).stream().map(Harness::words).toList();
    told = outputs.size();
    return news;
  }

  private static String words(Output output) {
    String when = seconds(output.stamp().time()) + ": ";
    if (output instanceof Output.TaskAssigned event) {
      Slot slot = event.slot();
      return when
          + nameOf(event.taskId())
          + (slot.phase() == Phase.ELASTIC ? " extends " : " to ")
          + slot.workerId()
          + " from "
          + seconds(slot.start());
    } else if (output instanceof Output.PossibilityRequested event) {
      return when + "ask " + event.workerId() + ", idle " + event.idleSeconds();
    } else if (output instanceof Output.AssignmentRevoked event) {
      return when + nameOf(event.taskId()) + " off " + event.workerId() + ", " + event.reason();
    }
    Output.TaskExpired event = (Output.TaskExpired) output;
    return when + event.taskId() + " expires, " + ExpiryCauses.nameOf(event.reason());
  }

  /** A stop goes by its kind. */
  private static String nameOf(String id) {
    return id.replaceFirst(".*~(break|return|recharge)-\\d+", "$1");
  }

  private static String seconds(long time) {
    return BigDecimal.valueOf(time - EPOCH, 3).stripTrailingZeros().toPlainString();
  }

  @Override
  public void decided(Output output) {
    boolean renews = !outputs.isEmpty() && output.renews(outputs.get(outputs.size() - 1));
    outputs.add(output);
    if (output instanceof Output.TaskAssigned event && renews && isStillAssigned(event)) {
      NoteRules.checkRenewed(this, event);
      renewals.add(event);
    } else if (output instanceof Output.TaskAssigned event
        && store.workers.get(event.slot().workerId()).lastShift().spec().statesStops()) {
      StopRules.checkPublished(this, event);
    } else if (output instanceof Output.TaskAssigned event
        && store.live.size() < 1_000
        && live().stream().noneMatch(TaskEntry::isStop)) {
      String worker = event.slot().workerId();
      List<Slot> queue =
          live().stream().filter(task -> task.isWith(worker)).map(TaskEntry::slot).toList();
      holesFilled += queue.stream().anyMatch(slot -> slot.start() > event.slot().start()) ? 1 : 0;
      assertThat(store.workers.get(worker).isSilent()).as("%s is silent", worker).isFalse();
      if (zone.settings().waitsForReports()) {
        assertThat(queue)
            .as("%s is late", worker)
            .allMatch(
                slot ->
                    Math.max(slot.end(), store.workers.get(worker).freeAt())
                        >= event.stamp().time());
      }
      if (zone.settings().onTime() == null) {
        ZoneRules.checkPublished(this, event);
      }
    }
  }

  /** A renewal is announced while the store has the revision before it. */
  private boolean isStillAssigned(Output.TaskAssigned event) {
    return store.live.get(event.taskId()).revision() < event.task().revision();
  }

  @Override
  public void changed(Change change) {
    if (change instanceof Change.TaskChanged task
        && Ending.news(task.before(), task.after()) != null) {
      Ending ending = Ending.of(task.after());
      endings.put(task.after().id(), ending);
      ending.results().forEach(result -> results.add(result.text()));
      outcomes.add(task.after().id() + " " + ending.status() + " " + ending.workers());
    }
    silences += change instanceof Change.WorkerChanged worker && worker.after().isSilent() ? 1 : 0;
  }

  @Override
  public void roundClosed(RoundSummary summary) {
    rounds.add(summary);
  }
}
