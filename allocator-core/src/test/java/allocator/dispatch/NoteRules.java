package allocator.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import allocator.dispatch.entry.Readings;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Outcome;
import allocator.dispatch.event.Output;
import allocator.dispatch.event.Slot;
import allocator.dispatch.event.TaskSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** The rules of an edit of the payload, worked out afresh from a zone's stored entries. */
final class NoteRules {
  private NoteRules() {}

  /** What must hold of a renewal at the moment that it is made. */
  static void checkRenewed(Harness zone, Output.TaskAssigned event) {
    TaskEntry old = Readings.partWith(zone.store.live.get(event.taskId()), event.slot().workerId());
    TaskSpec told = event.task();
    assertThat(old.status()).isEqualTo(TaskEntry.Status.ASSIGNED);
    assertThat(event.slot()).as("the slot of a renewal").isEqualTo(old.slot());
    assertThat(told.payload()).isNotEqualTo(old.spec().payload());
    assertThat(told)
        .extracting(TaskSpec::place, TaskSpec::durationSeconds, TaskSpec::sensors)
        .containsExactly(old.spec().place(), old.spec().durationSeconds(), old.spec().sensors());
    assertThat(told.assignTo()).isIn(null, event.slot().workerId());
  }

  /** Sends an input. If it edits only a payload, it must renew each assignment and move nothing. */
  static void send(Harness zone, Input input) {
    TaskEntry task = input instanceof Input.TaskPublished event ? noted(zone, event.spec()) : null;
    // While it catches up, an edit first assumes what was over by its time.
    if (task == null || (zone.held && !zone.settings.waitsForReports())) {
      zone.send(input);
      return;
    }
    List<Slot> slots = Readings.assignedParts(task).stream().map(TaskEntry::slot).toList();
    int from = zone.outputs.size();
    Map<String, Object> queues = queues(zone);
    List<Object> rest = rest(zone);

    assertThat(zone.send(input).outcome).isEqualTo(Outcome.APPLIED);

    assertThat(zone.outputs.subList(from, zone.outputs.size()))
        .as("the decisions of %s", input)
        .hasSize(2 * slots.size())
        .filteredOn(zone.renewals::contains)
        .map(output -> ((Output.TaskAssigned) output).slot())
        .isEqualTo(slots);
    assertThat(queues(zone)).isEqualTo(queues);
    // Any other reading is offered anew, which calls for a round.
    if (slots.size() >= task.readingsAsked()) {
      assertThat(rest(zone)).isEqualTo(rest);
    }
  }

  /** Returns the task or the visit of which this changes only the payload, if a worker has it. */
  private static TaskEntry noted(Harness zone, TaskSpec spec) {
    TaskEntry known = zone.store.live.get(spec.id());
    if (known == null
        || (known.isSite() && !zone.settings.plansRoutes())
        || spec.revision() <= known.revision()
        || Objects.equals(spec.payload(), known.spec().payload())
        || !spec.equals(known.spec().withRevision(spec.revision()).withPayload(spec.payload()))) {
      return null;
    }
    TaskEntry task = known.isSite() ? zone.store.live.get(known.progress().liveVisit()) : known;
    return task == null || Readings.assignedParts(task).isEmpty() ? null : task;
  }

  private static Map<String, Object> queues(Harness zone) {
    Map<String, Object> queues = new TreeMap<>();
    for (String worker : zone.store.workers.keySet()) {
      List<Object> queue = new ArrayList<>(List.of(zone.zone.timeOutOf(worker)));
      for (TaskEntry task : zone.zone.queueOf(worker)) {
        queue.add(List.of(task.key(), task.slot(), task.assignee().startedAt()));
      }
      queues.put(worker, queue);
    }
    return queues;
  }

  private static List<Object> rest(Harness zone) {
    return List.of(
        Map.copyOf(zone.store.workers),
        Map.copyOf(zone.store.lessons),
        // Any input that is held turns a publication that it passes into a round.
        zone.held ? "held" : zone.zone.head().roundDue());
  }
}
