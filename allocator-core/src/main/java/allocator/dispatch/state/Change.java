package allocator.dispatch.state;

import allocator.dispatch.entry.Lesson;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.entry.ZoneHead;
import org.jspecify.annotations.Nullable;

/** One change of a zone's state. A zone's state is the sum of its changes, and nothing else. */
public sealed interface Change {
  void applyTo(ZoneStore store);

  /**
   * A task's entry is written.
   *
   * @param before the entry that it replaces, live or ended; null for a new id
   * @param after the new entry
   */
  record TaskChanged(@Nullable TaskEntry before, TaskEntry after) implements Change {
    @Override
    public void applyTo(ZoneStore store) {
      store.save(after);
    }
  }

  /** A worker's entry is written. */
  record WorkerChanged(WorkerEntry after) implements Change {
    @Override
    public void applyTo(ZoneStore store) {
      store.save(after);
    }
  }

  /** A worker's entry is deleted. */
  record WorkerForgotten(String workerId) implements Change {
    @Override
    public void applyTo(ZoneStore store) {
      store.deleteWorker(workerId);
    }
  }

  /** A lesson is written. */
  record LessonChanged(Lesson after) implements Change {
    @Override
    public void applyTo(ZoneStore store) {
      store.save(after);
    }
  }

  /** A lesson is deleted. */
  record LessonForgotten(Lesson.Topic topic) implements Change {
    @Override
    public void applyTo(ZoneStore store) {
      store.deleteLesson(topic);
    }
  }

  /** The zone's own values are written, as the last change of a step. */
  record HeadChanged(ZoneHead after) implements Change {
    @Override
    public void applyTo(ZoneStore store) {
      store.save(after);
    }
  }

  /** The zone holds nothing any more. */
  record Emptied() implements Change {
    @Override
    public void applyTo(ZoneStore store) {
      store.deleteHead();
    }
  }
}
