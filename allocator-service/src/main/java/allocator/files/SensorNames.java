package allocator.files;

import static allocator.files.text.BadInputException.quote;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;

/** The sensors that an input's tasks need, and those that its workers have. */
public final class SensorNames {
  private static final int MOST = 10_000;

  private final Set<String> needed = new TreeSet<>();
  private final Set<String> had = new TreeSet<>();

  void need(Set<String> names) {
    if (needed.size() < MOST) {
      needed.addAll(names);
    }
  }

  void have(Set<String> names) {
    if (had.size() < MOST) {
      had.addAll(names);
    }
  }

  public Set<String> needed() {
    return needed;
  }

  /** Warns if a task needs a sensor that a worker spells nearly, but not quite, the same. */
  public void warnOfCase(Consumer<String> warnings) {
    Map<String, List<String>> spellings =
        had.stream().collect(Collectors.groupingBy(SensorNames::gist));
    for (String name : needed) {
      for (String other : spellings.getOrDefault(gist(name), List.of())) {
        if (!other.equals(name)) {
          String how =
              name.equalsIgnoreCase(other)
                  ? "differ only in case, and count as two; --fold-case makes them one"
                  : "look alike, but count as two; spell them the same if they are one";
          warnings.accept("the sensors " + quote(name) + " and " + quote(other) + " " + how);
          return;
        }
      }
    }
  }

  private static String gist(String name) {
    return StringUtils.stripEnd(Normalizer.normalize(name, Normalizer.Form.NFKC), ".:!")
        .toLowerCase(Locale.ROOT);
  }
}
