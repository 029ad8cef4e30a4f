package allocator.files.tables;

import static java.nio.charset.StandardCharsets.UTF_8;

import allocator.dispatch.event.Input;
import allocator.dispatch.event.TaskSpec;
import allocator.dispatch.event.ZoneInput;
import allocator.files.EventLog;
import allocator.files.EventSorter;
import allocator.files.LogSurvey;
import allocator.files.Meter;
import allocator.files.rows.Row;
import allocator.round.Place;
import allocator.wire.Fields;
import allocator.wire.avro.TaskSpecs;
import com.carrotsearch.hppc.LongLongHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.commons.codec.digest.MurmurHash3;

/** A table of requests, checked and sorted by time. Each row is one task. */
public final class TaskTable implements EventLog {
  private static final Place NOWHERE = new Place(0, 0);
  private static final double FAR_METERS = 100_000;

  /** The places of each zone's tasks. */
  final Map<String, PlaceSample> zones = new TreeMap<>();

  int longestSeconds;

  private final TableFile table;
  private final EventSorter sorted = new EventSorter();
  private final LogSurvey survey = new LogSurvey();
  private final PlaceSample places = new PlaceSample();
  private long size;
  private long atNowhere;
  private String firstAtNowhere = "";
  private boolean nowhereIsMissing;
  private boolean dropsSensors;

  TaskTable(TableFile table) {
    this.table = table;
  }

  void read(Meter meter) {
    // A million ids would not fit a small heap as text.
    LongLongHashMap positions = new LongLongHashMap();
    table.forEach(this::request, (event, row) -> addIfNew(event, row, positions), meter);
    nowhereIsMissing =
        atNowhere > 0 && !places.isEmpty() && places.median().metersTo(NOWHERE) > FAR_METERS;
    if (nowhereIsMissing) {
      table.options.warn(
          firstAtNowhere
              + ": the place 0, 0 is far from the others, so it counts as missing"
              + (atNowhere > 1 ? ", here and in " + (atNowhere - 1) + " more" : ""));
    }
  }

  private ZoneInput request(Row row) {
    String zone = row.zone();
    long time = Fields.required("time", row.time("time"));
    return new ZoneInput(
        zone, new Input.TaskPublished(time, TaskSpecs.read(row, table.routeFields)));
  }

  private void addIfNew(ZoneInput event, Row row, LongLongHashMap positions) {
    String id = event.input().key();
    long key = MurmurHash3.hash128x64((event.zone() + '\n' + id).getBytes(UTF_8))[0];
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
    longestSeconds = Math.max(longestSeconds, task.spec().durationSeconds());
    size++;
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
