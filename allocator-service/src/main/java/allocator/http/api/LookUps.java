package allocator.http.api;

import allocator.http.access.HttpProblem;
import allocator.http.access.Query;
import allocator.http.attention.AttentionCounts;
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
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;

/** Answers for any zone: from this instance's state, or by asking the instance that has it. */
public final class LookUps implements AutoCloseable {
  private final ZoneDirectory zones;
  private final Peers peers;
  private final Boards boards = new Boards();
  private final AttentionCounts attention;
  private final Recent rounds;
  private final Recent rejected;

  public LookUps(Cluster cluster, ZoneDirectory zones, Peers peers) {
    this.peers = peers;
    this.zones = zones;
    attention = new AttentionCounts(name -> new LocalZone(zones, name).attention());
    rounds = new Recent(cluster, Topic.ROUNDS, json -> json, json -> json.path("zone").asText());
    // The bytes may run to half a megabyte, and the topic has them.
    rejected =
        new Recent(
            cluster, Topic.REJECTED, json -> json.remove(List.of("key", "value")), json -> "");
  }

  public ObjectNode zones(Context request) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    Map<String, JsonNode> all = new TreeMap<>();
    boolean withAttention = new Query(request, "attention").flag("attention");
    Map<Integer, List<ZoneTotals>> byPartition = zones.totals();
    Set<Integer> covered = new TreeSet<>(byPartition.keySet());
    List<ZoneTotals> here = byPartition.values().stream().flatMap(List::stream).toList();
    Map<String, Integer> counts = withAttention ? attention.of(here) : Map.of();
    for (ZoneTotals zone : here) {
      all.put(
          zone.zone(),
          ZoneViews.totals(zone).put("attention", counts.get(zone.zone())).removeNulls());
    }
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
    return ofOwner(request, name, zone -> withRounds(name, zone.overview()));
  }

  /** Lets a zone that is set aside try again. Asking twice does no harm. */
  public ObjectNode release(Context request, String name) {
    return ofOwner(request, name, LocalZone::release);
  }

  /** Returns it as JSON, up to a few seconds old. */
  public byte[] board(Context request, String name) {
    return boards.of(name, () -> ofOwner(request, name, zone -> withRounds(name, zone.board())));
  }

  public ObjectNode tasks(Context request, String name) {
    Query query = new Query(request, "status", "reason", "worker", "limit", "after");
    return ofOwner(request, name, new Listing(query)::tasks);
  }

  public ObjectNode workers(Context request, String name) {
    Query query = new Query(request, "status", "worker", "limit", "after");
    return ofOwner(request, name, new Listing(query)::workers);
  }

  public ObjectNode task(Context request, String name, String id) {
    return ofOwner(request, name, zone -> zone.task(id));
  }

  public ObjectNode worker(Context request, String name, String id) {
    List<String> about = request.queryParams("about");
    if (about.size() > Fates.MOST) {
      throw new HttpProblem(
              400,
              "the query asks about "
                  + about.size()
                  + " tasks; ask about "
                  + Fates.MOST
                  + " at most")
          .about("about");
    }
    return ofOwner(request, name, zone -> new WorkerViews(zone, id).lookUp(about));
  }

  public ObjectNode sensors(Context request, String name, String workerId) {
    return ofOwner(request, name, zone -> new WorkerViews(zone, workerId).sensors());
  }

  public ObjectNode way(Context request, String name, String workerId) {
    return ofOwner(request, name, zone -> new WorkerViews(zone, workerId).way());
  }

  /** Returns the task and the worker of that id, each if there is one. */
  public ObjectNode search(Context request, String name, String id) {
    return ofOwner(request, name, zone -> zone.search(id));
  }

  public ObjectNode rejected() {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    // After a start they are read partition by partition.
    rejected.of("").stream()
        .sorted(Comparator.comparing(each -> Instant.parse(each.path("time").asText())))
        .forEach(json.putArray("rejected")::add);
    return json;
  }

  @Override
  public void close() {
    attention.close();
    rounds.close();
    rejected.close();
  }

  private ObjectNode ofOwner(Context request, String name, Function<LocalZone, ObjectNode> here) {
    String owner = Peers.isForwarded(request) ? null : zones.ownerOf(name);
    return owner != null ? peers.ask(owner, request) : here.apply(new LocalZone(zones, name));
  }

  private ObjectNode withRounds(String name, ObjectNode json) {
    json.putArray("recentRounds").addAll(rounds.of(name));
    return json;
  }
}
