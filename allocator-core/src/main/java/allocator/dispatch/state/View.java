package allocator.dispatch.state;

import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;

/** Items that anyone may read, and only this package may change. */
public sealed class View<V> implements Iterable<V> permits Index {
  final Collection<V> items;
  private final Collection<V> readOnly;

  View(Collection<V> items) {
    this.items = items;
    readOnly = Collections.unmodifiableCollection(items);
  }

  /** Adds the item to a set, or takes it out. */
  boolean keep(V item, boolean wanted) {
    return wanted ? items.add(item) : items.remove(item);
  }

  public int size() {
    return items.size();
  }

  public boolean isEmpty() {
    return items.isEmpty();
  }

  /** It must have one. */
  public V first() {
    return items.iterator().next();
  }

  public Stream<V> stream() {
    return items.stream();
  }

  /** Returns a copy, to walk while the state changes. */
  public List<V> toList() {
    return List.copyOf(items);
  }

  @Override
  public Iterator<V> iterator() {
    return readOnly.iterator();
  }
}
