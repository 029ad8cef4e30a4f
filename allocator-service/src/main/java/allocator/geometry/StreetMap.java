package allocator.geometry;

import allocator.round.Place;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The streets on which a worker can stop. */
public interface StreetMap {
  /** Returns the nearest place on one, or null if none is within a walk. */
  @Nullable Place nearest(Place place);

  /** Returns the lines of those in a box, always in the same order. */
  List<List<Place>> within(double south, double west, double north, double east);
}
