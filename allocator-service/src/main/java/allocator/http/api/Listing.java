package allocator.http.api;

import static java.util.Objects.requireNonNullElse;

import allocator.dispatch.Zone;
import allocator.dispatch.entry.Readings;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.event.ExpiryCauses;
import allocator.http.access.Query;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * One page of a zone's tasks or workers, in the order of their ids. The zone is held only to copy
 * its ids, and the entries of a slice of them.
 */
final class Listing {
  private static final int MOST_ITEMS = 1_000;

  /** A page that looks at this many ends there, even if it is not full. */
  private static final int MOST_TRIED = 2_000;

  /** Ended tasks are read from the store while the zone is held, so only so many at a time. */
  private static final int SLICE = 100;

  /** The order of the stores' keys. */
  private static final Comparator<String> BY_CODE_POINT =
      (one, other) -> {
        int at = StringUtils.indexOfDifference(one, other);
        return at < 0 || at == one.length() || at == other.length()
            ? one.length() - other.length()
            : one.codePointAt(at) - other.codePointAt(at);
      };

  private final Query query;
  private final int limit;
  private final String after;
  private final @Nullable String worker;

  Listing(Query query) {
    this.query = query;
    limit = (int) query.number("limit", 1, MOST_ITEMS, 100);
    after = requireNonNullElse(query.optional("after"), "");
    worker = query.optional("worker");
  }

  ObjectNode tasks(LocalZone local) {
    Set<String> states =
        query.someOf("status", List.of("WAITING", "ASSIGNED", "COMPLETED", "CANCELLED", "EXPIRED"));
    Set<String> reasons = query.someOf("reason", ExpiryCauses.ALL);
    Predicate<TaskEntry> wanted =
        task ->
            !task.isStop()
                && (states.isEmpty() || states.contains(TaskViews.stateOf(task)))
                && concerns(task);
    boolean onlyLive = !states.isEmpty() && Set.of("WAITING", "ASSIGNED").containsAll(states);
    // Live ones first, so that a task that ends in between is in one list or both.
    Stream<String> live =
        local.inspect((totals, zone) -> zone.excerpt()).liveTasks().stream()
            .filter(wanted)
            .map(TaskEntry::id);
    List<String> ended =
        onlyLive
            ? List.of()
            : local.inspect((totals, zone) -> zone.endedAfter(after, MOST_TRIED + 1));
    List<String> ids = inOrder(Stream.concat(live, ended.stream()));
    return page(
        ids,
        slice -> {
          ZoneCopy copy = local.inspect(ZoneCopy.of(slice, List.of()));
          Zone zone = copy.toZone();
          long now = copy.now();
          return id ->
              Optional.ofNullable(zone.task(id, now))
                  .filter(wanted)
                  .filter(
                      task ->
                          reasons.isEmpty()
                              || reasons.contains(
                                  String.valueOf(TaskViews.reasonOf(zone, task, now))))
                  .flatMap(task -> TaskViews.of(local.name(), zone, id, now));
        });
  }

  ObjectNode workers(LocalZone local) {
    Set<String> states = query.someOf("status", List.of("ONLINE", "OFFLINE"));
    List<String> ids =
        inOrder(
            local.inspect((totals, zone) -> zone.workers()).stream()
                .filter(
                    each ->
                        states.isEmpty() || states.contains(each.isOnline() ? "ONLINE" : "OFFLINE"))
                .map(WorkerEntry::id)
                .filter(id -> worker == null || worker.equals(id)));
    return page(
        ids,
        slice -> {
          ZoneCopy copy = local.inspect(ZoneCopy.of(List.of(), slice));
          Zone zone = copy.toZone();
          return id -> ZoneViews.worker(local.name(), zone, id, copy.now());
        });
  }

  private boolean concerns(TaskEntry task) {
    return worker == null
        || Readings.parts(task).stream()
            .anyMatch(
                part ->
                    part.isWith(worker)
                        || (part.tentative() != null
                            && part.tentative().workerId().equals(worker)));
  }

  private List<String> inOrder(Stream<String> ids) {
    return ids.filter(id -> BY_CODE_POINT.compare(id, after) > 0)
        .sorted(BY_CODE_POINT)
        .distinct()
        .limit(MOST_TRIED + 1)
        .toList();
  }

  /** {@code viewer} copies a slice of the ids, and returns the view of each. */
  private ObjectNode page(
      List<String> ids, Function<List<String>, Function<String, Optional<ObjectNode>>> viewer) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    ArrayNode items = json.putArray("items");
    int tried = 0;
    while (tried < Math.min(ids.size(), MOST_TRIED) && items.size() < limit) {
      int end = Math.min(Math.min(ids.size(), MOST_TRIED), tried + SLICE);
      Function<String, Optional<ObjectNode>> view = viewer.apply(ids.subList(tried, end));
      while (tried < end && items.size() < limit) {
        view.apply(ids.get(tried++)).ifPresent(items::add);
      }
    }
    return json.put("next", tried < ids.size() ? ids.get(tried - 1) : null);
  }
}
