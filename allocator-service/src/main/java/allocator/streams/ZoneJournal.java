package allocator.streams;

import allocator.avro.AssignmentPhase;
import allocator.avro.CheckpointStarted;
import allocator.avro.Effect;
import allocator.avro.HappeningState;
import allocator.avro.HolderState;
import allocator.avro.JournalEvent;
import allocator.avro.PlannedAssignment;
import allocator.avro.PolicySettings;
import allocator.avro.RoundPlanned;
import allocator.avro.StepRecord;
import allocator.avro.TaskAssigned;
import allocator.avro.TaskState;
import allocator.avro.WorkerState;
import allocator.dispatch.Zone;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.entry.ZoneHead;
import allocator.dispatch.event.Outcome;
import allocator.dispatch.event.Rejection;
import allocator.round.Plan;
import allocator.wire.Topic;
import allocator.wire.avro.LessonStates;
import allocator.wire.avro.States;
import allocator.wire.avro.TaskStates;
import allocator.wire.avro.WorkerStates;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;

/**
 * Writes one zone's journal. A step's record comes last, after what the step looked up, its plan,
 * and those of its effects that would overfill that record.
 */
final class ZoneJournal {
  private static final int ASSIGNMENTS_PER_RECORD = 400;

  /** Keeps a record under Kafka's usual megabyte, even with the longest names. */
  private static final int MOST_WEIGHT = 600;

  private final String zone;
  private final Outlets outlets;
  private List<Effect> effects = new ArrayList<>();
  private int weight;
  private int count;
  private Instant time = Instant.EPOCH;
  private ZoneHead before = ZoneHead.NOTHING;

  ZoneJournal(String zone, Outlets outlets) {
    this.zone = zone;
    this.outlets = outlets;
  }

  /** Starts a step of a zone that stands at this head. */
  void begin(long stepTime, ZoneHead head) {
    time = Instant.ofEpochMilli(stepTime);
    before = head;
  }

  void add(Effect effect) {
    int more = weightOf(effect);
    if (weight + more > MOST_WEIGHT && !effects.isEmpty()) {
      write(new RoundPlanned(List.of(), takeEffects()));
    }
    effects.add(effect);
    weight += more;
    count++;
  }

  void planned(Plan plan) {
    List<PlannedAssignment> chosen =
        plan.assignments().stream()
            .map(
                each ->
                    new PlannedAssignment(
                        each.taskId(),
                        each.workerId(),
                        AssignmentPhase.valueOf(each.phase().name()),
                        each.travelSeconds()))
            .toList();
    for (int from = 0; from < chosen.size(); from += ASSIGNMENTS_PER_RECORD) {
      write(
          new RoundPlanned(
              chosen.subList(from, Math.min(chosen.size(), from + ASSIGNMENTS_PER_RECORD)),
              List.of()));
    }
  }

  /** Ends the step, and returns what it did, for the record that the caller writes next. */
  StepRecord end(Outcome outcome) {
    StepRecord step =
        new StepRecord(
            before.equals(ZoneHead.NOTHING) ? null : Instant.ofEpochMilli(before.clock()),
            before.sequence(),
            count,
            takeEffects(),
            outcome instanceof Rejection rejection ? rejection.reason() : null,
            outcome instanceof Outcome.Ignored cause ? cause.name() : null,
            false,
            false);
    count = 0;
    return step;
  }

  void checkpoint(Zone engine, PolicySettings settings) {
    List<TaskEntry> tasks = engine.liveTasks();
    List<WorkerEntry> workers = engine.workers();
    write(
        new CheckpointStarted(
            settings,
            engine.isEmpty() ? null : States.toAvro(engine.head()),
            tasks.size() + workers.size(),
            engine.lessons().stream().map(LessonStates::toAvro).toList()));
    workers.forEach(worker -> write(WorkerStates.toAvro(worker)));
    tasks.forEach(task -> write(TaskStates.toAvro(task)));
  }

  void write(SpecificRecord entry) {
    outlets.send(Topic.JOURNAL, zone, new JournalEvent(zone, time, entry));
  }

  private List<Effect> takeEffects() {
    List<Effect> taken = effects;
    effects = new ArrayList<>();
    weight = 0;
    return taken;
  }

  /** The two values of a change are cut short, so together they count as about one name. */
  private static int weightOf(HappeningState line) {
    return 2 + (line.getBy() == null ? 0 : 1) + line.getChanges().size();
  }

  /** Counts the names in an effect. Each takes at most a kilobyte. */
  private static int weightOf(Effect effect) {
    TaskState task = effect.getTask();
    WorkerState worker = effect.getWorker();
    if (task != null) {
      int parts = 0;
      for (HappeningState line : task.getHistory()) {
        parts += weightOf(line);
      }
      for (HolderState holder : task.getHolders()) {
        parts += holder.getResult() == null ? 2 : 7;
      }
      return 10
          + parts
          + 2 * task.getReadings().size()
          + (task.getPublishedBy() == null ? 0 : 1)
          + 5 * task.getLateResults().size()
          + (task.getSeries() == null ? 0 : 6 * task.getSeries().getLatest().size())
          + (task.getPublished() == null ? 0 : task.getPublished().getSensors().size());
    }
    if (effect.getDecision() != null
        && effect.getDecision().getEvent() instanceof TaskAssigned assigned) {
      return 4 + assigned.getSensors().size() + (assigned.getPayload() == null ? 0 : 4);
    }
    return 4
        + (worker == null || worker.getShift() == null
            ? 0
            : worker.getShift().getOnline().getSensors().size());
  }
}
