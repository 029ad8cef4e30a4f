package allocator.dispatch;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.entry.Lesson;
import allocator.dispatch.entry.Readings;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.entry.ZoneHead;
import allocator.dispatch.routes.Chances;
import allocator.dispatch.settings.Settings;
import allocator.dispatch.state.Member;
import allocator.dispatch.state.MemoryStore;
import allocator.dispatch.state.ZoneState;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Some of a zone's entries. Those never change, so taking them holds the zone only for a moment,
 * and the costly questions can then be put to a {@link #toZone copy}. It holds no index.
 */
public final class Excerpt {
  private final Settings settings;
  private final ZoneHead head;
  private final List<Lesson> lessons;
  private final double crowding;

  /** Whole tasks, among readings that stand for nothing here, and with repeats. */
  private final List<TaskEntry> tasks = new ArrayList<>();

  private final List<WorkerEntry> workers = new ArrayList<>();

  private Excerpt(ZoneState state) {
    settings = state.settings();
    head = state.head();
    lessons = state.lessons.toList();
    crowding = Chances.crowding(state);
  }

  /** Takes all that is live. */
  static Excerpt ofAll(ZoneState state) {
    Excerpt all = new Excerpt(state);
    List.of(state.sites, state.wholes, state.waiting, state.heldBack, state.assigned)
        .forEach(index -> index.forEach(all.tasks::add));
    state.members.forEach(member -> all.workers.add(member.entry()));
    return all;
  }

  /** Takes these tasks and workers, with all that is needed to say where each stands and why. */
  static Excerpt of(
      ZoneState state, Collection<String> taskIds, Collection<String> workerIds, long now) {
    Excerpt some = new Excerpt(state);
    Set<String> withRoutes = new HashSet<>(workerIds);
    boolean waits = false;
    for (String id : withRelatives(state, taskIds)) {
      TaskEntry task = state.lookUp(id, now);
      if (task != null) {
        some.add(task, state);
        waits |= task.waits();
        Readings.assignedParts(task).forEach(part -> withRoutes.add(part.assignment().workerId()));
        Readings.parts(task).stream()
            .map(TaskEntry::tentative)
            .filter(Objects::nonNull)
            .forEach(place -> withRoutes.add(place.workerId()));
      }
    }
    for (String id : withRoutes) {
      Member member = state.members.get(id);
      if (member != null) {
        some.workers.add(member.entry());
        member.queue.toList().forEach(task -> some.add(task, state));
        member.route.forEach(task -> some.add(task, state));
      }
    }
    if (waits) {
      some.addFleet(state);
    }
    return some;
  }

  /** A site's look-up tells of its visit, and a follower's of its predecessor. */
  private static Set<String> withRelatives(ZoneState state, Collection<String> taskIds) {
    Set<String> ids = new LinkedHashSet<>(taskIds);
    taskIds.stream()
        .map(state::liveTask)
        .filter(Objects::nonNull)
        .flatMap(task -> Stream.of(task.awaited(), task.progress().liveVisit()))
        .filter(Objects::nonNull)
        .forEach(ids::add);
    return ids;
  }

  /** Returns its live tasks, in no order. */
  public List<TaskEntry> liveTasks() {
    Map<String, TaskEntry> byId = new HashMap<>();
    tasks.stream()
        .filter(task -> task.reading() == 0 && !task.status().hasEnded())
        .forEach(task -> byId.put(task.id(), task));
    return List.copyOf(byId.values());
  }

  /** Returns its workers, in no order and perhaps with repeats. */
  public List<WorkerEntry> workers() {
    return List.copyOf(workers);
  }

  /** Returns a zone that answers for its entries as the real one did. It is not for running. */
  public Zone toZone(String name) {
    MemoryStore ended = new MemoryStore();
    tasks.stream().filter(task -> task.status().hasEnded()).forEach(ended::save);
    return restored(name, ended, liveTasks());
  }

  /** The same with its workers alone, which is enough to say why a task waits. */
  public Zone toFleet(String name) {
    return restored(name, new MemoryStore(), List.of());
  }

  private Zone restored(String name, MemoryStore ended, List<TaskEntry> live) {
    Zone zone = new Zone(name, settings, ended, output -> {});
    zone.restore(head, live, workers, lessons);
    zone.crowding = crowding;
    return zone;
  }

  /** A zone can load a task only with the workers that have it. */
  private void add(TaskEntry entry, ZoneState state) {
    TaskEntry whole = entry.reading() == 0 ? entry : requireNonNull(state.wholes.get(entry.id()));
    tasks.add(whole);
    if (!whole.status().hasEnded()) {
      Readings.workersOfOthers(whole).stream()
          .map(state.members::get)
          .filter(Objects::nonNull)
          .forEach(member -> workers.add(member.entry()));
      if (whole.slot() != null) {
        workers.add(state.worker(whole.assignment().workerId()));
      }
    }
  }

  /** Of a queue, only the head can make its worker late. */
  private void addFleet(ZoneState state) {
    for (Member member : state.onlineInOrder()) {
      workers.add(member.entry());
      TaskEntry first = member.queue.head();
      if (first != null) {
        tasks.add(first.reading() == 0 ? first : requireNonNull(state.wholes.get(first.id())));
      }
    }
  }
}
