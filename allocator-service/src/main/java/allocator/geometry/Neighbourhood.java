package allocator.geometry;

import allocator.round.Place;
import allocator.round.Sphere;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * Finds the things near a place. They lie in cubes of space, where neither the poles nor the date
 * line are special.
 */
final class Neighbourhood<T> {
  private record Entry<T>(Place place, T thing) {}

  private final Map<Long, List<Entry<T>>> cubes = new HashMap<>();
  private final double side;

  /** Takes the longest distance that it will be asked about. */
  Neighbourhood(double mostMeters) {
    side = 2 * Sphere.longestChord(mostMeters);
  }

  void add(Place place, T thing) {
    long cube = key(index(place, 0, 0), index(place, 1, 0), index(place, 2, 0));
    cubes.computeIfAbsent(cube, key -> new ArrayList<>()).add(new Entry<>(place, thing));
  }

  /** Whether a thing closer than that passes the test. */
  boolean has(Place place, double meters, Predicate<T> test) {
    double chord = Sphere.longestChord(meters);
    for (long x = index(place, 0, -chord); x <= index(place, 0, chord); x++) {
      for (long y = index(place, 1, -chord); y <= index(place, 1, chord); y++) {
        for (long z = index(place, 2, -chord); z <= index(place, 2, chord); z++) {
          for (Entry<T> entry : cubes.getOrDefault(key(x, y, z), List.of())) {
            if (Sphere.chordSquared(place, entry.place) < chord * chord && test.test(entry.thing)) {
              return true;
            }
          }
        }
      }
    }
    return false;
  }

  /** Two cubes may share a key, which costs only a few more distances. */
  private static long key(long x, long y, long z) {
    return x * 0x9e3779b97f4a7c15L + y * 0xc2b2ae3d27d4eb4fL + z;
  }

  private long index(Place place, int axis, double offset) {
    return (long) Math.floor((Sphere.coordinate(place, axis) + offset) / side);
  }
}
