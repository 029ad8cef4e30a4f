package allocator.dispatch;

import static java.util.Objects.requireNonNullElse;

import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.After;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Output;
import allocator.dispatch.event.Repeat;
import allocator.dispatch.event.ShiftSpec;
import allocator.dispatch.event.TaskSpec;
import allocator.round.Place;
import allocator.round.Task;
import allocator.round.Worker;
import java.util.List;
import java.util.Random;
import java.util.Set;

/** Random events of a small fleet in a small town, some of them dated early or late. */
final class RandomInputs {
  private RandomInputs() {}

  static Input next(Random random, long now, int step, Harness zone) {
    long time = random.nextInt(5) == 0 ? now + 20_000 - random.nextInt(150_000) : now;
    String worker = "w" + random.nextInt(5);
    String task = "t" + Math.max(0, step + 2 - random.nextInt(25));
    List<Output.TaskAssigned> assigned =
        zone.outputs.stream()
            .filter(Output.TaskAssigned.class::isInstance)
            .map(Output.TaskAssigned.class::cast)
            .toList();
    Output.TaskAssigned recent =
        assigned.isEmpty()
            ? null
            : assigned.get(Math.max(0, assigned.size() - 1 - random.nextInt(6)));
    Set<String> sensors = random.nextInt(3) == 0 ? Set.of("air") : Set.of();
    int kind = random.nextInt(24);
    Long ahead = random.nextInt(4) == 0 ? now - 20_000 + random.nextInt(200_000) : null;
    if (kind >= 20) {
      return new Input.WorkerStatus(time, worker, place(random), ahead);
    } else if (kind < 8) {
      return new Input.TaskPublished(
          time,
          TaskSpec.of(
                  Task.of("t" + step, 10 + random.nextInt(200))
                      .withPriority(random.nextInt(20) == 0 ? 9 : random.nextInt(3))
                      .withSensors(sensors)
                      .at(place(random))
                      .withValue(1 + random.nextInt(3)))
              .withDeadline(
                  random.nextBoolean()
                      ? null
                      : requireNonNullElse(ahead, now) + random.nextInt(600_000))
              .withNotBefore(ahead));
    } else if (kind < 11) {
      return new Input.WorkerOnline(
          time,
          ShiftSpec.of(
                  Worker.of(worker, 20 + random.nextInt(random.nextBoolean() ? 500 : 2000))
                      .withSensors(sensors)
                      .withPossibility(random.nextBoolean() ? null : random.nextDouble())
                      .withMaxExtension(random.nextBoolean() ? null : random.nextInt(100))
                      .at(place(random), random.nextInt(4) == 0 ? 900.0 : null)
                      .withEndPlace(random.nextInt(3) == 0 ? place(random) : null))
              .withStartsAt(ahead));
    } else if (kind < 14) {
      return new Input.PossibilityReported(time, worker, random.nextDouble());
    } else if (kind == 14) {
      return new Input.WorkerOffline(time, worker);
    } else if (kind == 15 || recent == null) {
      return new Input.TaskCancelled(time, task);
    }
    return kind < 17
        ? new Input.TaskCompleted(time, recent.slot().workerId(), recent.taskId())
        : new Input.TaskDeclined(time, recent.slot().workerId(), recent.taskId());
  }

  private static Place place(Random random) {
    return random.nextInt(6) == 0
        ? null
        : new Place(random.nextDouble() / 80, random.nextDouble() / 80);
  }

  /** The same, where some tasks have controls, and some events edit a recent task. */
  static Input withControls(Random random, long now, int step, Harness zone) {
    Input note = note(random, now, step, zone);
    return note != null ? note : controlled(random, now, step, zone);
  }

  /**
   * Now and then returns a new payload for a task that a worker has, or for its site. Some come
   * with another change.
   */
  private static Input note(Random random, long now, int step, Harness zone) {
    List<String> held =
        zone.live().stream()
            .filter(TaskEntry::isAssigned)
            .map(task -> requireNonNullElse(task.seriesId(), task.id()))
            .filter(zone.store.live::containsKey)
            .sorted()
            .toList();
    if (held.isEmpty() || random.nextInt(16) > 0) {
      return null;
    }
    TaskSpec old = zone.entry(held.get(random.nextInt(held.size()))).spec();
    TaskSpec task = old.withRevision(old.revision() + 1).withPayload("note " + step);
    return new Input.TaskPublished(
        random.nextInt(5) == 0 ? now - random.nextInt(150_000) : now,
        switch (random.nextInt(8)) {
          case 0 -> task.withAssignTo(null).withReadings(1 + random.nextInt(3));
          case 1 -> task.withReadings(1).withAssignTo("w" + random.nextInt(5));
          default -> task;
        });
  }

  private static Input controlled(Random random, long now, int step, Harness zone) {
    Input input = next(random, now, step, zone);
    TaskEntry recent = zone.store.last.get("t" + Math.max(0, step - random.nextInt(30)));
    if (recent != null && recent.published() != null && random.nextInt(3) == 0) {
      TaskSpec old = recent.spec();
      TaskSpec task =
          random.nextInt(3) == 0
              ? old.withPlace(place(random))
              : old.withPriority(random.nextInt(4));
      task =
          random.nextInt(4) > 0 || task.repeat() != null
              ? task
              : task.withDeadline(now + 200_000 + random.nextInt(200_000));
      int revision = old.revision() + 1;
      return new Input.TaskPublished(
          input.time(),
          random.nextBoolean() ? controls(random, revision).on(task) : task.withRevision(revision));
    }
    return input instanceof Input.TaskPublished event
        ? new Input.TaskPublished(event.time(), controls(random, 0).on(event.spec()))
        : input;
  }

  /**
   * The same, where some tasks are sites or come after others, and workers bring back results or
   * fail.
   */
  static Input ofACampaign(Random random, long now, int step, Harness zone) {
    Input note = note(random, now, step, zone);
    if (note != null) {
      return note;
    }
    Input input = controlled(random, now, step, zone);
    if (input instanceof Input.TaskPublished event) {
      return new Input.TaskPublished(
          event.time(), ofACampaign(random, now, step, event.spec(), zone.entry(event.key())));
    } else if (input instanceof Input.TaskDeclined event && random.nextBoolean()) {
      return new Input.TaskDeclined(
          event.time(),
          event.workerId(),
          event.taskId(),
          "locked",
          now + random.nextInt(100_000) - 10_000);
    } else if (input instanceof Input.TaskCancelled event && random.nextBoolean()) {
      List<String> live = zone.store.live.keySet().stream().sorted().toList();
      return live.isEmpty()
          ? input
          : new Input.TaskCancelled(event.time(), live.get(random.nextInt(live.size())));
    }
    return withResult(random, step, input);
  }

  static Input withResult(Random random, int step, Input input) {
    return input instanceof Input.TaskCompleted event
        ? new Input.TaskCompleted(
            event.time(),
            event.workerId(),
            event.taskId(),
            null,
            null,
            random.nextInt(4) == 0 ? null : "result " + step,
            random.nextBoolean() ? null : place(random))
        : input;
  }

  private static TaskSpec ofACampaign(
      Random random, long now, int step, TaskSpec task, TaskEntry known) {
    int kind = random.nextInt(6);
    if ((known == null || known.published() == null) ? kind == 0 : known.isSite()) {
      long until =
          Math.max(now, requireNonNullElse(task.notBefore(), now)) + random.nextInt(1_500_000);
      return task.with()
          .deadline(null)
          .repeat(new Repeat(task.durationSeconds() + random.nextInt(300), until))
          .build();
    }
    String other = "t" + Math.max(0, step + 3 - random.nextInt(12));
    return kind > 2 || other.equals(task.id())
        ? task
        : task.withAfter(new After(other, random.nextInt(30)));
  }

  private static Controls controls(Random random, int revision) {
    int kind = random.nextInt(6);
    return new Controls(
        revision,
        kind == 0 ? "w" + random.nextInt(5) : null,
        kind > 3 ? kind - 2 : 1,
        random.nextInt(8) == 0 ? "gate " + revision : null);
  }
}
