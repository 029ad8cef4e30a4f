package allocator.faults;

import allocator.avro.AssignmentEvent;
import allocator.avro.AssignmentRevoked;
import allocator.avro.RevocationReason;
import allocator.avro.StopType;
import allocator.avro.TaskAssigned;
import allocator.avro.TaskExpired;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.VisitId;
import allocator.wire.json.FlatJson;
import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * What a read_committed subscriber makes of the decisions, and each broken promise that it sees.
 */
final class Ledger {
  private final Set<String> open = new HashSet<>();
  private final Set<String> endedByInput = new HashSet<>();
  private final Set<String> ended = new HashSet<>();
  private final Map<String, Set<String>> holders = new HashMap<>();
  private final Map<String, Integer> readings = new HashMap<>();

  /** An edit may reopen a task that has expired, once. */
  private final Set<String> edited = new HashSet<>();

  private final Map<String, String> predecessors = new HashMap<>();
  private final Set<String> everAssigned = new HashSet<>();
  private final Set<List<String>> results = new HashSet<>();
  private final Set<String> visits = new HashSet<>();

  private final Set<String> eventIds = new HashSet<>();
  private final Map<String, Instant> lastDecided = new HashMap<>();
  private final List<String> violations = new ArrayList<>();
  private final StopLedger stops = new StopLedger(violations::add);

  synchronized void sent(Input input) {
    if (input instanceof Input.TaskPublished task) {
      if (task.spec().repeat() != null) {
        return;
      } else if (task.spec().after() != null) {
        predecessors.put(input.key(), task.spec().after().taskId());
        // It comes back if an edit reopens its predecessor.
        edited.add(input.key());
      }
      if (readings.putIfAbsent(input.key(), task.spec().readings()) == null) {
        open.add(input.key());
      } else if (task.spec().revision() > 0) {
        edited.add(input.key());
      }
    } else if (input instanceof Input.WorkerOnline online) {
      stops.stated(online.spec());
    } else if (input instanceof Input.TaskCancelled) {
      endedByInput.add(input.key());
    } else if (input instanceof Input.TaskCompleted completion) {
      endedByInput.add(completion.taskId());
      if (completion.result() != null) {
        results.add(List.of(completion.taskId(), completion.workerId(), completion.result()));
      }
    }
  }

  synchronized void heard(AssignmentEvent decision) {
    JsonNode json = FlatJson.toJson(decision);
    // Only the ids of visits recur from zone to zone.
    String id = json.path("taskId").asText();
    boolean isVisit = VisitId.parse(id) != null;
    String task = isVisit ? decision.getZone() + "/" + id : id;
    if (isVisit) {
      visits.add(task);
      check(!(decision.getEvent() instanceof TaskExpired), "a visit expired", json);
    }
    String worker = json.path("workerId").asText();
    check(eventIds.add(json.get("eventId").asText()), "its eventId repeats", json);
    Instant before = lastDecided.put(decision.getZone(), decision.getTime());
    check(
        before == null || !before.isAfter(decision.getTime()), "the zone's clock went back", json);
    stops.heard(decision.getEvent());
    if (stops.isStop(id)) {
      return;
    }
    Set<String> held = holders.computeIfAbsent(task, unused -> new HashSet<>());
    int wanted = readings.getOrDefault(task, 1);
    if (ended.contains(task) && edited.remove(task)) {
      ended.remove(task);
    }
    if (decision.getEvent() instanceof TaskAssigned) {
      check(held.add(worker) && held.size() <= wanted, "the task is with too many workers", json);
      check(!ended.contains(task), "the task had ended", json);
      check(
          !predecessors.containsKey(task) || everAssigned.contains(predecessors.get(task)),
          "it came before its predecessor",
          json);
      everAssigned.add(task);
      if (held.size() == wanted) {
        open.remove(task);
      }
    } else if (decision.getEvent() instanceof AssignmentRevoked revoked) {
      check(held.remove(worker), "the worker did not hold it", json);
      boolean ends =
          revoked.getReason() == RevocationReason.CANCELLED
              || revoked.getReason() == RevocationReason.COMPLETED_ELSEWHERE;
      (ends ? ended : open).add(task);
    } else if (decision.getEvent() instanceof TaskExpired) {
      check(held.size() < wanted && ended.add(task), "the task was held, or had ended", json);
      open.remove(task);
    }
  }

  /** A cancel or a completion of a task that waits gives no decision, and accounts for it. */
  synchronized Set<String> unaccountedFor() {
    return open.stream()
        .filter(task -> !endedByInput.contains(task) && !visits.contains(task))
        .collect(Collectors.toSet());
  }

  /** Returns each result that was sent, after its task and its worker. */
  synchronized Set<List<String>> results() {
    return new HashSet<>(results);
  }

  synchronized boolean hasSeenVisitsAndFollowers() {
    return !visits.isEmpty() && predecessors.keySet().stream().anyMatch(everAssigned::contains);
  }

  synchronized boolean hasSeenBreaksAndRecharges() {
    return stops.hasSeen(StopType.BREAK) && stops.hasSeen(StopType.RECHARGE);
  }

  synchronized boolean isStop(String id) {
    return stops.isStop(id);
  }

  synchronized long zonesHeardSince(Instant time) {
    return lastDecided.values().stream().filter(time::isBefore).count();
  }

  synchronized List<String> violations() {
    return List.copyOf(violations);
  }

  @Override
  public synchronized String toString() {
    return readings.size()
        + " tasks, "
        + visits.size()
        + " visits, "
        + stops.count()
        + " stops, "
        + results.size()
        + " results, "
        + eventIds.size()
        + " decisions, "
        + violations.size()
        + " violations";
  }

  private void check(boolean holds, String otherwise, JsonNode decision) {
    if (!holds) {
      violations.add(otherwise + ": " + decision);
    }
  }
}
