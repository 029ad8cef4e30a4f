package allocator.http.api;

import allocator.dispatch.Excerpt;
import allocator.dispatch.Zone;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.event.VisitId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Searches the ids of one zone. It is held only to copy its live entries, or to read a slice of its
 * ended ones. Those that start with the text are sought in the store's order, so their cost does
 * not grow with the zone. The others are scanned for while there is time.
 */
final class ZoneSearch {
  private static final int IDS_AT_A_TIME = 2_000;
  private static final int ENTRIES_AT_A_TIME = 100;
  private static final int MOST_CANDIDATES = 1_000;

  /** Of ids that differ only in their case. */
  private static final int MOST_SPELLINGS = 16;

  /** Runs a function on the zone between two of its steps. Empty if it holds nothing. */
  interface Hold {
    <T> Optional<T> on(Function<Zone, T> lookUp);
  }

  private final String name;
  private final Hold hold;
  private final Matches matches;
  private final boolean namesVisit;
  private final Set<String> liveSites = new HashSet<>();

  ZoneSearch(String name, Hold hold, Matches matches) {
    this.name = name;
    this.hold = hold;
    this.matches = matches;
    namesVisit = matches.text.contains("~");
  }

  void run(BooleanSupplier hasTime) {
    hold.on(Zone::excerpt).ifPresent(this::offerLive);
    offerEnded(hold.on(this::endedThatStartSo).orElse(List.of()));
    if (!matches.isFull()) {
      offerEnded(scan(hasTime));
    }
  }

  private void offerLive(Excerpt excerpt) {
    for (TaskEntry task : excerpt.liveTasks()) {
      offer(task);
      if (task.isSite()) {
        liveSites.add(task.id());
      }
    }
    for (WorkerEntry worker : excerpt.workers()) {
      matches.offer(
          new Matches.Match(name, "worker", worker.id(), worker.isOnline() ? "ONLINE" : "OFFLINE"));
    }
  }

  /** Returns whether it may be shown at all. */
  private boolean offer(TaskEntry task) {
    boolean shown =
        task.published() != null && !task.isStop() && (namesVisit || task.seriesId() == null);
    if (shown) {
      matches.offer(
          new Matches.Match(
              name, task.isSite() ? "site" : "task", task.id(), TaskViews.stateOf(task)));
    }
    return shown;
  }

  /** An id may turn out to be forgotten, or a visit's, so it reads on until enough are shown. */
  private void offerEnded(List<String> candidates) {
    List<String> ids =
        candidates.stream()
            .filter(this::isWanted)
            .distinct()
            .sorted(Comparator.comparingInt(matches::rankOf))
            .toList();
    int shown = 0;
    for (int at = 0; at < ids.size() && shown <= Matches.MOST; at += ENTRIES_AT_A_TIME) {
      List<String> slice = ids.subList(at, Math.min(ids.size(), at + ENTRIES_AT_A_TIME));
      for (TaskEntry task : hold.on(zone -> entriesOf(slice, zone)).orElse(List.of())) {
        shown += offer(task) ? 1 : 0;
      }
    }
  }

  private static List<TaskEntry> entriesOf(List<String> ids, Zone zone) {
    long now = ZoneCopy.nowIn(zone);
    return ids.stream().flatMap(id -> Stream.ofNullable(zone.task(id, now))).toList();
  }

  /** Most ended tasks of a campaign are visits, which their ids give away with no read. */
  private boolean isWanted(String id) {
    if (!matches.fits(id)) {
      return false;
    }
    VisitId visit = namesVisit ? null : VisitId.parse(id);
    return visit == null || !liveSites.contains(visit.siteId());
  }

  /** Spells the text letter by letter in either case, and drops what no id starts with. */
  private List<String> endedThatStartSo(Zone zone) {
    List<String> spellings = List.of("");
    for (int letter : matches.text.codePoints().toArray()) {
      boolean several = spellings.size() > 1;
      spellings =
          spellings.stream()
              .filter(start -> !several || !endedStartingWith(start, 1, zone).isEmpty())
              .limit(MOST_SPELLINGS)
              .flatMap(
                  start ->
                      IntStream.of(
                              letter, Character.toLowerCase(letter), Character.toUpperCase(letter))
                          .distinct()
                          .mapToObj(each -> start + Character.toString(each)))
              .toList();
    }
    List<String> ids = new ArrayList<>(spellings);
    spellings.forEach(start -> ids.addAll(endedStartingWith(start, ENTRIES_AT_A_TIME, zone)));
    return ids;
  }

  /** Returns only those that are longer. */
  private static List<String> endedStartingWith(String start, int most, Zone zone) {
    return zone.endedAfter(start, most).stream().filter(id -> id.startsWith(start)).toList();
  }

  private List<String> scan(BooleanSupplier hasTime) {
    List<String> found = new ArrayList<>();
    for (String last = ""; hasTime.getAsBoolean() && found.size() < MOST_CANDIDATES; ) {
      String after = last;
      List<String> ids = hold.on(zone -> zone.endedAfter(after, IDS_AT_A_TIME)).orElse(List.of());
      ids.stream().filter(this::isWanted).forEach(found::add);
      if (ids.size() < IDS_AT_A_TIME) {
        return found;
      }
      last = ids.get(ids.size() - 1);
    }
    matches.markPartial();
    return found;
  }
}
