package allocator.http.board;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Expiry;
import java.time.Duration;
import java.util.function.Supplier;

/**
 * Makes each zone's board from a copy of the zone, and shares it among the consoles, so that they
 * cannot slow dispatch.
 */
public final class Boards {
  private static final long LEAST_LIFE_NANOS = 900_000_000;

  /**
   * A board lasts this many times as long as it took, which bounds the share of a core that a
   * zone's consoles get.
   */
  private static final int LIFE_FOR_ITS_COST = 20;

  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Made(byte[] json, Duration life) {}

  private final Cache<String, Made> made =
      Caffeine.newBuilder()
          .maximumWeight(32 << 20)
          .weigher((String zone, Made board) -> board.json.length)
          .expireAfter(Expiry.creating((String zone, Made board) -> board.life))
          .build();

  /** Returns the zone's recent board, or else makes one while other callers wait for it. */
  public byte[] of(String zone, Supplier<ObjectNode> maker) {
    return made.get(
            zone,
            name -> {
              long start = System.nanoTime();
              byte[] json = (maker.get() + "\n").getBytes(UTF_8);
              // The first boards of a process are slow only until their code is compiled.
              long cost = Math.min(System.nanoTime() - start, 30_000_000 + 200L * json.length);
              return new Made(
                  json, Duration.ofNanos(Math.max(LEAST_LIFE_NANOS, LIFE_FOR_ITS_COST * cost)));
            })
        .json;
  }
}
