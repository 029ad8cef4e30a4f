package allocator.streams.storage;

import org.apache.kafka.common.utils.Utils;

/**
 * A Bloom filter: it tells for sure that a key was never added. Each key has three bits of one
 * word.
 */
public final class KeyFilter {
  private static final int LEAST_WORDS = 1 << 12;
  private static final int MOST_WORDS = 1 << 19;

  /** With so many, one look-up in forty is answered wrongly. */
  private static final int MOST_KEYS_IN_A_WORD = 6;

  private final long[] words;
  private long added;

  /** Makes one with room for several times so many keys, in at most 4 MB. */
  public KeyFilter(long expected) {
    words =
        new long
            [(int) Long.highestOneBit(Math.max(LEAST_WORDS, Math.min(MOST_WORDS, 2 * expected)))];
  }

  public void add(byte[] key) {
    long hash = hashOf(key);
    words[wordOf(hash)] |= bitsOf(hash);
    added++;
  }

  public boolean mightHave(byte[] key) {
    long hash = hashOf(key);
    return (~words[wordOf(hash)] & bitsOf(hash)) == 0;
  }

  public long added() {
    return added;
  }

  /** Whether a larger one would do much better. */
  public boolean isCrowded() {
    return words.length < MOST_WORDS && added > (long) MOST_KEYS_IN_A_WORD * words.length;
  }

  private static long hashOf(byte[] key) {
    return Utils.murmur2(key) * 0x9E3779B97F4A7C15L;
  }

  private int wordOf(long hash) {
    return (int) (hash >>> 26) & (words.length - 1);
  }

  private static long bitsOf(long hash) {
    return (1L << (hash >>> 58)) | (1L << ((hash >>> 52) & 63)) | (1L << ((hash >>> 46) & 63));
  }
}
