package allocator.round;

import java.util.AbstractSet;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.Set;

/** An unchangeable set of checked sensor names, which is quick to compare with another. */
final class Sensors extends AbstractSet<String> {
  private static final Sensors NONE = new Sensors(new String[0]);

  private final String[] sorted;

  /** A bit for each name. Names may share one, so only a missing bit proves anything. */
  final long bits;

  private Sensors(String[] sorted) {
    this.sorted = sorted;
    long all = 0;
    for (String name : sorted) {
      all |= 1L << ((name.hashCode() * 0x9E3779B9) >>> 26);
    }
    bits = all;
  }

  /** Returns the same names, or throws {@link InvalidValueException}. */
  static Sensors of(Set<String> names) {
    if (names instanceof Sensors checked) {
      return checked;
    }
    if (names.size() > Limits.MAX_SENSORS) {
      throw new InvalidValueException(
          "sensors", "a list of " + names.size(), "at most " + Limits.MAX_SENSORS + " sensors");
    }
    String[] sorted = names.toArray(String[]::new);
    for (String name : sorted) {
      Limits.id("sensors", name);
    }
    Arrays.sort(sorted);
    return sorted.length == 0 ? NONE : new Sensors(sorted);
  }

  @Override
  public boolean containsAll(Collection<?> others) {
    if (!(others instanceof Sensors needed)) {
      return super.containsAll(others);
    }
    if ((needed.bits & ~bits) != 0) {
      return false;
    }
    int found = 0;
    for (int i = 0; i < sorted.length && found < needed.sorted.length; i++) {
      found += sorted[i].equals(needed.sorted[found]) ? 1 : 0;
    }
    return found == needed.sorted.length;
  }

  @Override
  public Iterator<String> iterator() {
    return Arrays.asList(sorted).iterator();
  }

  @Override
  public int size() {
    return sorted.length;
  }
}
