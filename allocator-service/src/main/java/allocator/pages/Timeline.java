package allocator.pages;

import static java.util.Comparator.comparingLong;

import allocator.dispatch.event.Slot;
import allocator.round.Phase;
import allocator.schedule.StopKind;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Workers' shifts and tasks, in the form that the timeline chart takes. */
public final class Timeline {
  private record Bar(String taskId, Slot slot) {}

  private record Stay(String workerId, long start, long end) {}

  private final Set<Bar> bars = new LinkedHashSet<>();
  private final List<Stay> stays = new ArrayList<>();

  private final List<Bar> tentative = new ArrayList<>();
  private final List<Bar> takenBack = new ArrayList<>();
  private final List<Stay> travel = new ArrayList<>();
  private final List<Stay> waiting = new ArrayList<>();

  private final Map<StopKind, List<Bar>> stops = new EnumMap<>(StopKind.class);

  public void addShift(String workerId, long start, long end) {
    stays.add(new Stay(workerId, start, end));
  }

  public void addTask(String taskId, Slot slot) {
    bars.add(new Bar(taskId, slot));
  }

  public void addTentative(String taskId, Slot slot) {
    tentative.add(new Bar(taskId, slot));
  }

  /** Adds work that its worker was given and did not finish. The way to it is not drawn. */
  public void addTakenBack(String label, Slot slot) {
    takenBack.add(new Bar(label, slot.withTravel(0)));
  }

  /** Adds a stop, with the way to it. A return is nothing but its way. */
  public void addStop(StopKind kind, String label, Slot slot) {
    Slot drawn =
        kind == StopKind.RETURN ? slot.withTravel(0).withTimes(slot.setOff(), slot.start()) : slot;
    stops.computeIfAbsent(kind, key -> new ArrayList<>()).add(new Bar(label, drawn));
  }

  public void addTravel(String workerId, long start, long end) {
    if (start < end) {
      travel.add(new Stay(workerId, start, end));
    }
  }

  /** Adds time in which the worker holds back, since it would be early. */
  public void addWaiting(String workerId, long start, long end) {
    if (start < end) {
      waiting.add(new Stay(workerId, start, end));
    }
  }

  public void removeTask(String taskId, Slot slot) {
    bars.remove(new Bar(taskId, slot));
  }

  public int shiftCount() {
    return stays.size();
  }

  /**
   * Returns {@code workers}, by the start of their first shift; {@code shifts} as [row, start,
   * end]; and {@code tasks} as [row, start, end, id, 1 for an extension]. Any {@code travel} and
   * {@code waiting} are as the shifts, and any {@code tentative}, {@code takenBack}, {@code
   * breaks}, {@code recharges} and {@code returns} as the tasks.
   */
  public ObjectNode toJson() {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    Map<String, Integer> rows = new LinkedHashMap<>();
    json.putArray("shifts");
    ArrayNode tasks = json.putArray("tasks");
    List<Stay> shifts = new ArrayList<>(stays);
    shifts.sort(comparingLong(Stay::start).thenComparing(Stay::workerId));
    addStays(json, "shifts", shifts, rows);
    List<Stay> ways = new ArrayList<>(travel);
    addBars(tasks, bars, rows, ways);
    if (!tentative.isEmpty()) {
      addBars(json.putArray("tentative"), tentative, rows, ways);
    }
    if (!takenBack.isEmpty()) {
      addBars(json.putArray("takenBack"), takenBack, rows, ways);
    }
    stops.forEach(
        (kind, all) ->
            addBars(json.putArray(kind.name().toLowerCase(Locale.ROOT) + "s"), all, rows, ways));
    addStays(json, "travel", ways, rows);
    addStays(json, "waiting", waiting, rows);
    rows.keySet().forEach(json.putArray("workers")::add);
    return json;
  }

  /** Also notes the way to each. */
  private static void addBars(
      ArrayNode json, Collection<Bar> bars, Map<String, Integer> rows, List<Stay> ways) {
    for (Bar bar : bars) {
      Slot slot = bar.slot;
      json.addArray()
          .add(rows.computeIfAbsent(slot.workerId(), id -> rows.size()))
          .add(slot.start())
          .add(slot.end())
          .add(bar.taskId)
          .add(slot.phase() == Phase.ELASTIC ? 1 : 0);
      if (slot.travelSeconds() > 0) {
        ways.add(new Stay(slot.workerId(), slot.setOff(), slot.start()));
      }
    }
  }

  private static void addStays(
      ObjectNode json, String name, List<Stay> stays, Map<String, Integer> rows) {
    for (Stay stay : stays) {
      json.withArrayProperty(name)
          .addArray()
          .add(rows.computeIfAbsent(stay.workerId, id -> rows.size()))
          .add(stay.start)
          .add(stay.end);
    }
  }
}
