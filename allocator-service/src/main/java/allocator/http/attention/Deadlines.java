package allocator.http.attention;

import static allocator.http.words.Words.iso;
import static allocator.http.words.Words.span;
import static java.util.Objects.requireNonNull;

import allocator.dispatch.Zone;
import allocator.dispatch.entry.Readings;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.Underway;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.event.Slot;
import allocator.http.words.Explanations;
import allocator.schedule.Timing;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the tasks that have a worker, and will miss or barely make their deadlines. */
final class Deadlines {
  private static final long LEAST_SLACK_MILLIS = 3 * 60_000;

  /** The slack should also be this share of the task's way and work. */
  private static final double LEAST_SLACK_SHARE = 0.1;

  private static final double SAFE_CHANCE = 0.8;
  private static final double EVEN_CHANCE = 0.5;

  /**
   * A task on a worker's queue or route.
   *
   * @param end when it will really end, as far as can be told
   * @param chance of ending by its deadline, where the zone learns real times
   */
  private record Stop(Slot slot, long end, @Nullable Double chance) {
    boolean misses(long deadline) {
      return chance != null ? chance < EVEN_CHANCE : end > deadline;
    }

    /** A worker that has fallen behind may well fall as far again. */
    boolean isAtRisk(long deadline) {
      long share = (long) (LEAST_SLACK_SHARE * (double) (slot.end() - slot.setOff()));
      long wanted = Math.max(Math.max(LEAST_SLACK_MILLIS, share), end - slot.end());
      return chance != null ? chance < SAFE_CHANCE : deadline - end < wanted;
    }
  }

  private final Zone zone;
  private final long now;
  private final Map<String, Map<String, Stop>> stopsByWorker = new HashMap<>();

  Deadlines(Zone zone, long now) {
    this.zone = zone;
    this.now = now;
  }

  /** Of several readings, the one that ends last speaks for the task. */
  Optional<Concern> of(TaskEntry task) {
    long deadline = task.deadline();
    if (deadline == Timing.NEVER) {
      return Optional.empty();
    }
    return Readings.parts(task).stream()
        .flatMap(part -> Stream.ofNullable(stopOf(part)))
        .filter(stop -> stop.isAtRisk(deadline))
        .max(Comparator.comparingLong(Stop::end))
        .map(
            stop ->
                concern(
                    task,
                    stop.misses(deadline),
                    json ->
                        json.put("words", words(task, stop))
                            .put("workerId", stop.slot.workerId())
                            .put("expectedEnd", iso(stop.end))
                            .put(
                                "chanceOnTime",
                                stop.chance == null
                                    ? null
                                    : Double.valueOf(Math.rint(stop.chance * 100) / 100))));
  }

  /** Whether a waiting part has no place, or one that time has overtaken since the last round. */
  boolean lacksAPlace(TaskEntry part) {
    return part.waits()
        && (part.tentative() == null || (part.deadline() != Timing.NEVER && stopOf(part) == null));
  }

  static Concern concern(TaskEntry task, boolean willMiss, Consumer<ObjectNode> details) {
    return new Concern(
        Concern.Kind.DEADLINE,
        task.id(),
        task.deadline(),
        details.andThen(
            json ->
                json.put("deadline", iso(task.deadline()))
                    .put("willMiss", willMiss)
                    .put("readings", task.readingsAsked())
                    .put("priority", task.spec().priority())
                    .put("revision", task.revision())));
  }

  private @Nullable Stop stopOf(TaskEntry part) {
    String workerId = part.nextWorker();
    return workerId == null
        ? null
        : stopsByWorker.computeIfAbsent(workerId, this::stopsOf).get(part.id());
  }

  /** Pushes each stop back by what is known of the worker's delay. Idle time takes that up. */
  private Map<String, Stop> stopsOf(String workerId) {
    WorkerEntry worker = requireNonNull(zone.worker(workerId));
    List<TaskEntry> queue = zone.queueOf(workerId);
    Map<String, Slot> slots = new LinkedHashMap<>();
    queue.forEach(task -> slots.put(task.id(), task.assignment()));
    slots.putAll(zone.tentativeRoute(workerId, now));
    // The chances take a silent worker to be on its way, though nothing says that it has set off.
    Map<String, Double> chances = worker.isSilent() ? Map.of() : zone.chancesOf(workerId, now);
    TaskEntry running = queue.isEmpty() || worker.isSilent() ? null : queue.get(0);
    Map<String, Stop> stops = new HashMap<>();
    long free = now;
    for (Map.Entry<String, Slot> each : slots.entrySet()) {
      Slot slot = each.getValue();
      free =
          running != null && running.id().equals(each.getKey())
              ? endOf(running, worker)
              : slot.end() + Math.max(0, free - slot.setOff());
      // What the worker itself has said outweighs the odds.
      Double chance = saysItIsLate(worker, running) ? null : chances.get(each.getKey());
      stops.put(each.getKey(), new Stop(slot, free, chance));
    }
    return stops;
  }

  private boolean saysItIsLate(WorkerEntry worker, @Nullable TaskEntry running) {
    return running != null && worker.freeAt() > Math.max(now, running.assignment().end());
  }

  private long endOf(TaskEntry running, WorkerEntry worker) {
    Underway underway = worker.underway();
    boolean followed =
        underway != null
            && zone.forecast().learns()
            && underway.isOf(running.id(), running.assignee());
    long expected =
        followed ? requireNonNull(underway).expectedEnd() : running.assignee().expectedEnd();
    return Math.max(now, Math.max(expected, worker.freeAt()));
  }

  private String words(TaskEntry task, Stop stop) {
    String workerId = stop.slot.workerId();
    String who = (task.isAssigned() ? "It is with " : "It is planned for ") + workerId + ", ";
    String deadline = iso(task.deadline());
    String holdUp = Explanations.holdUp(zone, task, workerId, now);
    if (holdUp != null) {
      return who
          + holdUp
          + ". Its deadline "
          + (task.deadline() < now ? "was" : "is")
          + " at "
          + deadline
          + ".";
    } else if (stop.chance != null) {
      return who
          + "and its chance of meeting its deadline at "
          + deadline
          + " is about "
          + Math.round(stop.chance * 100)
          + "%.";
    }
    long slack = task.deadline() - stop.end;
    String margin =
        slack < 0
            ? span(-slack) + " after"
            : slack < 1000 ? "right on" : "only " + span(slack) + " before";
    return who + "and should be done " + margin + " its deadline at " + deadline + ".";
  }
}
