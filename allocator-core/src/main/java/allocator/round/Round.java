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
 * @param mode the model to solve it under
 * @param travel how long each way takes; for routes mode
 */
public record Round(
    List<Task> tasks, List<Worker> workers, Policy policy, Mode mode, Travel travel) {
  public Round {
    tasks = List.copyOf(tasks);
    workers = List.copyOf(workers);
    requireDistinct("taskId", tasks, Task::id);
    requireDistinct("workerId", workers, Worker::id);
  }

  /** Makes a round of fill mode. */
  public Round(List<Task> tasks, List<Worker> workers, Policy policy) {
    this(tasks, workers, policy, Mode.FILL, Travel.STRAIGHT_LINES);
  }

  /** Returns a round of routes mode, with travel in straight lines. */
  public static Round ofRoutes(List<Task> tasks, List<Worker> workers, Policy policy) {
    return new Round(tasks, workers, policy, Mode.ROUTES, Travel.STRAIGHT_LINES);
  }

  public Round withTravel(Travel travel) {
    return new Round(tasks, workers, policy, mode, travel);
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
