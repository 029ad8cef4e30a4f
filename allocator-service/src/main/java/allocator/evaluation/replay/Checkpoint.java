package allocator.evaluation.replay;

import allocator.avro.CheckpointStarted;
import allocator.avro.PolicySettings;
import allocator.avro.TaskState;
import allocator.avro.WorkerState;
import allocator.dispatch.entry.Lesson;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.entry.ZoneHead;
import allocator.wire.avro.LessonStates;
import allocator.wire.avro.States;
import allocator.wire.avro.TaskStates;
import allocator.wire.avro.WorkerStates;
import java.util.ArrayList;
import java.util.List;

/** A zone's live state, gathered from the journal's records. */
final class Checkpoint {
  final PolicySettings settings;
  private final CheckpointStarted start;
  final List<TaskEntry> tasks = new ArrayList<>();
  final List<WorkerEntry> workers = new ArrayList<>();
  final List<Lesson> lessons;

  Checkpoint(CheckpointStarted start) {
    this.start = start;
    settings = start.getSettings();
    lessons = start.getLessons().stream().map(LessonStates::fromAvro).toList();
  }

  /** Returns false for an entry that is no part of a checkpoint. */
  boolean add(Object entry) {
    return entry instanceof TaskState task
        ? tasks.add(TaskStates.fromAvro(task))
        : entry instanceof WorkerState worker && workers.add(WorkerStates.fromAvro(worker));
  }

  boolean isWhole() {
    return tasks.size() + workers.size() == start.getEntries();
  }

  ZoneHead head() {
    return start.getHead() == null ? ZoneHead.NOTHING : States.fromAvro(start.getHead());
  }
}
