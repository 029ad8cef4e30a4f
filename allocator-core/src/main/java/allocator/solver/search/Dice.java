package allocator.solver.search;

/** SplitMix64. It is ours so that a seed means the same under every JDK, which replay relies on. */
public final class Dice {
  private long state;

  public Dice(long seed) {
    state = seed;
  }

  public long bits() {
    state += 0x9E3779B97F4A7C15L;
    long z = (state ^ state >>> 30) * 0xBF58476D1CE4E5B9L;
    z = (z ^ z >>> 27) * 0x94D049BB133111EBL;
    return z ^ z >>> 31;
  }

  /** Returns a whole number from 0 to {@code bound - 1}. */
  public int below(int bound) {
    return (int) (((bits() >>> 32) * bound) >>> 32);
  }

  /** Returns a number in [0, 1). */
  public double unit() {
    return (double) (bits() >>> 11) * 0x1p-53;
  }

  public boolean chance(double probability) {
    return unit() < probability;
  }

  public void shuffle(int[] values, int count) {
    for (int i = count - 1; i > 0; i--) {
      int other = below(i + 1);
      int value = values[i];
      values[i] = values[other];
      values[other] = value;
    }
  }
}
