package allocator.files.tables;

import allocator.dispatch.event.ShiftSpec;
import allocator.files.columns.ReadOptions;
import allocator.files.rows.Row;
import allocator.files.text.BadInputException;
import allocator.files.text.BreakFields;
import allocator.round.InvalidValueException;
import allocator.round.Limits;
import allocator.round.Place;
import allocator.wire.avro.RouteFields;
import allocator.wire.avro.ShiftSpecs;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * So many equal workers in each zone, with every sensor, who start spread over the tasks' places.
 * Their shifts follow each other from the first task on, for as long as the caller asks.
 */
public final class EqualFleet implements Staff {
  private static final int USUAL_SHIFT_SECONDS = 8 * 3600;

  private final List<Duty> first = new ArrayList<>();

  /**
   * The options' constants say what the workers are like. Unless told otherwise, they will stay
   * longer.
   */
  EqualFleet(TaskTable tasks, int size, Set<String> sensors, ReadOptions options) {
    if (options.mapping().names("breaks")
        || BreakFields.NAMES.stream().anyMatch(options.mapping()::names)) {
      throw new BadInputException(
          "--set",
          "the shifts of a --fleet follow each other round the clock, and have no breaks; give a"
              + " roster with --workers");
    }
    Row row = Row.ofConstants(options);
    row.values.put("workerId", "worker");
    row.values.put("possibility", "0");
    // A task that does not fit the rest of one shift must fit the next, with the way there.
    row.values.put(
        "onlineSeconds",
        String.valueOf(
            Math.min(Limits.MAX_SECONDS, Math.max(USUAL_SHIFT_SECONDS, 2 * tasks.longestSeconds))));
    ShiftSpec model;
    try {
      model = ShiftSpecs.read(row, RouteFields.STRICT);
    } catch (InvalidValueException e) {
      throw new BadInputException("--set", e);
    }
    tasks.zones.forEach(
        (zone, sample) -> {
          List<Place> places =
              model.place() != null || sample.isEmpty() ? List.of() : sample.spread(size);
          for (int i = 0; i < size; i++) {
            ShiftSpec worker =
                model
                    .with()
                    .workerId("worker-" + (i + 1))
                    .sensors(model.sensors().isEmpty() ? sensors : model.sensors())
                    .place(places.isEmpty() ? model.place() : places.get(i))
                    .build();
            first.add(new Duty(zone, worker, tasks.survey().firstTime(), "--fleet"));
          }
        });
  }

  @Override
  public List<Duty> first() {
    return first;
  }

  @Override
  public Duty after(Duty duty) {
    return new Duty(duty.zone(), duty.worker(), duty.end(), duty.origin());
  }

  @Override
  public boolean isOnCall() {
    return true;
  }
}
