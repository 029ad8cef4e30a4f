package allocator.wire;

import allocator.avro.AssignmentEvent;
import allocator.avro.JournalEvent;
import allocator.avro.RejectedEvent;
import allocator.avro.RoundEvent;
import allocator.avro.TaskEvent;
import allocator.avro.WorkerEvent;
import allocator.dispatch.event.Input;
import java.util.Locale;
import org.apache.avro.Schema;

/** The public topics, each with its envelope. */
public enum Topic {
  TASKS(TaskEvent.getClassSchema()),
  WORKERS(WorkerEvent.getClassSchema()),
  ASSIGNMENTS(AssignmentEvent.getClassSchema()),
  ROUNDS(RoundEvent.getClassSchema()),
  REJECTED(RejectedEvent.getClassSchema()),
  JOURNAL(JournalEvent.getClassSchema());

  @SuppressWarnings("ImmutableEnumChecker") // Nothing changes a generated schema.
  private final Schema schema;

  Topic(Schema schema) {
    this.schema = schema;
  }

  public Schema schema() {
    return schema;
  }

  /** Whether users write it. */
  public boolean isInput() {
    return this == TASKS || this == WORKERS;
  }

  /** Returns the topic that carries this input. */
  public static Topic of(Input input) {
    return input instanceof Input.TaskPublished || input instanceof Input.TaskCancelled
        ? TASKS
        : WORKERS;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
