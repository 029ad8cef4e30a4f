package allocator.roads;

import com.graphhopper.reader.ReaderWay;
import com.graphhopper.routing.ev.BooleanEncodedValue;
import com.graphhopper.routing.ev.DefaultImportRegistry;
import com.graphhopper.routing.ev.EdgeIntAccess;
import com.graphhopper.routing.ev.ImportRegistry;
import com.graphhopper.routing.ev.ImportUnit;
import com.graphhopper.routing.ev.SimpleBooleanEncodedValue;
import com.graphhopper.routing.util.parsers.TagParser;
import com.graphhopper.storage.IntsRef;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Marks the roads and gates that are only for reaching a place behind them.
 *
 * @param mark where the answer is stored
 * @param keys the tags that say who may pass, the most specific first
 */
record AccessOnly(BooleanEncodedValue mark, List<String> keys) implements TagParser {
  static final String KEY = "access_only";

  private static final Set<String> VALUES = Set.of("private", "permit", "destination", "customers");

  /** Returns GraphHopper's own values, and this one. */
  static ImportRegistry registry(List<String> keys) {
    ImportRegistry usual = new DefaultImportRegistry();
    return name ->
        name.equals(KEY)
            ? ImportUnit.create(
                KEY,
                options -> new SimpleBooleanEncodedValue(KEY),
                (values, options) -> new AccessOnly(values.getBooleanEncodedValue(KEY), keys))
            : usual.createImportUnit(name);
  }

  @Override
  public void handleWayTags(int edge, EdgeIntAccess access, ReaderWay way, IntsRef relations) {
    // GraphHopper makes a gate into a stretch of no length.
    List<Map<String, Object>> nodes = way.getTag("node_tags", List.of());
    boolean isGate = way.hasTag("gh:barrier_edge") && !nodes.isEmpty();
    mark.setBool(false, edge, access, limits(way.getTags()) || (isGate && limits(nodes.get(0))));
  }

  private boolean limits(Map<String, Object> tags) {
    for (String key : keys) {
      if (tags.get(key) instanceof String value) {
        return Arrays.stream(value.split(";", -1)).map(String::strip).anyMatch(VALUES::contains);
      }
    }
    return false;
  }
}
