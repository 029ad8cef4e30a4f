package allocator.schedule;

import static java.util.Comparator.comparingDouble;
import static java.util.Comparator.comparingInt;

import allocator.round.Place;
import allocator.round.Sphere;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * A spatial index: items in an order that puts neighbours together, cut into blocks of 64, each
 * with a bounding box on the unit sphere. A block is one word of a bit set over the items, so a
 * search skips what is far away and what is taken at the same stroke.
 */
public final class SpatialBlocks<T> {
  public static final int SIZE = 64;

  public final List<T> items;
  private final Function<T, @Nullable Place> placeOf;
  // For each block: three minima, three maxima, and the longest reach of its items.
  private final double[] boxes;

  /**
   * Orders {@code sorted}, keeping its order within a block and among items with no place.
   *
   * @param placeOf null for an item that is near everything
   */
  public SpatialBlocks(
      List<T> sorted, Function<T, @Nullable Place> placeOf, ToDoubleFunction<T> reachMeters) {
    this.placeOf = placeOf;
    items = sorted.size() <= 2 * SIZE ? sorted : arrange(sorted);
    boxes = new double[7 * count()];
    for (int block = 0; block < count(); block++) {
      int at = 7 * block;
      Arrays.fill(boxes, at, at + 3, 2);
      Arrays.fill(boxes, at + 3, at + 6, -2);
      for (int i = block * SIZE; i < end(block); i++) {
        Place place = placeOf.apply(items.get(i));
        if (place == null) {
          boxes[at + 6] = Double.POSITIVE_INFINITY;
          break;
        }
        for (int axis = 0; axis < 3; axis++) {
          boxes[at + axis] = Math.min(boxes[at + axis], Sphere.coordinate(place, axis));
          boxes[at + 3 + axis] = Math.max(boxes[at + 3 + axis], Sphere.coordinate(place, axis));
        }
        boxes[at + 6] = Math.max(boxes[at + 6], reachMeters.applyAsDouble(items.get(i)));
      }
    }
  }

  public int count() {
    return (items.size() + SIZE - 1) / SIZE;
  }

  public int end(int block) {
    return Math.min(items.size(), (block + 1) * SIZE);
  }

  /**
   * False only if no item of the block is within its own reach plus {@code meters} of the place.
   */
  public boolean isNear(int block, @Nullable Place place, double meters) {
    double reach = Sphere.longestChord(boxes[7 * block + 6] + meters);
    return place == null || reach > 2 || chordSquared(block, place) <= reach * reach;
  }

  /** Returns the squared chord from the place to the block's box, if all its items have a place. */
  public double chordSquared(int block, Place place) {
    int at = 7 * block;
    double dx = outside(Sphere.coordinate(place, 0), at);
    double dy = outside(Sphere.coordinate(place, 1), at + 1);
    double dz = outside(Sphere.coordinate(place, 2), at + 2);
    return dx * dx + dy * dy + dz * dz;
  }

  private double outside(double value, int at) {
    return value < boxes[at]
        ? boxes[at] - value
        : value > boxes[at + 3] ? value - boxes[at + 3] : 0;
  }

  private List<T> arrange(List<T> sorted) {
    List<Located> located = new ArrayList<>();
    List<T> anywhere = new ArrayList<>();
    for (int i = 0; i < sorted.size(); i++) {
      Place place = placeOf.apply(sorted.get(i));
      if (place == null) {
        anywhere.add(sorted.get(i));
      } else {
        located.add(new Located(i, place));
      }
    }
    split(located);
    List<T> arranged = new ArrayList<>(sorted.size());
    located.forEach(item -> arranged.add(sorted.get(item.rank)));
    arranged.addAll(anywhere);
    return arranged;
  }

  /** Halves the items along their widest axis until each part is one block. */
  private static void split(List<Located> part) {
    if (part.size() <= SIZE) {
      part.sort(comparingInt(Located::rank));
      return;
    }
    int widest = 0;
    double width = -1;
    for (int axis = 0; axis < 3; axis++) {
      double low = 2;
      double high = -2;
      for (Located item : part) {
        low = Math.min(low, Sphere.coordinate(item.place, axis));
        high = Math.max(high, Sphere.coordinate(item.place, axis));
      }
      if (high - low > width) {
        width = high - low;
        widest = axis;
      }
    }
    int axis = widest;
    part.sort(comparingDouble(item -> Sphere.coordinate(item.place, axis)));
    int half = (part.size() / SIZE + 1) / 2 * SIZE;
    split(part.subList(0, half));
    split(part.subList(half, part.size()));
  }

  private record Located(int rank, Place place) {}
}
