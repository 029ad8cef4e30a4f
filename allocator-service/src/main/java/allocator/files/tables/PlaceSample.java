package allocator.files.tables;

import allocator.round.Place;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.apache.commons.codec.digest.MurmurHash3;

/** A fair sample of a table's places, which the order of its rows does not change. */
final class PlaceSample {
  private static final int MOST = 4_096;

  private final NavigableMap<Long, Place> byHash = new TreeMap<>();

  void add(Place place, long time) {
    byte[] key =
        ByteBuffer.allocate(24).putDouble(place.lat()).putDouble(place.lon()).putLong(time).array();
    long hash = MurmurHash3.hash128x64(key)[0];
    if (byHash.size() < MOST || hash < byHash.lastKey()) {
      byHash.put(hash, place);
      if (byHash.size() > MOST) {
        byHash.pollLastEntry();
      }
    }
  }

  boolean isEmpty() {
    return byHash.isEmpty();
  }

  Place median() {
    return new Place(middle(Place::lat), middle(Place::lon));
  }

  /** Returns so many of its places, each in the middle of an equal share of them all. */
  List<Place> spread(int count) {
    List<Place> spread = new ArrayList<>();
    split(List.copyOf(byHash.values()), count, spread);
    return spread;
  }

  private double middle(ToDoubleFunction<Place> axis) {
    return byHash.values().stream().mapToDouble(axis).sorted().toArray()[byHash.size() / 2];
  }

  private static void split(List<Place> places, int count, List<Place> spread) {
    double northward = extent(places, Place::lat);
    double eastward =
        extent(places, Place::lon) * StrictMath.cos(StrictMath.toRadians(places.get(0).lat()));
    List<Place> sorted =
        places.stream()
            .sorted(Comparator.comparingDouble(northward > eastward ? Place::lat : Place::lon))
            .toList();
    if (count == 1 || sorted.size() == 1) {
      spread.addAll(Collections.nCopies(count, sorted.get(sorted.size() / 2)));
      return;
    }
    int cut = Math.max(1, sorted.size() * (count / 2) / count);
    split(sorted.subList(0, cut), count / 2, spread);
    split(sorted.subList(cut, sorted.size()), count - count / 2, spread);
  }

  private static double extent(List<Place> places, ToDoubleFunction<Place> axis) {
    DoubleSummaryStatistics range = places.stream().mapToDouble(axis).summaryStatistics();
    return range.getMax() - range.getMin();
  }
}
