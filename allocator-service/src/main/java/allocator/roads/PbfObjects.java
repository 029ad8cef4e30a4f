package allocator.roads;

import java.util.ArrayList;
import java.util.List;
import org.openstreetmap.osmosis.osmbinary.Osmformat.Node;
import org.openstreetmap.osmosis.osmbinary.Osmformat.PrimitiveBlock;
import org.openstreetmap.osmosis.osmbinary.Osmformat.PrimitiveGroup;
import org.openstreetmap.osmosis.osmbinary.Osmformat.Relation;
import org.openstreetmap.osmosis.osmbinary.Osmformat.Way;

/** Judges and mends the order and the ids of the objects in a PBF file's blocks. */
final class PbfObjects {
  /** In the order that GraphHopper needs. */
  enum Kind {
    NODE,
    WAY,
    RELATION
  }

  private Kind last = Kind.NODE;
  private boolean tidy = true;

  /** Takes the file's next block. */
  void see(PrimitiveBlock block) {
    for (PrimitiveGroup group : block.getPrimitivegroupList()) {
      tidy = tidy && kindOf(group).compareTo(last) >= 0 && !hasNegativeId(group);
      last = kindOf(group);
    }
  }

  boolean areTidy() {
    return tidy;
  }

  /** Returns the block's objects of one kind, with no negative id. */
  static PrimitiveBlock only(Kind kind, PrimitiveBlock block) {
    return block.toBuilder()
        .clearPrimitivegroup()
        .addAllPrimitivegroup(
            block.getPrimitivegroupList().stream()
                .filter(group -> kindOf(group) == kind)
                .map(PbfObjects::renumbered)
                .toList())
        .build();
  }

  /** The format allows one kind in a group. */
  private static Kind kindOf(PrimitiveGroup group) {
    if (group.getWaysCount() > 0) {
      return Kind.WAY;
    }
    return group.getRelationsCount() > 0 ? Kind.RELATION : Kind.NODE;
  }

  private static boolean hasNegativeId(PrimitiveGroup group) {
    List<Long> dense = group.getDense().getIdList();
    return !positiveSteps(dense).equals(dense)
        || group.getNodesList().stream().anyMatch(node -> node.getId() < 0)
        || group.getWaysList().stream().anyMatch(way -> way.getId() < 0)
        || group.getRelationsList().stream().anyMatch(relation -> relation.getId() < 0);
  }

  private static PrimitiveGroup renumbered(PrimitiveGroup group) {
    PrimitiveGroup.Builder made = group.toBuilder();
    if (group.hasDense()) {
      made.getDenseBuilder().clearId().addAllId(positiveSteps(group.getDense().getIdList()));
    }
    for (Node.Builder node : made.getNodesBuilderList()) {
      node.setId(MapFile.positive(node.getId()));
    }
    for (Way.Builder way : made.getWaysBuilderList()) {
      List<Long> nodes = positiveSteps(way.getRefsList());
      way.setId(MapFile.positive(way.getId())).clearRefs().addAllRefs(nodes);
    }
    for (Relation.Builder relation : made.getRelationsBuilderList()) {
      List<Long> members = positiveSteps(relation.getMemidsList());
      relation.setId(MapFile.positive(relation.getId())).clearMemids().addAllMemids(members);
    }
    return made.build();
  }

  /** A list of ids is stored as the step from each to the next. */
  private static List<Long> positiveSteps(List<Long> steps) {
    List<Long> made = new ArrayList<>(steps.size());
    long id = 0;
    for (long step : steps) {
      made.add(MapFile.positive(id + step) - MapFile.positive(id));
      id += step;
    }
    return made;
  }
}
