package allocator.streams.backlog;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Tells a partition when it has caught up with the input that was in Kafka at some moment. */
public interface Backlog {
  /** The first byte of a marker. No stored format starts with it. */
  byte MARKER = (byte) 0xff;

  /** The token that says there is nothing to wait for. */
  long NONE = 0;

  /** A thread or a hop that stands still for this long has stalled. */
  long STALL_MILLIS = 3_000;

  /**
   * Arranges for a marker to reach the partition behind all the input that is in Kafka now, and
   * returns the token that it will carry.
   */
  long requestMarker(int partition);

  /**
   * Counts the rebalances, and the stalls of the first hop. After one, input may lie unread
   * elsewhere.
   */
  long disruptions();

  static boolean isMarker(byte @Nullable [] value) {
    return value != null && value.length == 9 && value[0] == MARKER;
  }

  static byte[] marker(long token) {
    return ByteBuffer.allocate(9).put(MARKER).putLong(token).array();
  }
}
