package allocator.roads;

import allocator.round.Place;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Warns, once, if most places are off the map. Thread-safe. */
public final class Coverage {
  /** A stream is judged when it has named this many places, and again at each doubling. */
  private static final int FIRST = 4;

  private static final int MOST = 1_024;

  private final RoadMap map;
  private final Consumer<String> warnings;
  private final List<Place> seen = new ArrayList<>();
  private volatile boolean done;

  public Coverage(RoadMap map, Consumer<String> warnings) {
    this.map = map;
    this.warnings = warnings;
  }

  /** Takes the next place of a stream. */
  public void add(@Nullable Place place) {
    if (place != null && !done) {
      synchronized (seen) {
        seen.add(place);
        if (!done && seen.size() >= FIRST && Integer.bitCount(seen.size()) == 1) {
          done = check(seen) || seen.size() >= MOST;
        }
      }
    }
  }

  /** Returns whether it warned. */
  public boolean check(List<Place> places) {
    List<Place> off = places.stream().limit(MOST).filter(place -> !map.reaches(place)).toList();
    int tried = Math.min(MOST, places.size());
    if (2 * off.size() <= tried) {
      return false;
    }
    Bounds bounds = map.streets().bounds;
    long insideIfSwapped =
        off.stream()
            .filter(place -> bounds.contains(/* lat= */ place.lon(), /* lon= */ place.lat()))
            .count();
    String advice =
        2 * insideIfSwapped > off.size()
            ? "lat and lon look swapped"
            : "check the map, and that lat and lon are not swapped";
    warnings.accept(
        String.format(
            "%s of %s places are off the map. They lie at %s, and the map covers %s; %s",
            off.size(), tried, Bounds.of(off), bounds, advice));
    return true;
  }
}
