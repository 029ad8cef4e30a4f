package allocator.cli;

import allocator.cli.console.Terminal;
import allocator.cli.options.FileOptions;
import allocator.cli.options.RoadOptions;
import allocator.dispatch.event.ZoneInput;
import allocator.files.columns.Header;
import allocator.files.columns.ReadOptions;
import allocator.files.text.InputFile;
import allocator.geometry.Spacing;
import allocator.roads.Bounds;
import allocator.sites.Sites;
import allocator.wire.avro.Inputs;
import allocator.wire.json.FlatJson;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "sites",
    header = "Write the events of sites that cover a GeoJSON file, as JSON Lines.",
    description =
        "Sites cover its polygons, lie along its lines and stand on its points; with --roads they"
            + " lie on streets. A feature's properties are the fields of its sites, and here --set"
            + " gives a field only to the features that lack it. --set zone and --set time hold for"
            + " all, and --set taskId starts every id. The time is now by default.",
    footer = {
      "",
      "Example:",
      "  allocator sites examples/campaign/area.geojson --spacing 250m \\",
      "    --set repeatSeconds=2h --set durationSeconds=5m | allocator publish -"
    })
final class SitesCommand implements Runnable {
  private static final int MOST_SITES = 100_000;

  @ParentCommand Main main;

  @Parameters(
      paramLabel = "FILE",
      description = "GeoJSON in degrees, gzipped or not; - for standard input.")
  String name = "";

  @Option(
      names = "--spacing",
      paramLabel = "LENGTH",
      description = "The distance between the sites of polygons and lines, such as 250m or 1.5km.")
  @Nullable String spacing;

  @Mixin RoadOptions roads;
  @Mixin FileOptions files;

  @Override
  public void run() {
    Terminal terminal = main.terminal;
    ReadOptions options = files.readOptions(terminal);
    Spacing apart = spacing == null ? null : Spacing.parse("--spacing", spacing);
    roads.cacheForUser(terminal);
    List<ZoneInput> events;
    try (InputFile file = InputFile.of(name, terminal.in())) {
      Sites sites = new Sites(file, apart, options, System.currentTimeMillis());
      events = sites.events(roads.open(), MOST_SITES);
    }
    events.forEach(event -> terminal.line(FlatJson.line(Inputs.toEnvelope(event))));
    terminal.out().flush();
    terminal.note(summary(events));
    files.reportSkipped(terminal);
  }

  /** It says where they lie, since most swapped coordinates are valid ones. */
  private static String summary(List<ZoneInput> events) {
    List<String> zones = events.stream().map(ZoneInput::zone).distinct().toList();
    return String.format(
        "Made %s %s in the %s %s, at %s.",
        events.size(),
        events.size() == 1 ? "site" : "sites",
        zones.size() == 1 ? "zone" : "zones",
        Header.list(zones, 5),
        Bounds.of(
            events.stream().map(event -> Objects.requireNonNull(event.input().place())).toList()));
  }
}
