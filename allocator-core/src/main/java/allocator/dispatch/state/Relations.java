package allocator.dispatch.state;

import allocator.dispatch.entry.Ending;
import allocator.dispatch.entry.TaskEntry;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which tasks wait for which, and which changes of the step under way bear on other tasks. */
public final class Relations {
  /** The live tasks that wait for each id to be completed. */
  private final Map<String, Set<String>> followers = new HashMap<>();

  private final Set<String> bearing = new LinkedHashSet<>();

  Relations() {}

  /** Returns the ids of the live tasks that wait for this one, in order. */
  public List<String> followersOf(String taskId) {
    return List.copyOf(followers.getOrDefault(taskId, Set.of()));
  }

  public boolean hasBearing() {
    return !bearing.isEmpty();
  }

  /** Returns the next task whose followers, site or visit must be brought in line with it. */
  public String takeBearing() {
    String id = bearing.iterator().next();
    bearing.remove(id);
    return id;
  }

  void clear() {
    followers.clear();
  }

  void index(TaskEntry task) {
    if (task.awaited() != null && !task.status().hasEnded()) {
      followers.computeIfAbsent(task.awaited(), id -> new TreeSet<>()).add(task.id());
    }
  }

  void unindex(TaskEntry task) {
    if (task.awaited() != null) {
      followers.computeIfPresent(
          task.awaited(), (id, ids) -> ids.remove(task.id()) && ids.isEmpty() ? null : ids);
    }
  }

  void changed(@Nullable TaskEntry before, TaskEntry task) {
    boolean hasFollowers =
        task.precedence().lastFollower() != null || followers.containsKey(task.id());
    boolean isRelated =
        task.isSite() || task.visit() != null || task.awaited() != null || hasFollowers;
    if (isRelated && isNews(before, task)) {
      Stream.of(task.awaited(), task.id()).filter(Objects::nonNull).forEach(bearing::add);
    }
  }

  private static boolean isNews(@Nullable TaskEntry before, TaskEntry task) {
    return before == null
        || before.status() != task.status()
        || !Objects.equals(before.published(), task.published())
        || Ending.news(before, task) != null;
  }
}
