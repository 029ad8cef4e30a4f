package allocator.wire.avro;

import allocator.avro.TaskAssigned;
import allocator.avro.TaskEnded;
import allocator.avro.TaskPublished;
import allocator.dispatch.event.TaskSpec;
import allocator.round.Task;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;

/** The fields of an output that repeat its task's spec: those that have the same name in both. */
public final class SharedFields {
  public static final SharedFields OF_ASSIGNMENTS = new SharedFields(TaskAssigned.getClassSchema());

  static final SharedFields OF_OUTCOMES = new SharedFields(TaskEnded.getClassSchema());

  private final Schema output;
  private final List<Schema.Field> shared;

  private SharedFields(Schema output) {
    this.output = output;
    shared =
        TaskPublished.getClassSchema().getFields().stream()
            .filter(field -> output.getField(field.name()) != null)
            .toList();
  }

  public List<String> names() {
    return shared.stream().map(Schema.Field::name).toList();
  }

  /** Sets them in the output, and returns that. */
  <T extends IndexedRecord> T write(TaskSpec spec, T record) {
    TaskPublished task = TaskSpecs.toAvro(spec);
    shared.forEach(field -> record.put(output.getField(field.name()).pos(), task.get(field.pos())));
    return record;
  }

  /** Returns a spec with what the output says of it. */
  TaskSpec read(IndexedRecord record, int durationSeconds) {
    TaskPublished task = TaskSpecs.toAvro(TaskSpec.of(Task.of("unnamed", durationSeconds)));
    shared.forEach(field -> task.put(field.pos(), record.get(output.getField(field.name()).pos())));
    return TaskSpecs.read(new AvroFields(task), RouteFields.STRICT);
  }
}
