package allocator.files.tables;

import static java.nio.charset.StandardCharsets.UTF_8;

import allocator.dispatch.event.After;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.TaskSpec;
import allocator.dispatch.event.ZoneInput;
import allocator.files.EventLog;
import allocator.files.EventSorter;
import allocator.files.LogSurvey;
import allocator.files.Meter;
import allocator.files.rows.LaterFields;
import allocator.files.rows.Row;
import allocator.round.Place;
import allocator.wire.Fields;
import allocator.wire.avro.TaskSpecs;
import com.carrotsearch.hppc.LongLongHashMap;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.commons.codec.digest.MurmurHash3;
import org.jspecify.annotations.Nullable;

/** A table of requests, checked and sorted by time. Each row is one task. */
public final class TaskTable implements EventLog {
  private static final Place NOWHERE = new Place(0, 0);
  private static final double FAR_METERS = 100_000;

  /** The places of each zone's tasks. */
  final Map<String, PlaceSample> zones = new TreeMap<>();

  int longestSeconds;

  /** The zone that its events name, if that is not the one that they are read into. */
  @Nullable String unreadZone;

  private final TableFile table;
  private final EventSorter sorted = new EventSorter();
  private final LogSurvey survey = LogSurvey.ofTable();
  private final PlaceSample places = new PlaceSample();

  /** The ids that {@code after} names, each with the first row that does. */
  private final LongLongHashMap predecessors = new LongLongHashMap();

  private long size;
  private long earliestRow;
  private long latestRow;
  private long atNowhere;
  private String firstAtNowhere = "";
  private boolean nowhereIsMissing;
  private boolean dropsSensors;

  TaskTable(TableFile table) {
    this.table = table;
  }

  /** Reads the rows. {@code commonTime} is for a table that has no time. */
  void read(@Nullable Instant commonTime, Meter meter) {
    // A million ids would not fit a small heap as text.
    LongLongHashMap positions = new LongLongHashMap();
    table.forEach(
        row -> request(row, commonTime), (event, row) -> addIfNew(event, row, positions), meter);
    warnOfUnknownPredecessors(positions);
    warnOfLongSpan();
    nowhereIsMissing =
        atNowhere > 0 && !places.isEmpty() && places.median().metersTo(NOWHERE) > FAR_METERS;
    if (nowhereIsMissing) {
      table.options.warn(
          firstAtNowhere
              + ": the place 0, 0 is far from the others, so it counts as missing"
              + (atNowhere > 1 ? ", here and in " + (atNowhere - 1) + " more" : ""));
    }
  }

  /** A placeholder such as 1970, or a slip in a year, would keep a fleet on duty for decades. */
  private void warnOfLongSpan() {
    long years = Duration.ofMillis(survey.lastTime() - survey.firstTime()).toDays() / 365;
    if (years >= 5) {
      table.options.warn(
          String.format(
              "the tasks span %s years, from %s (%s) to %s (%s); check these dates",
              years,
              Instant.ofEpochMilli(survey.firstTime()),
              table.places.apply(earliestRow),
              Instant.ofEpochMilli(survey.lastTime()),
              table.places.apply(latestRow)));
    }
  }

  /** Such a task waits for good, unless another file brings its predecessor. */
  private void warnOfUnknownPredecessors(LongLongHashMap positions) {
    Arrays.stream(predecessors.keys().toArray())
        .filter(key -> !positions.containsKey(key))
        .map(predecessors::get)
        .min()
        .ifPresent(
            position ->
                table.options.warn(
                    table.places.apply(position)
                        + ": after names no task of this table, so this one and its like wait until"
                        + " that task is published and done; if the column means something else,"
                        + " give --ignore-column after"));
  }

  private static long key(String zone, String id) {
    return MurmurHash3.hash128x64((zone + '\n' + id).getBytes(UTF_8))[0];
  }

  private ZoneInput request(Row row, @Nullable Instant commonTime) {
    if (commonTime != null) {
      row.values.put("time", commonTime.toString());
    }
    LaterFields.dropForeign(row, "TaskPublished");
    String zone = row.zone();
    long time = Fields.required("time", row.time("time"));
    return new ZoneInput(
        zone, new Input.TaskPublished(time, TaskSpecs.read(row, table.routeFields)));
  }

  private void addIfNew(ZoneInput event, Row row, LongLongHashMap positions) {
    String id = event.input().key();
    long key = key(event.zone(), id);
    if (positions.putIfAbsent(key, row.position)) {
      add(event, row);
    } else {
      String first = table.places.apply(positions.get(key));
      String fix = "give each its own id, or map no column to taskId, and the rows are numbered";
      table.options.badRows().addRepeat(row.place(), "taskId", id, first, fix);
    }
  }

  private void add(ZoneInput event, Row row) {
    Input.TaskPublished task = (Input.TaskPublished) event.input();
    PlaceSample ofZone = zones.computeIfAbsent(event.zone(), zone -> new PlaceSample());
    Place place = task.place();
    if (NOWHERE.equals(place)) {
      firstAtNowhere = atNowhere++ == 0 ? row.place() : firstAtNowhere;
    } else if (place != null) {
      places.add(place, task.time());
      ofZone.add(place, task.time());
    }
    After after = task.spec().after();
    if (after != null) {
      predecessors.putIfAbsent(key(event.zone(), after.taskId()), row.position);
    }
    longestSeconds = Math.max(longestSeconds, task.spec().durationSeconds());
    size++;
    if (row.unreadZone != null && !row.unreadZone.equals(event.zone())) {
      unreadZone = row.unreadZone;
    }
    earliestRow = task.time() < survey.firstTime() ? row.position : earliestRow;
    latestRow = task.time() > survey.lastTime() ? row.position : latestRow;
    survey.add(NOWHERE.equals(place) ? with(event, task.spec().withPlace(null)) : event);
    sorted.add(event, row.position);
  }

  /** For a fleet that has every sensor, where those are more than one worker may name. */
  void dropSensors() {
    dropsSensors = true;
  }

  @Override
  public String name() {
    return table.file.name();
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  public LogSurvey survey() {
    return survey;
  }

  @Override
  public void forEachEvent(boolean byTime, EventHandler handler) {
    sorted.forEach(
        (event, position) -> handler.accept(mended(event), () -> table.places.apply(position)));
  }

  @Override
  public void close() {
    sorted.close();
  }

  private ZoneInput mended(ZoneInput event) {
    TaskSpec task = ((Input.TaskPublished) event.input()).spec();
    if (nowhereIsMissing && NOWHERE.equals(task.place())) {
      task = task.withPlace(null);
    }
    return with(event, dropsSensors ? task.withSensors(Set.of()) : task);
  }

  private static ZoneInput with(ZoneInput event, TaskSpec task) {
    return new ZoneInput(event.zone(), new Input.TaskPublished(event.input().time(), task));
  }
}
