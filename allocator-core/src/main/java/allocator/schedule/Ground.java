package allocator.schedule;

import allocator.round.Place;
import org.jspecify.annotations.Nullable;

/**
 * The tasks of one worker's route, as {@link StopRule} asks about them. Each is a node's number.
 */
public interface Ground {
  /** Returns the node at which the route begins. */
  int origin();

  /** Returns the node of the worker's end place, which is its base if it has a battery. */
  int home();

  /** Returns the seconds of a way; none if either node has no place. */
  int leg(int from, int to);

  /** Returns null for a task that is done where the worker is. */
  @Nullable Place place(int task);

  @Nullable Place homePlace();

  int opens(int task);

  int work(int task);

  double workVariance(int task);

  boolean isEmergency(int task);

  /** Whether the task keeps its own times if it starts then, after this way. */
  boolean allows(int task, int way, int start);

  /** Rule S4, for a worker that sets off for an extension and is home at these times. */
  boolean mayExtend(int setOff, int home);
}
