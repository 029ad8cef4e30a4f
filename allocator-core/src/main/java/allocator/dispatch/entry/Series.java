package allocator.dispatch.entry;

import static java.util.Comparator.comparingLong;

import allocator.dispatch.event.TaskSpec;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How far a site has come. Its size does not grow with the site's age.
 *
 * @param lastNumber the number in the id of its newest visit
 * @param liveVisit its visit that has not ended, if it has one
 * @param skippedAt when a visit was due that has been skipped since its last reading, or {@link
 *     Long#MIN_VALUE}
 * @param latest its last few readings, newest first
 */
@RecordBuilder
public record Series(
    long lastNumber, @Nullable String liveVisit, long skippedAt, List<Visited> latest)
    implements SeriesBuilder.With {
  public static final Series NEW = new Series(0, null, Long.MIN_VALUE, List.of());

  private static final int MOST_KEPT = 5;

  /**
   * Completions are never refused for the memory that they take, so long results leave room for
   * fewer.
   */
  private static final int MOST_CHARACTERS = TaskSpec.MAX_PAYLOAD_BYTES;

  /** A completed visit. Of several readings, it has the last. */
  public record Visited(String taskId, String workerId, long end, @Nullable String result) {}

  public Series {
    latest = List.copyOf(latest);
  }

  /** Returns when it was last read, or {@link Long#MIN_VALUE}. */
  public long readAt() {
    return latest.isEmpty() ? Long.MIN_VALUE : latest.get(0).end;
  }

  /** Returns it with this reading, in place of what it had of the same visit. */
  public Series after(Visited reading) {
    List<Visited> kept = new ArrayList<>(without(reading.taskId).latest);
    kept.add(0, reading);
    kept.sort(comparingLong(Visited::end).reversed());
    while (kept.size() > MOST_KEPT
        || kept.stream().mapToInt(each -> each.result == null ? 0 : each.result.length()).sum()
            > MOST_CHARACTERS) {
      kept.remove(kept.size() - 1);
    }
    return withLatest(kept);
  }

  public Series without(String visitId) {
    return withLatest(latest.stream().filter(each -> !each.taskId.equals(visitId)).toList());
  }
}
