package allocator.evaluation;

import allocator.avro.CheckpointStarted;
import allocator.avro.PolicySettings;
import allocator.avro.TaskState;
import allocator.avro.WorkerState;
import allocator.dispatch.TaskEntry;
import allocator.dispatch.WorkerEntry;
import allocator.dispatch.Zone;
import allocator.wire.States;
import java.util.ArrayList;
import java.util.List;

/** A zone's live state, gathered from the journal's records. */
final class Checkpoint {
  final PolicySettings settings;
  private final CheckpointStarted start;
  private final List<TaskEntry> tasks = new ArrayList<>();
  private final List<WorkerEntry> workers = new ArrayList<>();

  Checkpoint(CheckpointStarted start) {
    this.start = start;
    settings = start.getSettings();
  }

  /** Returns false for an entry that is no part of a checkpoint. */
  boolean add(Object entry) {
    return entry instanceof TaskState task
        ? tasks.add(States.fromAvro(task))
        : entry instanceof WorkerState worker && workers.add(States.fromAvro(worker));
  }

  boolean isWhole() {
    return tasks.size() + workers.size() == start.getEntries();
  }

  void restore(Zone zone, ZoneTally tally) {
    if (start.getHead() != null) {
      zone.restore(States.fromAvro(start.getHead()), tasks, workers);
      workers.forEach(tally::save);
      tasks.forEach(tally::save);
    }
  }
}
