package allocator.evaluation.replay;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.state.MemoryStore;
import allocator.dispatch.state.TaskEntry;
import allocator.dispatch.state.WorkerEntry;
import allocator.dispatch.state.ZoneHead;
import allocator.wire.avro.Formats;
import allocator.wire.avro.States;
import allocator.wire.avro.StoredFormat;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** All of a replayed zone's state, as its stores held it. */
final class ZoneImage extends MemoryStore {
  final Map<String, TaskEntry> tasks = new HashMap<>();
  final Map<String, WorkerEntry> workers = new HashMap<>();
  ZoneHead head;

  ZoneImage(Checkpoint checkpoint) {
    head = checkpoint.head();
    checkpoint.tasks.forEach(task -> tasks.put(task.id(), task));
    checkpoint.workers.forEach(worker -> workers.put(worker.id(), worker));
  }

  /** Takes an ended task as the service's store gave it. */
  void recall(TaskEntry task) {
    super.save(task);
  }

  /** Returns a task that is live, or ended and still remembered. */
  @Nullable TaskEntry task(String id, long time) {
    TaskEntry task = tasks.containsKey(id) ? tasks.get(id) : endedTask(id);
    return task == null || task.forgetAt() <= time ? null : task;
  }

  /** Drops what a release of that format does not know. */
  void limitTo(int format) {
    if (format < Formats.CURRENT) {
      tasks.replaceAll(
          (id, task) -> States.fromAvro(StoredFormat.TASK.asOf(States.toAvro(task), format)));
      workers.replaceAll(
          (id, worker) -> States.fromAvro(StoredFormat.WORKER.asOf(States.toAvro(worker), format)));
    }
  }

  /** Whether it holds what the checkpoint does, as far as that checkpoint's format tells. */
  boolean matches(Checkpoint checkpoint) {
    ZoneImage other = new ZoneImage(checkpoint);
    int format = checkpoint.settings.getFormat();
    return head.equals(other.head)
        && same(tasks, other.tasks, task -> StoredFormat.TASK.asOf(States.toAvro(task), format))
        && same(
            workers,
            other.workers,
            worker -> StoredFormat.WORKER.asOf(States.toAvro(worker), format));
  }

  private static <T> boolean same(
      Map<String, T> ours, Map<String, T> theirs, Function<T, Object> known) {
    return ours.keySet().equals(theirs.keySet())
        && ours.entrySet().stream()
            .allMatch(
                entry ->
                    known
                        .apply(entry.getValue())
                        .equals(known.apply(requireNonNull(theirs.get(entry.getKey())))));
  }

  @Override
  public void save(ZoneHead saved) {
    super.save(saved);
    head = saved;
  }

  @Override
  public void save(TaskEntry task) {
    super.save(task);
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
  public void deleteHead() {
    super.deleteHead();
    head = ZoneHead.NOTHING;
  }
}
