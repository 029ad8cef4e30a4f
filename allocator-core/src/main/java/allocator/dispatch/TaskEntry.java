package allocator.dispatch;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import allocator.dispatch.Input.TaskPublished;
import allocator.round.Reason;
import allocator.round.Task;
import allocator.round.Worker;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * All that a zone knows of one task.
 *
 * @param id the task id
 * @param published its publish; null while only a cancel that overtook it is known
 * @param publishedAt when the zone applied that publish
 * @param status where it stands
 * @param slot its assignment, or the one that completed it
 * @param reason why the last round left it waiting; null if none has since it began to wait
 * @param holders each worker that has had it
 * @param forgetAt when an ended task is forgotten; {@link Zone#NEVER} for a live one
 */
public record TaskEntry(
    String id,
    @Nullable TaskPublished published,
    long publishedAt,
    Status status,
    @Nullable Slot slot,
    @Nullable Reason reason,
    List<Holder> holders,
    long forgetAt) {

  /** Past this the earliest holder is forgotten, so that an entry always fits a Kafka record. */
  private static final int MAX_HOLDERS = 3_000;

  /** Where a task stands. */
  public enum Status {
    WAITING,
    ASSIGNED,
    /** Its planned end has passed. A decline or an offline dated earlier still undoes this. */
    ASSUMED_COMPLETED,
    COMPLETED,
    CANCELLED,
    EXPIRED;

    public boolean hasEnded() {
      return this != WAITING && this != ASSIGNED;
    }
  }

  /**
   * A worker that has had the task.
   *
   * @param slot its last assignment of it
   * @param declined whether it refused the task
   * @param assumedBefore the task assumed complete for that worker before this one. The chain lets
   *     a late offline find what it undoes, with no list in the worker's entry.
   */
  public record Holder(Slot slot, boolean declined, @Nullable String assumedBefore) {}

  public TaskEntry {
    holders = List.copyOf(holders);
  }

  /** Returns what the task needs. It must have been published. */
  public Task task() {
    return requireNonNull(published).task();
  }

  /** Returns when it must be finished, or {@link Zone#NEVER}. */
  public long deadline() {
    return published == null ? Zone.NEVER : requireNonNullElse(published.deadline(), Zone.NEVER);
  }

  /** Returns its priority after aging. */
  public int priorityAt(long now, Settings settings) {
    return task().priority()
        + (int) Math.min(1 << 30, Math.max(0, now - publishedAt) / settings.aging().toMillis());
  }

  /** Returns it as a task of a round that closes now. A horizon is one more deadline. */
  Task inRound(long now, Settings settings, @Nullable Duration horizon) {
    Task task = task();
    long due =
        horizon == null
            ? deadline()
            : Math.min(deadline(), now + horizon.toMillis() + 1000L * task.durationSeconds());
    Set<String> declinedBy =
        holders.isEmpty()
            ? Set.of()
            : holders.stream()
                .filter(Holder::declined)
                .map(holder -> holder.slot().workerId())
                .collect(Collectors.toSet());
    return new Task(
        id,
        task.durationSeconds(),
        priorityAt(now, settings),
        due == Zone.NEVER ? Double.POSITIVE_INFINITY : (double) (due - now) / 1000,
        task.sensors(),
        task.place(),
        declinedBy);
  }

  /** Returns the assignment of a task that has one. */
  Slot assignment() {
    return requireNonNull(slot);
  }

  /** Whether the worker has the sensors and the reach for it, and has not declined it. */
  boolean suits(Worker worker) {
    Holder before = holder(worker.id());
    return worker.isEligibleFor(task()) && (before == null || !before.declined());
  }

  boolean isAssumedFor(String workerId) {
    return status == Status.ASSUMED_COMPLETED && assignment().workerId().equals(workerId);
  }

  @Nullable Holder holder(String workerId) {
    for (Holder holder : holders) {
      if (holder.slot().workerId().equals(workerId)) {
        return holder;
      }
    }
    return null;
  }

  TaskEntry with(Holder holder) {
    List<Holder> all = new ArrayList<>(holders);
    all.removeIf(other -> other.slot().workerId().equals(holder.slot().workerId()));
    if (all.size() == MAX_HOLDERS) {
      all.remove(0);
    }
    all.add(holder);
    return new TaskEntry(id, published, publishedAt, status, slot, reason, all, forgetAt);
  }

  TaskEntry waiting(@Nullable Reason reason) {
    return new TaskEntry(
        id, published, publishedAt, Status.WAITING, null, reason, holders, Zone.NEVER);
  }

  TaskEntry assigned(Slot slot) {
    return new TaskEntry(
            id, published, publishedAt, Status.ASSIGNED, slot, null, holders, Zone.NEVER)
        .with(new Holder(slot, false, null));
  }

  TaskEntry ended(Status status, @Nullable Slot slot, long forgetAt) {
    return new TaskEntry(id, published, publishedAt, status, slot, reason, holders, forgetAt);
  }
}
