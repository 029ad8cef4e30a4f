package allocator.wire;

import allocator.avro.AssignmentEvent;
import allocator.avro.JournalEvent;
import allocator.avro.OutcomeEvent;
import allocator.avro.RejectedEvent;
import allocator.avro.RoundEvent;
import allocator.avro.StatusEvent;
import allocator.avro.TaskEvent;
import allocator.avro.WorkerEvent;
import allocator.dispatch.event.Input;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.apache.avro.Schema;

/** The public topics, each with its envelope. */
public enum Topic {
  TASKS(() -> TaskEvent.getClassSchema()),
  WORKERS(() -> WorkerEvent.getClassSchema()),
  ASSIGNMENTS(() -> AssignmentEvent.getClassSchema()),
  ROUNDS(() -> RoundEvent.getClassSchema()),
  REJECTED(() -> RejectedEvent.getClassSchema()),
  JOURNAL(() -> JournalEvent.getClassSchema()),
  STATUS(() -> StatusEvent.getClassSchema()),
  OUTCOMES(() -> OutcomeEvent.getClassSchema());

  /** A schema is slow to parse, and most commands need few of them. */
  @SuppressWarnings("ImmutableEnumChecker") // It always gives the same generated schema.
  private final Supplier<Schema> schema;

  Topic(Supplier<Schema> schema) {
    this.schema = schema;
  }

  public Schema schema() {
    return schema.get();
  }

  /** Returns the schemas of the events that its envelope may hold. */
  public List<Schema> events() {
    Schema event = schema().getField("event").schema();
    return event.isUnion() ? event.getTypes() : List.of(event);
  }

  /** Whether users write it. */
  public boolean isInput() {
    return this == TASKS || this == WORKERS || this == STATUS;
  }

  /**
   * Whether the service runs without it where it cannot be had, as under release 1's access rules.
   */
  public boolean isOptional() {
    return this == STATUS || this == OUTCOMES;
  }

  /** Returns the topic that carries this input. */
  public static Topic of(Input input) {
    return input instanceof Input.TaskPublished || input instanceof Input.TaskCancelled
        ? TASKS
        : input instanceof Input.WorkerStatus ? STATUS : WORKERS;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
