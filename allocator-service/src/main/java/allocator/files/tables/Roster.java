package allocator.files.tables;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.event.ShiftSpec;
import allocator.files.Meter;
import allocator.files.columns.ReadOptions;
import allocator.files.rows.LaterFields;
import allocator.files.rows.Row;
import allocator.files.text.BadInputException;
import allocator.round.Limits;
import allocator.wire.Fields;
import allocator.wire.avro.ShiftSpecs;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A table of shifts. Rows with one name are one worker's. */
final class Roster implements Staff {
  private static final int MOST_SHIFTS = 500_000;

  private record Who(String zone, String id) {}

  private final Map<Who, NavigableMap<Long, Duty>> shifts = new LinkedHashMap<>();
  private int size;

  Roster(TableFile table, Meter meter) {
    table.forEach(row -> duty(row, table), (duty, row) -> add(duty, table.options), meter);
  }

  private static Duty duty(Row row, TableFile table) {
    long start = Fields.required("time", row.time("time"));
    LaterFields.dropForeign(row, "WorkerOnline");
    ShiftSpec shift = ShiftSpecs.read(row, table.routeFields);
    return new Duty(Limits.id("zone", row.zone()), shift, start, row.place());
  }

  private void add(Duty duty, ReadOptions options) {
    if (++size > MOST_SHIFTS) {
      throw new BadInputException(
          duty.origin(),
          "more than " + MOST_SHIFTS + " shifts, which is the limit of a roster; split it");
    }
    NavigableMap<Long, Duty> own = shifts.computeIfAbsent(who(duty), key -> new TreeMap<>());
    Map.Entry<Long, Duty> before = own.lowerEntry(duty.end());
    if (before != null && before.getValue().end() > duty.start()) {
      String problem =
          String.format(
              "this shift of %s overlaps that at %s; join them, or give two workers two names",
              BadInputException.quote(duty.worker().workerId()), before.getValue().origin());
      options.badRows().add("overlapping shifts", new BadInputException(duty.origin(), problem));
    } else {
      own.put(duty.start(), duty);
    }
  }

  List<Duty> all() {
    return shifts.values().stream().flatMap(own -> own.values().stream()).toList();
  }

  @Override
  public List<Duty> first() {
    return shifts.values().stream().map(own -> own.firstEntry().getValue()).toList();
  }

  @Override
  public @Nullable Duty after(Duty duty) {
    Map.Entry<Long, Duty> next = requireNonNull(shifts.get(who(duty))).higherEntry(duty.start());
    return next == null ? null : next.getValue();
  }

  private static Who who(Duty duty) {
    return new Who(duty.zone(), duty.worker().workerId());
  }
}
