package allocator.http.attention;

import static java.util.Comparator.comparing;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Comparator;
import java.util.function.Consumer;

/**
 * One thing that needs attention.
 *
 * @param rank orders those of one kind, the lowest first
 * @param details adds its words and fields. Those are dear, and most concerns are only counted.
 */
record Concern(Kind kind, String id, long rank, Consumer<ObjectNode> details) {
  static final Comparator<Concern> MOST_PRESSING_FIRST =
      comparing(Concern::kind).thenComparingLong(Concern::rank).thenComparing(Concern::id);

  /** The most pressing comes first. */
  enum Kind {
    SET_ASIDE,
    BATTERY,
    DEADLINE,
    SILENT,
    LATE,
    NO_WORKERS,
    STUCK,
    STALE
  }

  ObjectNode toJson() {
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("kind", kind.name()).put("id", id);
    details.accept(json);
    return json.removeNulls();
  }
}
