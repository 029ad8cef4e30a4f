package allocator.evaluation.replay;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.entry.Lesson;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.entry.ZoneHead;
import allocator.dispatch.state.ZoneStore;
import allocator.wire.avro.Formats;
import allocator.wire.avro.StoredFormat;
import allocator.wire.avro.TaskStates;
import allocator.wire.avro.WorkerStates;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A replayed zone's live state. The journal gives an ended task anew to each step that read it. */
final class ZoneImage implements ZoneStore {
  final Map<String, TaskEntry> tasks = new HashMap<>();
  final Map<String, WorkerEntry> workers = new HashMap<>();
  final Map<Lesson.Topic, Lesson> lessons = new HashMap<>();
  ZoneHead head;
  private final Map<String, TaskEntry> endedInStep = new HashMap<>();

  ZoneImage(Checkpoint checkpoint) {
    head = checkpoint.head();
    checkpoint.lessons.forEach(lesson -> lessons.put(lesson.topic(), lesson));
    checkpoint.tasks.forEach(task -> tasks.put(task.id(), task));
    checkpoint.workers.forEach(worker -> workers.put(worker.id(), worker));
  }

  /**
   * Takes an ended task as the service's store gave it. The first reading is from before the step.
   */
  void recall(TaskEntry task) {
    endedInStep.putIfAbsent(task.id(), task);
  }

  void endStep() {
    endedInStep.clear();
  }

  /** Returns a task that is live, or that this step has read or ended. */
  @Nullable TaskEntry task(String id) {
    return tasks.getOrDefault(id, endedTask(id));
  }

  @Override
  public @Nullable TaskEntry endedTask(String id) {
    return endedInStep.get(id);
  }

  /** Drops what a release of that format does not know. */
  void limitTo(int format) {
    if (format < Formats.CURRENT) {
      tasks.replaceAll(
          (id, task) ->
              TaskStates.fromAvro(StoredFormat.TASK.asOf(TaskStates.toAvro(task), format)));
      workers.replaceAll(
          (id, worker) ->
              WorkerStates.fromAvro(StoredFormat.WORKER.asOf(WorkerStates.toAvro(worker), format)));
    }
  }

  /** Whether it holds what the checkpoint does, as far as that checkpoint's format tells. */
  boolean matches(Checkpoint checkpoint) {
    ZoneImage other = new ZoneImage(checkpoint);
    // A journal under an earlier schema has no open format, and lacks a revision's changes.
    int format = Math.min(checkpoint.settings.getFormat(), checkpoint.settings.getOpenFormat());
    return head.equals(other.head)
        && lessons.equals(other.lessons)
        && same(
            tasks,
            other.tasks,
            task -> StoredFormat.TASK.bytesAsOf(TaskStates.toAvro(task), format))
        && same(
            workers,
            other.workers,
            worker -> StoredFormat.WORKER.bytesAsOf(WorkerStates.toAvro(worker), format));
  }

  private static <T> boolean same(
      Map<String, T> ours, Map<String, T> theirs, Function<T, byte[]> known) {
    return ours.keySet().equals(theirs.keySet())
        && ours.entrySet().stream()
            .allMatch(
                entry ->
                    Arrays.equals(
                        known.apply(entry.getValue()),
                        known.apply(requireNonNull(theirs.get(entry.getKey())))));
  }

  @Override
  public void save(ZoneHead saved) {

    head = saved;
  }

  @Override
  public void save(TaskEntry task) {
    if (task.status().hasEnded()) {
      endedInStep.put(task.id(), task);
    }
    tasks.compute(task.id(), (id, old) -> task.status().hasEnded() ? null : task);
  }

  @Override
  public void save(WorkerEntry worker) {
    workers.put(worker.id(), worker);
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

    head = ZoneHead.NOTHING;
  }
}
