package allocator.dispatch.state;

import allocator.dispatch.entry.FieldChange;
import allocator.dispatch.event.TaskSpec;
import java.util.List;

/**
 * Says what a revision changes, for its task's history. A driver brings it, since the core knows
 * neither the schema nor JSON. The same specs must always give the same answer.
 */
@FunctionalInterface
public interface SpecDiff {
  /** For a zone whose histories no one reads. */
  SpecDiff NONE = (before, after) -> List.of();

  List<FieldChange> between(TaskSpec before, TaskSpec after);
}
