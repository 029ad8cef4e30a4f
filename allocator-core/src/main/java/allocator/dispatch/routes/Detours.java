package allocator.dispatch.routes;

import allocator.dispatch.entry.EntryKey;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.Revocation;
import allocator.dispatch.event.Slot;
import allocator.dispatch.state.Gait;
import allocator.dispatch.state.Member;
import allocator.dispatch.state.Queues;
import allocator.dispatch.state.ZoneState;
import allocator.round.Place;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * When a published task drops out, the next one keeps its start, but the way there is another. If
 * the worker can no longer make it, that task is revoked too.
 */
final class Detours {
  private final ZoneState state;
  private final Queues queues;

  /** The tasks whose way there this step has changed. */
  private final Set<EntryKey> exposed = new LinkedHashSet<>();

  Detours(ZoneState state, Queues queues) {
    this.state = state;
    this.queues = queues;
  }

  /** Notes the task that follows one which drops out, if there is any. */
  void expose(@Nullable TaskEntry following) {
    if (following != null
        && !following.isInRecharge()
        && !queues.hasStarted(following, state.now())) {
      exposed.add(following.key());
    }
  }

  boolean hasWork() {
    return !exposed.isEmpty();
  }

  void mend() {
    while (hasWork()) {
      List<EntryKey> keys = List.copyOf(exposed);
      exposed.clear();
      for (EntryKey key : keys) {
        TaskEntry task = state.assigned.get(key);
        if (task != null) {
          mendFrom(task);
        }
      }
    }
  }

  /**
   * A task with no place is done where the worker is, so the change reaches the next that has one.
   */
  private void mendFrom(TaskEntry first) {
    Member member = state.member(first.assignment().workerId());
    List<TaskEntry> queue =
        member.queue.toList().stream().filter(task -> !task.isInRecharge()).toList();
    List<TaskEntry> rest =
        queue.stream().filter(task -> task.assignment().end() >= first.assignment().end()).toList();
    if (rest.stream().allMatch(TaskEntry::isStop)) {
      // They were timed for what has dropped out.
      rest.forEach(stop -> queues.revoke(stop, Revocation.REVISED, state.now()));
      return;
    }
    Place here = member.entry().place();
    long free = Math.max(state.now(), member.readyAt());
    for (TaskEntry task : queue) {
      Slot slot = task.assignment();
      Place there = task.spec().place();
      if (slot.end() >= first.assignment().end()) {
        Slot anew = slot.withTravel(Gait.of(member, state.settings()).leg(here, there));
        if (anew.setOff() < free) {
          queues.revoke(task, Revocation.DELAYED, state.now());
          return;
        }
        if (!anew.equals(slot) || task.assignee().startedAt() != slot.start()) {
          state.put(task.movedTo(anew));
        }
        if (there != null) {
          return;
        }
      }
      here = there != null ? there : here;
      free = Math.max(free, slot.end());
    }
  }
}
