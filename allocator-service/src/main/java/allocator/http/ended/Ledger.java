package allocator.http.ended;

import allocator.avro.OutcomeEvent;
import allocator.avro.OutcomeStatus;
import allocator.avro.TaskEnded;
import allocator.avro.WorkDone;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The last outcome of each task of one zone. Thread-safe. */
public final class Ledger {
  public static final int MOST_ITEMS = 500;

  /** Older ones are only counted. The rest stand in for tasks that are live again. */
  private static final int MOST_SHOWN_OF_A_KIND = 2 * MOST_ITEMS;

  /** What an entry takes of the heap, apart from its texts. */
  private static final int ENTRY_BYTES = 160;

  private record Entry(Ended kind, long timeMillis, int revision) {}

  /** In the order of their outcomes, as are the items. */
  private final Map<Life, Entry> entries = new LinkedHashMap<>();

  private final Map<Ended, Map<Life, String>> items = new EnumMap<>(Ended.class);
  private long bytes;

  /** It may lack tasks that ended at this time or earlier. */
  private long lostUpToMillis;

  // A site that runs out cancels its waiting visit in the same instant.
  private Instant instant = Instant.MIN;
  private final Set<String> sitesRunOut = new HashSet<>();
  private final Map<String, Life> cancelledVisitsBySite = new HashMap<>();

  /** It will be given every outcome from this time on. */
  Ledger(long startMillis) {
    lostUpToMillis = startMillis - 1;
  }

  synchronized void add(OutcomeEvent outcome) {
    if (!(outcome.getEvent() instanceof TaskEnded task)
        || task.getStatus() == OutcomeStatus.UNKNOWN
        // A cancel of an id that the zone did not know.
        || task.getPublishedAt() == null) {
      return;
    }
    if (!outcome.getTime().equals(instant)) {
      instant = outcome.getTime();
      sitesRunOut.clear();
      cancelledVisitsBySite.clear();
    }
    Life life = new Life(task.getTaskId(), task.getPublishedAt().toEpochMilli());
    if (task.getRepeatSeconds() == null) {
      put(life, task);
    }
    if (task.getRepeatSeconds() != null && task.getStatus() == OutcomeStatus.COMPLETED) {
      sitesRunOut.add(task.getTaskId());
      dropNeedlessVisit(task.getTaskId());
    } else if (task.getSeriesId() != null && task.getStatus() == OutcomeStatus.CANCELLED) {
      cancelledVisitsBySite.put(task.getSeriesId(), life);
      dropNeedlessVisit(task.getSeriesId());
    }
  }

  /** Forgets what ended before that time, and then the oldest until the rest fits. */
  synchronized void trim(long beforeMillis, long mostBytes) {
    while (!entries.isEmpty()) {
      Map.Entry<Life, Entry> oldest = entries.entrySet().iterator().next();
      if (bytes <= mostBytes && oldest.getValue().timeMillis >= beforeMillis) {
        return;
      }
      lostUpToMillis = Math.max(lostUpToMillis, oldest.getValue().timeMillis);
      remove(oldest.getKey());
    }
  }

  /** Counts all that ended since then and is not live again, and lists the newest of some kinds. */
  public synchronized ObjectNode since(
      long sinceMillis, Set<Ended> kinds, int limit, Predicate<Life> isLive) {
    record Shown(long timeMillis, String item) {}
    Map<Ended, Integer> counts = new EnumMap<>(Ended.class);
    List<Shown> shown = new ArrayList<>();
    entries.forEach(
        (life, entry) -> {
          if (entry.timeMillis >= sinceMillis && !isLive.test(life)) {
            counts.merge(entry.kind, 1, Integer::sum);
            String item = kinds.contains(entry.kind) ? itemsOf(entry.kind).get(life) : null;
            if (item != null) {
              shown.add(new Shown(entry.timeMillis, item));
            }
          }
        });
    Collections.reverse(shown);
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    for (Ended kind : Ended.values()) {
      json.withObjectProperty("counts").put(kind.toString(), counts.getOrDefault(kind, 0));
    }
    ArrayNode list = json.putArray("items");
    shown.stream()
        .sorted(Comparator.comparingLong(Shown::timeMillis).reversed())
        .limit(limit)
        .forEach(each -> list.addRawValue(new RawValue(each.item)));
    return sinceMillis <= lostUpToMillis ? json.put("partial", true) : json;
  }

  private void put(Life life, TaskEnded task) {
    Entry entry = entryOf(task, entries.get(life));
    String item = itemOf(task, entry);
    remove(life);
    entries.put(life, entry);
    Map<Life, String> ofKind = itemsOf(entry.kind);
    ofKind.put(life, item);
    bytes += bytesOf(life.taskId()) + bytesOf(item);
    if (ofKind.size() > MOST_SHOWN_OF_A_KIND) {
      bytes -= bytesOf(ofKind.remove(ofKind.keySet().iterator().next()));
    }
  }

  private void remove(Life life) {
    Entry entry = entries.remove(life);
    if (entry != null) {
      bytes -= bytesOf(life.taskId()) + bytesOf(itemsOf(entry.kind).remove(life));
    }
  }

  private void dropNeedlessVisit(String siteId) {
    Life visit = cancelledVisitsBySite.get(siteId);
    if (visit != null && sitesRunOut.contains(siteId)) {
      remove(visit);
    }
  }

  private Map<Life, String> itemsOf(Ended kind) {
    return items.computeIfAbsent(kind, key -> new LinkedHashMap<>());
  }

  /** A late result restates an outcome, but must not move its task into another day. */
  private Entry entryOf(TaskEnded task, @Nullable Entry earlier) {
    if (task.getStatus() == OutcomeStatus.COMPLETED) {
      Instant end =
          task.getWorkers().stream().map(WorkDone::getEnd).max(Instant::compareTo).orElse(instant);
      boolean late = task.getDeadline() != null && end.isAfter(task.getDeadline());
      return new Entry(late ? Ended.LATE : Ended.DONE, end.toEpochMilli(), task.getRevision());
    }
    Ended kind = task.getStatus() == OutcomeStatus.EXPIRED ? Ended.EXPIRED : Ended.CANCELLED;
    return earlier != null && earlier.kind == kind && earlier.revision == task.getRevision()
        ? earlier
        : new Entry(kind, instant.toEpochMilli(), task.getRevision());
  }

  private static String itemOf(TaskEnded task, Entry entry) {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("taskId", task.getTaskId())
            .put("kind", entry.kind.toString())
            .put("time", Instant.ofEpochMilli(entry.timeMillis).toString())
            .put("seriesId", task.getSeriesId())
            .put("deadline", task.getDeadline() == null ? null : task.getDeadline().toString())
            .put("reason", task.getReason())
            .put("lat", task.getLat())
            .put("lon", task.getLon())
            .removeNulls();
    ArrayNode readings = json.putArray("readings");
    task.getWorkers().forEach(work -> addWork(readings, work));
    task.getLateResults().forEach(work -> addWork(json.withArrayProperty("lateResults"), work));
    return json.toString();
  }

  private static void addWork(ArrayNode list, WorkDone work) {
    list.addObject()
        .put("workerId", work.getWorkerId())
        .put("end", work.getEnd().toString())
        .put("result", work.getResult())
        .put("metersAway", work.getMetersAway())
        .removeNulls();
  }

  private static long bytesOf(@Nullable String text) {
    return text == null ? 0 : ENTRY_BYTES + 2L * text.length();
  }
}
