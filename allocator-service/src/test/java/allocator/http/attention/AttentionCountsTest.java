package allocator.http.attention;

import static org.awaitility.Awaitility.await;

import allocator.round.Mode;
import allocator.streams.SetAside;
import allocator.streams.UnavailableException;
import allocator.streams.ZoneTotals;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AttentionCountsTest {
  private static final long MILLI = 1_000_000;

  private final AtomicLong nanos = new AtomicLong();
  private final AtomicInteger counted = new AtomicInteger();

  private static ZoneTotals zone(String name, int waiting) {
    return new ZoneTotals(name, Mode.FILL, 0, waiting, 0, 0, 0, 0, 0, null, 0);
  }

  /** Each count takes so long, and is the number of counts so far. */
  private AttentionCounts taking(long millis) {
    return new AttentionCounts(
        name -> {
          nanos.addAndGet(millis * MILLI);
          return counted.incrementAndGet();
        },
        nanos::get);
  }

  private void assertRenewedOnlyAfter(AttentionCounts counts, List<ZoneTotals> zones, long millis) {
    await().until(() -> counts.of(zones).size() == zones.size());
    nanos.addAndGet((millis - 100) * MILLI);
    await()
        .during(Duration.ofMillis(200))
        .until(() -> !counts.of(zones).isEmpty() && counted.get() == zones.size());

    nanos.addAndGet(200 * MILLI);
    await().until(() -> counts.of(zones).containsValue(2 * zones.size()));
  }

  @Test
  void aLargeZoneIsCountedAgainAfterTwentyTimesItsCost() {
    try (AttentionCounts counts = taking(500)) {
      assertRenewedOnlyAfter(counts, List.of(zone("large", 100_000)), 10_000);
    }
  }

  @Test
  void aThousandZonesTogetherGetATenthOfACore() {
    try (AttentionCounts counts = taking(1)) {
      assertRenewedOnlyAfter(
          counts, IntStream.range(0, 1000).mapToObj(i -> zone("z" + i, 5)).toList(), 9_000);
    }
  }

  @Test
  void aRequestDoesNotWaitForASlowCount() {
    CompletableFuture<Integer> slow = new CompletableFuture<>();
    List<ZoneTotals> zones = List.of(zone("large", 100_000), zone("small", 1));
    try (AttentionCounts counts =
        new AttentionCounts(name -> name.equals("large") ? slow.join() : 1, nanos::get)) {
      await().until(() -> counts.of(zones).equals(Map.of("small", 1)));

      slow.complete(7);
      await().until(() -> counts.of(zones).equals(Map.of("small", 1, "large", 7)));
    }
  }

  @Test
  void aZoneThatIsEmptyOrSetAsideIsNotCopiedAndOneThatMovesHasNoCount() {
    ZoneTotals aside =
        new ZoneTotals("aside", Mode.FILL, 0, 5, 0, 0, 0, 0, 0, new SetAside(0, "torn", 0), 0);
    List<ZoneTotals> zones = List.of(zone("empty", 0), aside, zone("moving", 1), zone("last", 2));
    try (AttentionCounts counts =
        new AttentionCounts(
            name -> {
              if (name.equals("moving")) {
                throw new UnavailableException("moving");
              }
              return 7;
            })) {
      await().until(() -> counts.of(zones).equals(Map.of("empty", 0, "aside", 1, "last", 7)));
    }
  }
}
