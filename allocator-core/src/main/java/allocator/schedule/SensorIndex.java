package allocator.schedule;

import allocator.round.Worker;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Which workers have each sensor, as a word of bits for each block of {@link SpatialBlocks}. */
public final class SensorIndex {
  private final Map<String, long[]> holders = new HashMap<>();
  private final long[] everyone;
  private final long[] noOne;

  /** Takes the workers in the order of their blocks. */
  public SensorIndex(List<Worker> workers) {
    int words = (workers.size() + SpatialBlocks.SIZE - 1) / SpatialBlocks.SIZE;
    everyone = new long[words];
    noOne = new long[words];
    for (int w = 0; w < workers.size(); w++) {
      everyone[w / SpatialBlocks.SIZE] |= 1L << w;
      for (String sensor : workers.get(w).sensors()) {
        holders.computeIfAbsent(sensor, name -> new long[words])[w / SpatialBlocks.SIZE] |= 1L << w;
      }
    }
  }

  /** Returns the workers that have all of these. Do not change it. */
  public long[] having(Set<String> sensors) {
    long[] all = null;
    for (String sensor : sensors) {
      long[] some = holders.get(sensor);
      if (some == null) {
        return noOne;
      } else if (all == null) {
        all = sensors.size() == 1 ? some : some.clone();
      } else {
        for (int word = 0; word < all.length; word++) {
          all[word] &= some[word];
        }
      }
    }
    return all == null ? everyone : all;
  }
}
