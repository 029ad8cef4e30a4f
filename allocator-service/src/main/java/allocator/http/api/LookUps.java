package allocator.http.api;

import allocator.dispatch.Zone;
import allocator.http.access.HttpProblem;
import allocator.http.access.Query;
import allocator.http.board.Board;
import allocator.http.board.Boards;
import allocator.streams.UnavailableException;
import allocator.streams.ZoneDirectory;
import allocator.streams.ZoneTotals;
import allocator.wire.Cluster;
import allocator.wire.Topic;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.Context;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.Supplier;

/** Answers for any zone: from this instance's state, or by asking the instance that has it. */
public final class LookUps implements AutoCloseable {
  private final ZoneDirectory zones;
  private final Peers peers;
  private final Boards boards = new Boards();
  private final Recent rounds;
  private final Recent rejected;

  public LookUps(Cluster cluster, ZoneDirectory zones, Peers peers) {
    this.peers = peers;
    this.zones = zones;
    rounds = new Recent(cluster, Topic.ROUNDS, json -> json, json -> json.path("zone").asText());
    // The bytes may run to half a megabyte, and the topic has them.
    rejected =
        new Recent(
            cluster, Topic.REJECTED, json -> json.remove(List.of("key", "value")), json -> "");
  }

  public ObjectNode zones(Context request) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    Map<String, JsonNode> all = new TreeMap<>();
    Set<Integer> covered = new TreeSet<>();
    zones
        .totals()
        .forEach(
            (partition, totals) -> {
              covered.add(partition);
              totals.forEach(zone -> all.put(zone.zone(), ZoneViews.totals(zone)));
            });
    if (Peers.isForwarded(request)) {
      covered.forEach(json.putArray("partitions")::add);
    } else {
      for (String owner : zones.otherOwners()) {
        ObjectNode answer = peers.ask(owner, request);
        answer.path("partitions").forEach(partition -> covered.add(partition.asInt()));
        answer.path("zones").forEach(zone -> all.put(zone.path("zone").asText(), zone));
      }
      if (covered.size() < zones.partitions()) {
        throw new UnavailableException(
            "some zones are moving between instances; try again in a moment");
      }
    }
    json.putArray("zones").addAll(all.values());
    return json;
  }

  public ObjectNode zone(Context request, String name) {
    return ofOwner(
        request, name, () -> withRounds(name, ZoneViews.zone(inspect(name, "", ZoneCopy::ofAll))));
  }

  /** Lets a zone that is set aside try again. Asking twice does no harm. */
  public ObjectNode release(Context request, String name) {
    return ofOwner(
        request,
        name,
        () -> {
          boolean released = zones.release(name);
          if (!released) {
            inspect(name, "", (totals, zone) -> totals);
          }
          return JsonNodeFactory.instance.objectNode().put("zone", name).put("released", released);
        });
  }

  /** Returns it as JSON, up to a few seconds old. */
  public byte[] board(Context request, String name) {
    return boards.of(
        name,
        () ->
            ofOwner(
                request,
                name,
                () -> {
                  ZoneCopy copy = inspect(name, "", ZoneCopy::ofAll);
                  return withRounds(
                      name, Board.addTo(ZoneViews.zone(copy), copy.toZone(), copy.now()));
                }));
  }

  public ObjectNode tasks(Context request, String name) {
    Listing listing =
        new Listing(name, new Query(request, "status", "reason", "worker", "limit", "after"));
    return ofOwner(request, name, () -> listing.tasks(inspector(name)));
  }

  public ObjectNode workers(Context request, String name) {
    Listing listing = new Listing(name, new Query(request, "status", "worker", "limit", "after"));
    return ofOwner(request, name, () -> listing.workers(inspector(name)));
  }

  public ObjectNode task(Context request, String name, String id) {
    String what = "task '" + id + "' in ";
    return ofOwner(
        request,
        name,
        () -> {
          ZoneCopy copy = inspect(name, what, ZoneCopy.of(List.of(id), List.of()));
          return ZoneViews.withSetAside(
              TaskViews.of(name, copy.toZone(), id, copy.now())
                  .orElseThrow(() -> unknown(name, what)),
              copy.totals());
        });
  }

  public ObjectNode worker(Context request, String name, String id) {
    String what = "worker '" + id + "' in ";
    return ofOwner(
        request,
        name,
        () -> {
          ZoneCopy copy = inspect(name, what, ZoneCopy.of(List.of(), List.of(id)));
          return ZoneViews.withSetAside(
              ZoneViews.worker(name, copy.toZone(), id, copy.now())
                  .orElseThrow(() -> unknown(name, what)),
              copy.totals());
        });
  }

  /** Returns the task and the worker of that id, each if there is one. */
  public ObjectNode search(Context request, String name, String id) {
    return ofOwner(
        request,
        name,
        () -> {
          ZoneCopy copy = inspect(name, "", ZoneCopy.of(List.of(id), List.of(id)));
          Zone zone = copy.toZone();
          ObjectNode json = JsonNodeFactory.instance.objectNode();
          TaskViews.of(name, zone, id, copy.now())
              .ifPresent(task -> json.set("task", ZoneViews.withSetAside(task, copy.totals())));
          ZoneViews.worker(name, zone, id, copy.now())
              .ifPresent(
                  worker -> json.set("worker", ZoneViews.withSetAside(worker, copy.totals())));
          return json;
        });
  }

  public ObjectNode rejected() {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.putArray("rejected").addAll(rejected.of(""));
    return json;
  }

  @Override
  public void close() {
    rounds.close();
    rejected.close();
  }

  private ObjectNode ofOwner(Context request, String name, Supplier<ObjectNode> here) {
    String owner = Peers.isForwarded(request) ? null : zones.ownerOf(name);
    return owner != null ? peers.ask(owner, request) : here.get();
  }

  private <T> T inspect(String name, String what, BiFunction<ZoneTotals, Zone, T> copier) {
    return zones.inspect(name, copier).orElseThrow(() -> unknown(name, what));
  }

  private static HttpProblem unknown(String name, String what) {
    return new HttpProblem(
        404,
        "nothing is known of "
            + what
            + "zone '"
            + name
            + "'; it has had no event, or was forgotten after the retention");
  }

  private Listing.Inspector inspector(String name) {
    return new Listing.Inspector() {
      @Override
      public <T> T inspect(BiFunction<ZoneTotals, Zone, T> copier) {
        return LookUps.this.inspect(name, "", copier);
      }
    };
  }

  private ObjectNode withRounds(String name, ObjectNode json) {
    json.putArray("recentRounds").addAll(rounds.of(name));
    return json;
  }
}
