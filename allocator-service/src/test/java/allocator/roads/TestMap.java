package allocator.roads;

import allocator.round.Place;
import com.google.protobuf.ByteString;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.openstreetmap.osmosis.osmbinary.Osmformat;

/**
 * A made-up town as a PBF file. Every street allows 40 km/h.
 *
 * <pre>
 * 45.02   A-----B==bridge==C
 *         |     |    ~     |
 *         v     |  river   |        G--H, a road that joins no other
 *  one-way|     |    ~     |
 * 45.00   D-----E    ~     F
 *       6.996  7.0       7.004
 * </pre>
 */
public final class TestMap {
  public static final Place A = new Place(45.02, 6.996);
  public static final Place D = new Place(45.0, 6.996);
  public static final Place WEST_BANK = new Place(45.0, 7.0);
  public static final Place EAST_BANK = new Place(45.0, 7.004);
  public static final Place ISLAND = new Place(45.01, 7.04);

  private static final Map<Character, Place> NODES =
      Map.of(
          'A',
          A,
          'B',
          new Place(45.02, 7.0),
          'C',
          new Place(45.02, 7.004),
          'D',
          D,
          'E',
          WEST_BANK,
          'F',
          EAST_BANK,
          'G',
          ISLAND,
          'H',
          new Place(45.01, 7.041),
          'R',
          new Place(44.99, 7.002),
          'S',
          new Place(45.03, 7.002));

  private final List<String> strings = new ArrayList<>(List.of(""));
  private final Osmformat.PrimitiveGroup.Builder ways = Osmformat.PrimitiveGroup.newBuilder();

  private final long sign;

  private TestMap(int sign) {
    this.sign = sign;
  }

  /** Writes the town, with its streets of this kind. */
  public static Path write(Path file, String highway) throws IOException {
    return write(file, highway, 1, false);
  }

  /** The same, with every id times this sign, and perhaps with the ways before their nodes. */
  static Path write(Path file, String highway, int sign, boolean waysFirst) throws IOException {
    TestMap map = new TestMap(sign);
    for (String street : List.of("AB", "BE", "DE", "CF", "GH")) {
      map.way(street, "highway", highway, "maxspeed", "40");
    }
    map.way("BC", "highway", highway, "maxspeed", "40", "bridge", "yes");
    map.way("AD", "highway", highway, "maxspeed", "40", "oneway", "yes");
    map.way("RS", "waterway", "river");
    Osmformat.PrimitiveGroup.Builder nodes = Osmformat.PrimitiveGroup.newBuilder();
    new TreeMap<>(NODES)
        .forEach(
            (name, place) ->
                nodes.addNodes(
                    Osmformat.Node.newBuilder()
                        .setId(map.sign * name)
                        .setLat(Math.round(place.lat() * 1e7))
                        .setLon(Math.round(place.lon() * 1e7))));
    try (DataOutputStream out = new DataOutputStream(Files.newOutputStream(file))) {
      PbfFile.write(
          out,
          "OSMHeader",
          Osmformat.HeaderBlock.newBuilder()
              .addRequiredFeatures("OsmSchema-V0.6")
              .build()
              .toByteArray());
      PbfFile.write(
          out,
          "OSMData",
          Osmformat.PrimitiveBlock.newBuilder()
              .setStringtable(
                  Osmformat.StringTable.newBuilder()
                      .addAllS(map.strings.stream().map(ByteString::copyFromUtf8).toList()))
              .addPrimitivegroup(waysFirst ? map.ways : nodes)
              .addPrimitivegroup(waysFirst ? nodes : map.ways)
              .build()
              .toByteArray());
    }
    return file;
  }

  public static Path write(Path file) throws IOException {
    return write(file, "residential");
  }

  private void way(String nodes, String... tags) {
    Osmformat.Way.Builder way =
        Osmformat.Way.newBuilder()
            .setId(sign * (ways.getWaysCount() + 1))
            .addRefs(sign * nodes.charAt(0))
            .addRefs(sign * (nodes.charAt(1) - nodes.charAt(0)));
    for (int i = 0; i < tags.length; i += 2) {
      way.addKeys(strings.size()).addVals(strings.size() + 1);
      strings.addAll(List.of(tags[i], tags[i + 1]));
    }
    ways.addWays(way);
  }
}
