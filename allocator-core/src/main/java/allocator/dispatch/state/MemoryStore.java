package allocator.dispatch.state;

import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.ZoneHead;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The store of a zone that need not outlive its process: it keeps the ended tasks and no more. */
public class MemoryStore implements ZoneStore {
  private final Map<String, TaskEntry> ended = new LinkedHashMap<>();
  private final int most;

  public MemoryStore() {
    this(Integer.MAX_VALUE);
  }

  /** Makes one that forgets the oldest early, for input that never names an ended task. */
  public MemoryStore(int most) {
    this.most = most;
  }

  @Override
  public void save(ZoneHead head) {
    // Tasks end in time order, so those to forget stand first.
    Iterator<TaskEntry> oldest = ended.values().iterator();
    while (oldest.hasNext() && (oldest.next().forgetAt() <= head.clock() || ended.size() > most)) {
      oldest.remove();
    }
  }

  @Override
  public void save(TaskEntry task) {
    ended.remove(task.id());
    if (task.status().hasEnded()) {
      ended.put(task.id(), task);
    }
  }

  @Override
  public void deleteHead() {
    ended.clear();
  }

  @Override
  public @Nullable TaskEntry endedTask(String taskId) {
    return ended.get(taskId);
  }

  /** Returns how many ended tasks it remembers. */
  public int size() {
    return ended.size();
  }
}
