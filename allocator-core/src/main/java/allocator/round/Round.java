package allocator.round;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/**
 * One allocation problem. The order of its tasks and workers never changes a plan.
 *
 * @param tasks the tasks to place, with distinct ids
 * @param workers the workers to fill, with distinct ids
 * @param policy the terms of elastic adjustment
 */
public record Round(List<Task> tasks, List<Worker> workers, Policy policy) {
  public Round {
    tasks = List.copyOf(tasks);
    workers = List.copyOf(workers);
    requireDistinct("taskId", tasks, Task::id);
    requireDistinct("workerId", workers, Worker::id);
  }

  private static <T> void requireDistinct(String field, List<T> items, Function<T, String> id) {
    Set<String> seen = new HashSet<>(2 * items.size());
    for (T item : items) {
      if (!seen.add(id.apply(item))) {
        throw new InvalidValueException(field, "'" + id.apply(item) + "' twice", "each id once");
      }
    }
  }
}
