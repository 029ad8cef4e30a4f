package allocator.wire.avro;

import static java.util.Objects.requireNonNullElse;

import allocator.avro.TaskPublished;
import allocator.dispatch.event.After;
import allocator.dispatch.event.Repeat;
import allocator.dispatch.event.TaskSpec;
import allocator.wire.Fields;
import java.util.List;

/**
 * The one mapper of a task's spec. Every other form of a task follows from its Avro record, by the
 * names of the fields.
 */
public final class TaskSpecs {
  private TaskSpecs() {}

  /** Reads one from any origin, or throws {@link InvalidValueException}. */
  public static TaskSpec read(Fields fields, RouteFields route) {
    return new TaskSpec(
        fields.id("taskId"),
        Fields.required("durationSeconds", fields.seconds("durationSeconds")),
        requireNonNullElse(fields.whole("priority"), 0),
        fields.time("deadline"),
        fields.names("sensors"),
        fields.place("lat", "lon"),
        fields.time("notBefore"),
        requireNonNullElse(route.positive(fields, "value"), 1.0),
        requireNonNullElse(fields.whole("revision"), 0),
        fields.text("assignTo"),
        requireNonNullElse(fields.whole("readings"), 1),
        fields.text("payload"),
        Repeat.of(fields.seconds("repeatSeconds"), fields.time("repeatUntil")),
        After.of(fields.text("after"), requireNonNullElse(fields.seconds("afterSeconds"), 0)));
  }

  public static TaskPublished toAvro(TaskSpec spec) {
    return new TaskPublished(
        spec.id(),
        spec.durationSeconds(),
        spec.priority(),
        Inputs.instant(spec.deadline()),
        List.copyOf(spec.sensors()),
        Inputs.lat(spec.place()),
        Inputs.lon(spec.place()),
        Inputs.instant(spec.notBefore()),
        spec.value() == 1 ? null : spec.value(),
        spec.revision(),
        spec.assignTo(),
        spec.readings(),
        spec.payload(),
        States.ifAny(spec.repeat(), Repeat::seconds),
        Inputs.instant(spec.repeat() == null ? null : spec.repeat().until()),
        States.ifAny(spec.after(), After::taskId),
        spec.after() == null ? 0 : spec.after().gapSeconds());
  }
}
