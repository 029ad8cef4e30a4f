package allocator.streams;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import org.apache.kafka.common.utils.Bytes;

/**
 * The keys of one zone in the stores: the zone's length in two bytes, the zone, a byte for the
 * kind, then the id.
 */
final class ZoneKeys {
  static final byte HEAD = 'h';

  /**
   * An input that waits while its zone is set aside. It came with format 3, and stops earlier
   * releases.
   */
  static final byte KEPT = 'k';

  /** What the zone has learned. It came with format 3, and stops earlier releases. */
  static final byte LESSON = 'l';

  static final byte SETTINGS = 's';
  static final byte TASK = 't';
  static final byte WORKER = 'w';

  private final byte[] zone;

  ZoneKeys(String zone) {
    this.zone = zone.getBytes(UTF_8);
  }

  Bytes of(byte kind, String id) {
    byte[] name = id.getBytes(UTF_8);
    return Bytes.wrap(
        ByteBuffer.allocate(3 + zone.length + name.length)
            .putShort((short) zone.length)
            .put(zone)
            .put(kind)
            .put(name)
            .array());
  }

  static String zoneOf(Bytes key) {
    return new String(key.get(), 2, kindAt(key) - 2, UTF_8);
  }

  static byte kindOf(Bytes key) {
    return key.get()[kindAt(key)];
  }

  static String idOf(Bytes key) {
    int from = kindAt(key) + 1;
    return new String(key.get(), from, key.get().length - from, UTF_8);
  }

  private static int kindAt(Bytes key) {
    return 2 + ByteBuffer.wrap(key.get()).getShort();
  }
}
