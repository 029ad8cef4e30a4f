package allocator.http.attention;

import allocator.streams.UnavailableException;
import allocator.streams.ZoneTotals;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * How many things need attention in each zone of this instance. A request only reads the last
 * counts. One thread renews them in <i>sweeps</i> while anyone asks, and rests for much longer than
 * it works, so that consoles cannot slow dispatch.
 */
public final class AttentionCounts implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(AttentionCounts.class);

  private static final long LEAST_LIFE_NANOS = 1_900_000_000;

  /**
   * A count lasts this many times as long as it took, so a large zone is left out of most sweeps.
   */
  private static final int LIFE_FOR_ITS_COST = 20;

  /** This bounds the share of a core that many zones get together. */
  private static final int REST_FOR_ITS_COST = 9;

  /** After a pause this long, a request would rather wait for a sweep than get the old counts. */
  private static final long PAUSE_NANOS = 10_000_000_000L;

  private static final long MOST_WAIT_MILLIS = 250;

  /** The number is null if the zone could not be counted. */
  private record Count(@Nullable Integer number, long renewAt) {}

  private final ToIntFunction<String> counter;
  private final LongSupplier nanos;
  private final Map<String, Count> counts = new ConcurrentHashMap<>();
  private final ExecutorService sweeper =
      Executors.newSingleThreadExecutor(
          work -> {
            Thread thread = new Thread(work, "allocator-attention");
            thread.setDaemon(true);
            return thread;
          });

  /** The latest sweep. It gives the time until which the thread then rests. */
  private CompletableFuture<Long> sweep;

  /** Takes what counts one zone, by its name. */
  public AttentionCounts(ToIntFunction<String> counter) {
    this(counter, System::nanoTime);
  }

  AttentionCounts(ToIntFunction<String> counter, LongSupplier nanos) {
    this.counter = counter;
    this.nanos = nanos;
    sweep = CompletableFuture.completedFuture(nanos.getAsLong());
  }

  /** Takes all the zones of this instance, and returns the count of each that has one by now. */
  public Map<String, Integer> of(List<ZoneTotals> zones) {
    List<ZoneTotals> busy = zones.stream().filter(zone -> plainCount(zone) == null).toList();
    long now = nanos.getAsLong();
    boolean wanting =
        busy.stream()
            .map(zone -> counts.get(zone.zone()))
            .anyMatch(count -> count == null || now - count.renewAt > PAUSE_NANOS);
    CompletableFuture<Long> started = sweepIfRested(busy, now);
    if (started != null && wanting) {
      started.copy().completeOnTimeout(now, MOST_WAIT_MILLIS, TimeUnit.MILLISECONDS).join();
    }
    Map<String, Integer> answer = new HashMap<>();
    for (ZoneTotals zone : zones) {
      Integer plain = plainCount(zone);
      Count last = counts.get(zone.zone());
      Integer number = plain != null || last == null ? plain : last.number;
      if (number != null) {
        answer.put(zone.zone(), number);
      }
    }
    return answer;
  }

  @Override
  public synchronized void close() {
    sweeper.shutdownNow();
  }

  /** Returns the count where the totals alone tell it. */
  private static @Nullable Integer plainCount(ZoneTotals zone) {
    if (zone.setAside() != null) {
      return 1;
    }
    return sizeOf(zone) == 0 ? Integer.valueOf(0) : null;
  }

  private static long sizeOf(ZoneTotals zone) {
    return (long) zone.waiting() + zone.assigned() + zone.online() + zone.sites();
  }

  private synchronized @Nullable CompletableFuture<Long> sweepIfRested(
      List<ZoneTotals> zones, long now) {
    boolean rested =
        sweep.isDone() && (sweep.isCompletedExceptionally() || now - sweep.join() >= 0);
    if (!rested || sweeper.isShutdown()) {
      return null;
    }
    sweep = CompletableFuture.supplyAsync(() -> renew(zones), sweeper);
    return sweep;
  }

  /** The small ones go first, so that a large one keeps no other waiting. */
  private long renew(List<ZoneTotals> zones) {
    counts.keySet().retainAll(zones.stream().map(ZoneTotals::zone).collect(Collectors.toSet()));
    long work = 0;
    for (ZoneTotals zone :
        zones.stream().sorted(Comparator.comparingLong(AttentionCounts::sizeOf)).toList()) {
      Count last = counts.get(zone.zone());
      long start = nanos.getAsLong();
      if (!sweeper.isShutdown() && (last == null || start - last.renewAt >= 0)) {
        Integer number = count(zone.zone(), last);
        long end = nanos.getAsLong();
        // The first counts of a process are slow only until their code is compiled.
        long cost = Math.min(end - start, 30_000_000 + 200_000 * sizeOf(zone));
        counts.put(
            zone.zone(),
            new Count(number, end + Math.max(LEAST_LIFE_NANOS, LIFE_FOR_ITS_COST * cost)));
        work += cost;
      }
    }
    return nanos.getAsLong() + REST_FOR_ITS_COST * work;
  }

  private @Nullable Integer count(String zone, @Nullable Count last) {
    try {
      return counter.applyAsInt(zone);
    } catch (UnavailableException moving) {
      return null;
    } catch (RuntimeException e) {
      if (last == null || last.number != null) {
        LOG.warn("Could not count what needs attention in zone '{}'", zone, e);
      }
      return null;
    }
  }
}
