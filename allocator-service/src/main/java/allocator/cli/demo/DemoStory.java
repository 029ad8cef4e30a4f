package allocator.cli.demo;

import allocator.avro.OutcomeEvent;
import allocator.avro.TaskAssigned;
import allocator.avro.TaskEnded;
import allocator.avro.WorkDone;
import allocator.cli.console.Terminal;
import allocator.dispatch.Zone;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Repeat;
import allocator.dispatch.event.TaskSpec;
import allocator.output.Table;
import allocator.round.Place;
import allocator.round.Task;
import allocator.round.Worker;
import allocator.streams.ZoneDirectory;
import allocator.streams.clients.Publisher;
import allocator.streams.clients.TopicReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The demo's small campaign. Its workers and their measurements are made up, and all else is real.
 */
public final class DemoStory {
  private static final int PERIOD_SECONDS = 7_200;
  private static final int MEASUREMENTS = 5;

  private final Stage stage;
  private final TopicReader outcomes;

  public DemoStory(
      Terminal terminal,
      Publisher publisher,
      TopicReader assignments,
      TopicReader outcomes,
      ZoneDirectory zones) {
    stage = new Stage(terminal, publisher, assignments, zones);
    this.outcomes = outcomes;
  }

  public void tell() {
    planFarPublishLate();
    elasticAdjustment();
    aFleetsLife();
    measurementsComeBack();
  }

  private void planFarPublishLate() {
    stage.chapter(
        "A noise campaign: plan far, but publish a task only when it is time to set off.");
    stage.step(
        "Two vans come online, 6 km apart. Four sites along the way each need a reading every two"
            + " hours.",
        2,
        online("van-1", 480, 0, "noise"),
        online("van-2", 480, 6, "noise"),
        site("square", 1),
        site("school", 2),
        site("bridge", 4),
        site("park", 5));
    showPlan("school~1");
    stage.step(
        "An urgent complaint comes in near van-1. The plan changes, and nothing has to be revoked.",
        0,
        new Input.TaskPublished(now(), task("complaint", 10, 0.5, "noise").withPriority(9)));
    showPlan("complaint");
    stage.step(
        "van-1 is done early, and reports its measurement.",
        1,
        measured("van-1", "square~1", "61.4 dB"));
  }

  private void elasticAdjustment() {
    stage.chapter("Elastic adjustment: a worker that can stay longer gets one more task.");
    stage.step(
        "drone-1 comes online for 25 minutes. An air check of 30 minutes arrives.",
        1,
        online("drone-1", 25, 3, "air"),
        new Input.TaskPublished(now(), task("air-check", 30, 3.5, "air")));
    stage.step(
        "drone-1 reports a possibility of 0.1. Low means that it need not leave on time.",
        1,
        new Input.PossibilityReported(now(), "drone-1", 0.1));
  }

  private void aFleetsLife() {
    stage.chapter("A fleet's life: no task is lost, and none is ever with two workers.");
    stage.step(
        "Three bikes with cameras come online, and a photo is wanted.",
        1,
        online("bike-1", 90, 1, "camera"),
        online("bike-2", 90, 4, "camera"),
        online("bike-3", 90, 9, "camera"),
        new Input.TaskPublished(now(), task("photo", 20, 2, "camera")));
    stage.step("bike-1 declines it.", 2, new Input.TaskDeclined(now(), "bike-1", "photo"));
    stage.step("bike-2 goes offline on the way.", 2, new Input.WorkerOffline(now(), "bike-2"));
    stage.step("The photo is cancelled.", 1, new Input.TaskCancelled(now(), "photo"));
    stage.step(
        "A lidar scan arrives that must start within three seconds.",
        1,
        new Input.TaskPublished(
            now(), task("lidar-scan", 10, 3, "lidar").withDeadline(now() + 603_000)));
  }

  private void measurementsComeBack() {
    stage.chapter("Measurements come back, and each reading books the next visit of its site.");
    stage.step(
        "Both vans report.",
        2,
        measured("van-1", "complaint", "78.9 dB"),
        measured("van-2", "park~1", "47.2 dB"));
    stage.step(
        "They report again.",
        0,
        measured(holderOf("school~1"), "school~1", "55.0 dB"),
        measured(holderOf("bridge~1"), "bridge~1", "69.3 dB"));
    stage.show(DemoStory::freshness);
    Table table = new Table("task", "worker", "result");
    List<WorkDone> all = new ArrayList<>();
    stage.read(
        outcomes,
        () -> all.size() >= MEASUREMENTS,
        envelope -> {
          TaskEnded ended = (TaskEnded) ((OutcomeEvent) envelope).getEvent();
          all.addAll(ended.getWorkers());
          ended
              .getWorkers()
              .forEach(work -> table.add(ended.getTaskId(), work.getWorkerId(), work.getResult()));
        });
    stage.chapter("In all, these measurements came through Kafka, each exactly once:\n");
    stage.terminal.lineNow(table.toText().indent(2).stripTrailing());
  }

  private static List<String> freshness(Zone zone) {
    int fresh = zone.freshSiteCount(now());
    TaskEntry next = zone.task("square~2", now());
    return fresh < zone.siteCount() || next == null
        ? List.of()
        : List.of(
            String.format(
                "%s of %s sites are fresh, and %s may start in %s minutes",
                fresh, zone.siteCount(), next.id(), (next.opensAt() - now()) / 60_000));
  }

  /** Shows the vans' tentative routes, once this task is on one. */
  private void showPlan(String taskId) {
    stage.show(
        zone -> {
          TaskEntry task = zone.task(taskId, now());
          return task == null || task.tentative() == null
              ? List.of()
              : Stream.of("van-1", "van-2")
                  .map(
                      id ->
                          id
                              + " then has, tentatively: "
                              + String.join(", ", zone.tentativeRoute(id, now()).keySet()))
                  .toList();
        });
  }

  private String holderOf(String taskId) {
    return stage.heard.stream()
        .flatMap(
            event ->
                event instanceof TaskAssigned assigned && assigned.getTaskId().equals(taskId)
                    ? Stream.of(assigned.getWorkerId())
                    : Stream.empty())
        .findFirst()
        .orElseThrow();
  }

  private static Input online(String id, int minutes, double north, String sensor) {
    return new Input.WorkerOnline(
        now(), Worker.of(id, 60 * minutes).withSensors(Set.of(sensor)).at(km(north), null));
  }

  private static Input site(String id, double north) {
    return new Input.TaskPublished(
        now(), task(id, 20, north, "noise").withRepeat(new Repeat(PERIOD_SECONDS, null)));
  }

  private static Input measured(String workerId, String taskId, String result) {
    return new Input.TaskCompleted(now(), workerId, taskId, null, null, result, null);
  }

  private static TaskSpec task(String id, int minutes, double north, String sensor) {
    return TaskSpec.of(Task.of(id, 60 * minutes).withSensors(Set.of(sensor)).at(km(north)));
  }

  /** A place on a street that runs north. */
  private static Place km(double north) {
    return new Place(45 + north / 111.1952, 7);
  }

  private static long now() {
    return System.currentTimeMillis();
  }
}
