package allocator.dispatch.handlers;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.entry.Precedence;
import allocator.dispatch.entry.Reading;
import allocator.dispatch.entry.Readings;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.Work;
import allocator.dispatch.state.Queues;
import allocator.dispatch.state.ZoneState;
import allocator.schedule.Timing;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the tasks that come after another in step with it. They are free once it is completed, they
 * expire while it is cancelled or expired, and they wait again if that is undone.
 */
record Followers(ZoneState state, Queues queues) {
  /** Returns when a task was completed, or {@link Timing#NEVER}. */
  static long endOf(@Nullable TaskEntry task) {
    return task == null || !task.isCompleted()
        ? Timing.NEVER
        : Work.doneOf(task).stream().mapToLong(Work::end).max().orElse(Timing.NEVER);
  }

  void follow(TaskEntry predecessor) {
    if (predecessor.status().hasEnded() && !predecessor.isCompleted()) {
      state
          .relations
          .followersOf(predecessor.id())
          .forEach(id -> expire(known(id), known(predecessor.id())));
      return;
    }
    if (predecessor.precedence().lastFollower() != null) {
      chainOf(predecessor).forEach(follower -> revive(follower, predecessor.id()));
      state.put(predecessor.withPrecedence(predecessor.precedence().withLastFollower(null)));
    }
    long end = endOf(predecessor);
    if (end != Timing.NEVER) {
      state.relations.followersOf(predecessor.id()).forEach(id -> free(known(id), end));
    }
  }

  private void free(TaskEntry follower, long end) {
    state.put(follower.withPrecedence(follower.precedence().withMetAt(end)));
    state.requestRound();
  }

  private void expire(TaskEntry follower, TaskEntry predecessor) {
    Precedence own = predecessor.precedence();
    boolean linked =
        predecessor.id().equals(follower.precedence().endedWith()) && own.lastFollower() != null;
    if (!linked) {
      unlink(follower);
      state.put(
          follower.withPrecedence(
              follower.precedence().linked(predecessor.id(), own.lastFollower())));
      TaskEntry head = state.current(predecessor);
      state.put(head.withPrecedence(head.precedence().withLastFollower(follower.id())));
    }
    queues.expire(
        Readings.parts(state.current(follower)).stream().filter(TaskEntry::waits).toList(), null);
  }

  /**
   * A revision may have taken it to another predecessor since. The others must stay in the chain.
   */
  private void unlink(TaskEntry follower) {
    Precedence links = follower.precedence();
    TaskEntry head = links.endedWith() == null ? null : state.task(links.endedWith());
    if (head == null) {
      return;
    } else if (follower.id().equals(head.precedence().lastFollower())) {
      state.put(head.withPrecedence(head.precedence().withLastFollower(links.nextFollower())));
      return;
    }
    chainOf(head).stream()
        .filter(other -> follower.id().equals(other.precedence().nextFollower()))
        .forEach(
            other ->
                state.put(
                    other.withPrecedence(
                        other.precedence().withNextFollower(links.nextFollower()))));
  }

  private void revive(TaskEntry follower, String predecessorId) {
    TaskEntry task = follower.withPrecedence(follower.precedence().linked(null, null));
    boolean ofThisOne = task.endedWithPredecessor() && predecessorId.equals(task.awaited());
    state.put(
        ofThisOne && isStillWanted(task)
            ? task.waiting(null)
                .withReadings(task.readings().stream().filter(Reading::isMade).toList())
            : task);
  }

  /** Its own deadline and time to live have run on, and it may have been cancelled meanwhile. */
  private boolean isStillWanted(TaskEntry task) {
    long cancelledAt = task.edits().cancelledAt();
    boolean revisedSince =
        task.revision() > 0 && requireNonNull(task.published()).time() > cancelledAt;

    return (cancelledAt == Long.MIN_VALUE || revisedSince) && state.expiry(task) > state.now();
  }

  /** It ends at an id that has been forgotten, whether or not that is in use again. */
  private Collection<TaskEntry> chainOf(TaskEntry predecessor) {
    Map<String, TaskEntry> chain = new LinkedHashMap<>();
    for (String id = predecessor.precedence().lastFollower();
        id != null && !chain.containsKey(id); ) {
      TaskEntry follower = state.task(id);
      if (follower == null || !predecessor.id().equals(follower.precedence().endedWith())) {
        break;
      }
      chain.put(id, follower);
      id = follower.precedence().nextFollower();
    }
    return chain.values();
  }

  private TaskEntry known(String id) {
    return requireNonNull(state.task(id));
  }
}
