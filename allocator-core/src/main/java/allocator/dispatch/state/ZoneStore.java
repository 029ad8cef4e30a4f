package allocator.dispatch.state;

import allocator.dispatch.entry.Lesson;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.entry.ZoneHead;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a zone's state is kept, one entry for each task or worker. The zone holds what is live in
 * memory too, and writes through. Ended tasks, which are the bulk, it reads back when it needs
 * them. Each write also reaches the listener, so a store may pass over any.
 */
public interface ZoneStore {
  default void save(ZoneHead head) {}

  /** An entry that has ended is no longer live, and may be deleted after its {@code forgetAt}. */
  default void save(TaskEntry task) {}

  default void save(WorkerEntry worker) {}

  default void deleteWorker(String workerId) {}

  default void save(Lesson lesson) {}

  default void deleteLesson(Lesson.Topic topic) {}

  /** The zone holds nothing any more. */
  default void deleteHead() {}

  /** Returns the ended entry last saved under this id, unless it has been deleted. */
  @Nullable TaskEntry endedTask(String taskId);

  /**
   * Returns up to so many ids of ended entries that follow this one, by code point. Only a store
   * that serves look-ups need.
   */
  default List<String> endedAfter(String taskId, int most) {
    return List.of();
  }
}
