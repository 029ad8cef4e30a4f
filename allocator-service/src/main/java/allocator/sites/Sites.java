package allocator.sites;

import allocator.dispatch.event.ZoneInput;
import allocator.files.columns.ReadOptions;
import allocator.files.text.BadInputException;
import allocator.files.text.InputFile;
import allocator.geometry.Covering;
import allocator.geometry.Spacing;
import allocator.roads.RoadMap;
import allocator.round.InvalidValueException;
import allocator.round.Place;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The features of a GeoJSON file, checked, from which the events of their sites can be made. */
public final class Sites {
  private final String name;
  private final ReadOptions options;
  private final List<Source> sources;
  private final Spacing spacing;

  /** Reads the file. A site with no time gets {@code now}. Points alone need no spacing. */
  public Sites(InputFile file, @Nullable Spacing spacing, ReadOptions options, long now) {
    this.options = options;
    name = file.name();
    sources = new SourceReader(options, now).read(file);
    for (Source source : sources) {
      if (spacing == null && source.shape().hasExtent()) {
        throw new BadInputException(
            source.origin(),
            "a polygon or a line needs the distance between its sites; give --spacing, such as"
                + " --spacing 250m");
      }
    }
    this.spacing = spacing == null ? new Spacing(1) : spacing;
  }

  /**
   * Returns one event for each site, in the order of the features. Throws if they are over {@code
   * most}.
   */
  public List<ZoneInput> events(@Nullable RoadMap map, int most) {
    MapStreets streets = map == null ? null : new MapStreets(map);
    List<List<Place>> places = cover(streets, most);
    if (streets != null) {
      streets.reportMisses(name, places.stream().allMatch(List::isEmpty), options);
    }
    SiteIds ids = new SiteIds(sources.stream().map(Source::label).toList());
    List<ZoneInput> events = new ArrayList<>();
    for (int i = 0; i < sources.size(); i++) {
      Source source = sources.get(i);
      for (Place place : places.get(i)) {
        events.add(source.site(ids.next(source.label(), place), place));
      }
    }
    sources.stream()
        .filter(source -> source.model().spec().repeat() == null)
        .findFirst()
        .ifPresent(
            source ->
                options.warn(
                    source.origin()
                        + ": it has no repeatSeconds, so it and its like are visited only once;"
                        + " give a period as with --set repeatSeconds=2h"));
    return events;
  }

  private List<List<Place>> cover(@Nullable MapStreets streets, int most) {
    try {
      return Covering.of(
          sources.stream().map(Source::shape).toList(),
          spacing,
          streets,
          (one, other) -> one.equals(other) || sources.get(one).standsInFor(sources.get(other)),
          most);
    } catch (InvalidValueException e) {
      throw new BadInputException(name, e);
    }
  }
}
