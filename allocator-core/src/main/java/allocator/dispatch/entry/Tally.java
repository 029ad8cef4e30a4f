package allocator.dispatch.entry;

/**
 * What one group of samples says of real over stated time, in logarithms. Old samples fade.
 *
 * @param count how many samples it has had
 * @param weight how many they count for now
 * @param mean for a zone, their mean; for a narrower group, how far that lies above the wider
 *     groups'
 * @param variance for a zone, that of its forecasts' errors; for a narrower group, its own as a
 *     multiple of that
 * @param drift how far the last few samples lay above their forecasts, in deviations
 */
public record Tally(long count, double weight, double mean, double variance, double drift) {
  /** That of a narrower group with no sample. */
  public static final Tally NONE = new Tally(0, 0, 0, 1, 0);
}
