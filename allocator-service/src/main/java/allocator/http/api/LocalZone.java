package allocator.http.api;

import allocator.dispatch.Zone;
import allocator.dispatch.entry.TaskEntry;
import allocator.http.access.HttpProblem;
import allocator.http.attention.Attention;
import allocator.http.board.Board;
import allocator.http.words.Waits;
import allocator.streams.ZoneDirectory;
import allocator.streams.ZoneTotals;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;

/** Answers for one zone, from this instance's state. */
record LocalZone(ZoneDirectory zones, String name) {
  ObjectNode overview() {
    return ZoneViews.zone(inspect(ZoneCopy::ofAll));
  }

  ObjectNode board() {
    ZoneCopy copy = inspect(ZoneCopy::ofAll);
    return Board.addTo(
        ZoneViews.zone(copy), name, copy.toZone(), copy.totals().setAside(), copy.now());
  }

  /** Returns how many things need attention in a zone that runs. */
  int attention() {
    return zones
        .inspect(name, ZoneCopy::ofAll)
        .map(copy -> Attention.of(name, new Waits(copy.toZone(), copy.now())).count())
        .orElse(0);
  }

  ObjectNode task(String id) {
    return zones
        .inspect(name, ZoneCopy.of(List.of(id), List.of()))
        .flatMap(copy -> taskIn(copy, id))
        .orElseThrow(() -> unknown("task '" + id + "' in "));
  }

  /** Whoever reopens a task must date that after its cancel. */
  private Optional<ObjectNode> taskIn(ZoneCopy copy, String id) {
    Zone zone = copy.toZone();
    TaskEntry task = zone.task(id, copy.now());
    long cancelledAt =
        task == null || !task.status().hasEnded() ? Long.MIN_VALUE : task.edits().cancelledAt();
    return TaskViews.of(name, zone, id, copy.now())
        .map(copy::withSetAside)
        .map(
            json ->
                cancelledAt == Long.MIN_VALUE
                    ? json
                    : json.put("cancelledAt", Instant.ofEpochMilli(cancelledAt).toString()));
  }

  ObjectNode search(String id) {
    ZoneCopy copy = inspect(ZoneCopy.of(List.of(id), List.of(id)));
    Zone zone = copy.toZone();
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    TaskViews.of(name, zone, id, copy.now())
        .ifPresent(task -> json.set("task", copy.withSetAside(task)));
    ZoneViews.worker(name, zone, id, copy.now())
        .ifPresent(worker -> json.set("worker", copy.withSetAside(worker)));
    return json;
  }

  ObjectNode release() {
    boolean released = zones.release(name);
    if (!released) {
      inspect((totals, zone) -> totals);
    }
    return JsonNodeFactory.instance.objectNode().put("zone", name).put("released", released);
  }

  /** Runs a function on the zone, between two of its steps. Throws if it holds nothing. */
  <T> T inspect(BiFunction<ZoneTotals, Zone, T> copier) {
    return zones.inspect(name, copier).orElseThrow(() -> unknown(""));
  }

  HttpProblem unknown(String what) {
    return new HttpProblem(
        404,
        "nothing is known of "
            + what
            + "zone '"
            + name
            + "'; it has had no event, or was forgotten after the retention");
  }
}
