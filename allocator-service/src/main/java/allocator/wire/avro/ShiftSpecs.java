package allocator.wire.avro;

import static java.util.Objects.requireNonNullElse;

import allocator.avro.WorkerOnline;
import allocator.dispatch.event.Break;
import allocator.dispatch.event.ShiftSpec;
import allocator.wire.Fields;
import java.util.List;

/** The one mapper of a shift's spec, as {@link TaskSpecs} is of a task's. */
public final class ShiftSpecs {
  /**
   * The fields that a look-up leaves out of a shift, since it names the worker and the times in
   * force.
   */
  public static final List<String> SHOWN_OTHERWISE =
      List.of("workerId", "onlineSeconds", "startsAt");

  private ShiftSpecs() {}

  /** Reads one from any origin, or throws {@link InvalidValueException}. */
  public static ShiftSpec read(Fields fields, RouteFields route) {
    ShiftSpec spec =
        new ShiftSpec(
            fields.id("workerId"),
            Fields.required("onlineSeconds", fields.seconds("onlineSeconds")),
            fields.number("possibility"),
            fields.names("sensors"),
            fields.place("lat", "lon"),
            fields.number("radiusMeters"),
            fields.seconds("maxExtensionSeconds"),
            route.positive(fields, "speedKmh"),
            fields.time("startsAt"),
            route.read(() -> fields.place("endLat", "endLon")),
            List.of(),
            route.seconds(fields, "enduranceSeconds", 1),
            requireNonNullElse(route.seconds(fields, "rechargeSeconds", 0), 0));
    return requireNonNullElse(route.read(() -> withBreaks(spec, fields.parts("breaks"))), spec);
  }

  private static ShiftSpec withBreaks(ShiftSpec spec, List<Fields> breaks) {
    return breaks.isEmpty()
        ? spec
        : spec.withBreaks(breaks.stream().map(ShiftSpecs::readBreak).toList());
  }

  private static Break readBreak(Fields fields) {
    return new Break(
        Fields.required("a break's durationSeconds", fields.seconds("durationSeconds")),
        Fields.required("a break's notBefore", fields.time("notBefore")),
        Fields.required("a break's deadline", fields.time("deadline")));
  }

  public static WorkerOnline toAvro(ShiftSpec spec) {
    return new WorkerOnline(
        spec.workerId(),
        spec.onlineSeconds(),
        spec.possibility(),
        List.copyOf(spec.sensors()),
        Inputs.lat(spec.place()),
        Inputs.lon(spec.place()),
        spec.radiusMeters(),
        spec.maxExtensionSeconds(),
        spec.speedKmh(),
        Inputs.instant(spec.startsAt()),
        Inputs.lat(spec.endPlace()),
        Inputs.lon(spec.endPlace()),
        States.each(spec.breaks(), StopStates::toAvro),
        spec.enduranceSeconds(),
        spec.rechargeSeconds());
  }
}
