package allocator.cli.options;

import allocator.cli.console.Terminal;
import allocator.dispatch.settings.Roads;
import allocator.roads.MapCache;
import allocator.roads.RoadMap;
import allocator.roads.Vehicle;
import java.nio.file.Path;
import org.apache.commons.lang3.EnumUtils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose a map. */
public final class RoadOptions {
  @Option(
      names = "--roads",
      paramLabel = "FILE",
      description =
          "Use the roads of this OpenStreetMap file (.osm.pbf, or the XML of .osm, .osm.gz or"
              + " .osm.bz2). Turn bans, traffic and ferries' timetables are not known. Where there"
              + " is a --mode, it implies routes.")
  @Nullable Path file;

  @Option(
      names = "--vehicle",
      paramLabel = "KIND",
      description = "With --roads: car (default), bike or foot.")
  @Nullable Vehicle vehicle;

  private @Nullable MapCache cache;
  private @Nullable RoadMap opened;

  /** Until it has a cache it opens no map, so that the other options can be checked first. */
  public void cacheIn(Path folder, Terminal terminal) {
    cache = file == null ? null : new MapCache(folder, terminal::note);
    if (file == null && vehicle != null) {
      terminal.warn("--vehicle does nothing without --roads");
    }
  }

  public void cacheForUser(Terminal terminal) {
    cacheIn(MapCache.ofUser(terminal.environment()), terminal);
  }

  /** Returns the map that has been used, if any. */
  public @Nullable RoadMap opened() {
    return opened;
  }

  /** Opens the map, if one is given. */
  public @Nullable RoadMap open() {
    return open(null);
  }

  /** Opens the map, if one is given. The vehicle's default is that of the roads on record. */
  @Nullable RoadMap open(@Nullable Roads recorded) {
    Vehicle wanted =
        vehicle != null
            ? vehicle
            : EnumUtils.getEnumIgnoreCase(
                Vehicle.class, recorded == null ? null : recorded.vehicle(), Vehicle.CAR);
    if (file != null && cache != null && (opened == null || opened.vehicle() != wanted)) {
      opened = cache.open(file, wanted);
    }
    return opened;
  }
}
