package allocator.streams.pacing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import org.apache.kafka.common.utils.Utils;

/**
 * The instants at which a stream thread acts on the clock. Each such act ends in a commit, so
 * closes, timers and the commits of input share them.
 */
public final class Ticks {
  public static final int USUAL_MILLIS = 50;

  /** For a window whose closes would miss the usual ticks. */
  public static final int SHORT_MILLIS = 10;

  /** A long window still closes about when its user expects. */
  private static final long LONGEST_PHASE_MILLIS = 10_000;

  private Ticks() {}

  /** Returns the time from one tick to the next. */
  public static long millis(Duration window) {
    return window.toMillis() % USUAL_MILLIS == 0 ? USUAL_MILLIS : SHORT_MILLIS;
  }

  /** Returns a zone's phase, so that its decisions do not wait for the rounds of all the others. */
  public static long phaseOf(String zone, Duration window) {
    long ticks = Math.max(1, Math.min(window.toMillis(), LONGEST_PHASE_MILLIS) / USUAL_MILLIS);
    return USUAL_MILLIS * Math.floorMod(Utils.murmur2(zone.getBytes(UTF_8)), ticks);
  }
}
