package allocator.dispatch.routes;

import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;

/** Keeps the few items with the least keys. */
final class Best<T> {
  private record Keyed<T>(double key, T item) {}

  private final int most;
  private final NavigableSet<Keyed<T>> kept;
  private double limit = Double.POSITIVE_INFINITY;

  /** The order settles equal keys, and must tell all items apart. */
  Best(int most, Comparator<T> order) {
    this.most = most;
    kept =
        new TreeSet<>(
            Comparator.<Keyed<T>>comparingDouble(Keyed::key).thenComparing(Keyed::item, order));
  }

  /** False if no item with this key, or a greater one, would be kept. */
  boolean mightTake(double key) {
    return key <= limit;
  }

  void offer(double key, T item) {
    if (mightTake(key)) {
      kept.add(new Keyed<>(key, item));
      if (kept.size() > most) {
        kept.pollLast();
      }
      limit = kept.size() < most ? limit : kept.last().key;
    }
  }

  List<T> toList() {
    return kept.stream().map(Keyed::item).toList();
  }
}
