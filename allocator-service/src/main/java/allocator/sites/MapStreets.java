package allocator.sites;

import allocator.files.columns.ReadOptions;
import allocator.files.text.BadInputException;
import allocator.geometry.StreetMap;
import allocator.roads.Bounds;
import allocator.roads.RoadMap;
import allocator.round.Place;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A map's streets for a covering. It remembers the places that were too far from any. */
final class MapStreets implements StreetMap {
  private static final int MOST_MISSES = 10_000;

  private final RoadMap map;
  private final List<Place> misses = new ArrayList<>();

  MapStreets(RoadMap map) {
    this.map = map;
  }

  @Override
  public @Nullable Place nearest(Place place) {
    Place nearest = map.onStreet(place);
    if (nearest == null && misses.size() < MOST_MISSES) {
      misses.add(place);
    }
    return nearest;
  }

  @Override
  public List<List<Place>> within(double south, double west, double north, double east) {
    return map.stoppingStreets(new Bounds(south, west, north, east));
  }

  /** Warns of what was off the map, or throws if that was everything. */
  void reportMisses(String file, boolean everything, ReadOptions options) {
    if (misses.isEmpty()) {
      return;
    }
    String problem =
        String.format(
            "what lies at %s %s, and gets no site. The map covers %s; %s",
            Bounds.of(misses),
            RoadMap.offRoad(map.vehicle().toString()),
            map.streets().bounds,
            map.streets()
                    .bounds
                    .contains(/* lat= */ misses.get(0).lon(), /* lon= */ misses.get(0).lat())
                ? "the coordinates look swapped, so put the longitude first"
                : "check the map and --vehicle");
    if (everything) {
      throw new BadInputException(file, problem);
    }
    options.warn(file + ": " + problem);
  }
}
