package allocator.dispatch.state;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A {@link View} whose items have keys. */
public final class Index<K, V> extends View<V> {
  final Map<K, V> map;

  Index(Map<K, V> map) {
    super(map.values());
    this.map = map;
  }

  public @Nullable V get(K key) {
    return map.get(key);
  }
}
