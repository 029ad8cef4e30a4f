package allocator.http.api;

import allocator.dispatch.Zone;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.planning.OpenQuestion;
import allocator.http.access.HttpProblem;
import allocator.http.board.SensorNeeds;
import allocator.http.board.Way;
import allocator.roads.RoadMap;
import allocator.streams.ZoneTotals;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a worker's own app asks of its zone. */
record WorkerViews(LocalZone local, String id) {

  /** All that one look-up takes from the zone, at one instant. */
  private record Taken(ZoneCopy copy, @Nullable OpenQuestion question, List<ObjectNode> fates) {}

  /** Returns its shift and queue, and what became of these tasks. */
  ObjectNode lookUp(List<String> about) {
    Taken taken =
        local
            .zones()
            .inspect(local.name(), (totals, zone) -> take(totals, zone, about))
            .orElseThrow(this::unknown);
    ZoneCopy copy = taken.copy;
    ObjectNode json =
        ZoneViews.worker(local.name(), copy.toZone(), id, copy.now())
            .map(copy::withSetAside)
            .orElseThrow(this::unknown);
    if (taken.question != null) {
      json.putObject("question").put("overtimeSeconds", taken.question.seconds()).removeNulls();
    }
    if (!about.isEmpty()) {
      json.putArray("about").addAll(taken.fates);
    }
    return json;
  }

  /** Returns the sensors that the zone's tasks need or its workers have, the most needed first. */
  ObjectNode sensors() {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    return json.set(
        "sensors",
        local
            .zones()
            .inspect(local.name(), ZoneCopy::ofAll)
            .map(copy -> SensorNeeds.of(copy.entries().liveTasks(), copy.entries().workers()))
            .orElseGet(json::arrayNode));
  }

  /** Returns the way to its first task, with the streets round it. */
  ObjectNode way() {
    Zone zone = local.inspect(ZoneCopy.of(List.of(), List.of(id))).toZone();
    WorkerEntry worker = zone.worker(id);
    if (worker == null) {
      throw unknown();
    }
    return Way.through(
        Stream.concat(
                Stream.ofNullable(worker.place()),
                zone.queueOf(id).stream()
                    .limit(1)
                    .flatMap(task -> Stream.ofNullable(task.spec().place())))
            .toList(),
        RoadMap.of(zone.settings().travel()));
  }

  private Taken take(ZoneTotals totals, Zone zone, List<String> about) {
    ZoneCopy copy = ZoneCopy.of(List.of(), List.of(id)).apply(totals, zone);
    return new Taken(
        copy,
        totals.setAside() == null ? zone.openQuestionTo(id, copy.now()) : null,
        about.stream().map(task -> Fates.of(task, zone.task(task, copy.now()), id)).toList());
  }

  private HttpProblem unknown() {
    return local.unknown("worker '" + id + "' in ");
  }
}
