package allocator.evaluation.figures;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The times at which one worker was at work. Two tasks that claim a moment count it once. */
final class WorkedTime {
  /** Each stretch's end by its start. Stretches neither overlap nor touch. */
  private final NavigableMap<Long, Long> stretches = new TreeMap<>();

  void add(long start, long end) {
    Map.Entry<Long, Long> last = stretches.lastEntry();
    if (start < end && (last == null || last.getValue() <= start)) {
      // Most work follows all that came before.
      stretches.put(
          last != null && last.getValue() == start ? last.getKey() : Long.valueOf(start), end);
    } else if (start < end) {
      remove(start, end);
      Map.Entry<Long, Long> before = stretches.lowerEntry(start);
      Long after = stretches.remove(end);
      stretches.put(
          before != null && before.getValue() == start ? before.getKey() : Long.valueOf(start),
          after == null ? end : after);
    }
  }

  void remove(long start, long end) {
    for (Map.Entry<Long, Long> last = stretches.lowerEntry(end);
        last != null && last.getValue() > start;
        last = stretches.lowerEntry(end)) {
      if (last.getValue() > end) {
        stretches.put(end, last.getValue());
      }
      if (last.getKey() < start) {
        stretches.put(last.getKey(), start);
      } else {
        stretches.remove(last.getKey());
      }
    }
  }

  long millisBetween(long from, long to) {
    return stretches.entrySet().stream()
        .mapToLong(
            each -> Math.max(0, Math.min(to, each.getValue()) - Math.max(from, each.getKey())))
        .sum();
  }
}
