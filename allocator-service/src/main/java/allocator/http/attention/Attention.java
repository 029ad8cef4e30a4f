package allocator.http.attention;

import static allocator.http.words.Words.iso;

import allocator.dispatch.Zone;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import allocator.http.words.Explanations;
import allocator.http.words.Waits;
import allocator.schedule.StopKind;
import allocator.streams.SetAside;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** All that needs the dispatcher in one zone, at one instant. Each thing is in it once. */
public final class Attention {
  private static final int MOST_ITEMS = 200;

  private final List<Concern> concerns;

  private Attention(List<Concern> concerns) {
    this.concerns = concerns;
  }

  /** Looks through a copy of a zone that runs. */
  public static Attention of(String name, Waits waits) {
    Zone zone = waits.zone();
    List<Concern> all = new ArrayList<>();
    Deadlines deadlines = new Deadlines(zone, waits.now());
    Unplaced unplaced = new Unplaced(waits, deadlines);
    for (TaskEntry task : zone.liveTasks()) {
      if (task.isSite()) {
        StaleSites.of(task, waits).ifPresent(all::add);
      } else {
        // Its readings may each be in a trouble of their own.
        Stream.concat(unplaced.of(task).stream(), deadlines.of(task).stream())
            .min(Concern.MOST_PRESSING_FIRST)
            .ifPresent(all::add);
      }
    }
    unplaced.noWorkers(name).ifPresent(all::add);
    zone.workers()
        .forEach(
            worker ->
                Batteries.of(zone, worker, waits.now())
                    .or(() -> ofWorker(zone, worker, waits.now()))
                    .ifPresent(all::add));
    return new Attention(all);
  }

  /** Nothing else can be mended in such a zone, and what failed in its round may fail here too. */
  public static Attention ofSetAside(String name, SetAside aside) {
    return new Attention(
        List.of(
            new Concern(
                Concern.Kind.SET_ASIDE,
                name,
                0,
                json ->
                    json.put(
                            "words",
                            "It has handed out no work since "
                                + iso(aside.since())
                                + ", when its planning failed. What is sent to it is kept until it"
                                + " runs again.")
                        .put("since", iso(aside.since()))
                        .put("cause", aside.cause()))));
  }

  public int count() {
    return concerns.size();
  }

  public ObjectNode toJson() {
    Map<Concern.Kind, List<Concern>> byKind = new EnumMap<>(Concern.Kind.class);
    concerns.stream()
        .sorted(Concern.MOST_PRESSING_FIRST)
        .forEach(each -> byKind.computeIfAbsent(each.kind(), kind -> new ArrayList<>()).add(each));
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("count", count());
    ObjectNode counts = json.putObject("counts");
    byKind.forEach((kind, all) -> counts.put(kind.name(), all.size()));
    ArrayNode items = json.putArray("items");
    inTurns(byKind.values()).stream()
        .sorted(Concern.MOST_PRESSING_FIRST)
        .forEach(each -> items.add(each.toJson()));
    return json;
  }

  /** The kinds take turns, so that a flood of one leaves room for the others. */
  private static List<Concern> inTurns(Collection<List<Concern>> kinds) {
    List<Concern> shown = new ArrayList<>();
    for (int turn = 0; turn < MOST_ITEMS; turn++) {
      for (List<Concern> kind : kinds) {
        if (turn < kind.size() && shown.size() < MOST_ITEMS) {
          shown.add(kind.get(turn));
        }
      }
    }
    return shown;
  }

  private static Optional<Concern> ofWorker(Zone zone, WorkerEntry worker, long now) {
    String id = worker.id();
    if (worker.isOnline() && worker.isSilent()) {
      return Optional.of(
          new Concern(
              Concern.Kind.SILENT,
              id,
              worker.silentSince(),
              json ->
                  json.put("words", Explanations.of(zone, worker, now).words())
                      .put("since", iso(worker.silentSince()))));
    } else if (!Explanations.isLate(zone, id, now)) {
      return Optional.empty();
    }
    TaskEntry task = zone.queueOf(id).get(0);
    StopKind stop = task.stopKind();
    if (stop != null) {
      return Optional.of(
          new Concern(
              Concern.Kind.LATE,
              id,
              Explanations.reportDue(zone, id),
              json ->
                  json.put("words", Explanations.of(zone, worker, now).words())
                      .put("taskId", task.id())
                      .put("stop", stop.name())));
    }
    return Optional.of(
        new Concern(
            Concern.Kind.LATE,
            id,
            Explanations.reportDue(zone, id),
            json ->
                json.put(
                        "words",
                        id
                            + " is "
                            + Explanations.lateness(zone, id, now)
                            + " late with "
                            + task.id()
                            + ". With no report, it is taken back at "
                            + iso(zone.timeOutOf(id))
                            + ".")
                    .put("taskId", task.id())
                    .put("revision", task.revision())
                    .put("timeOutAt", iso(zone.timeOutOf(id)))));
  }
}
