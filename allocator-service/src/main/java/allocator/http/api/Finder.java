package allocator.http.api;

import allocator.dispatch.Zone;
import allocator.http.access.HttpProblem;
import allocator.http.access.Query;
import allocator.streams.UnavailableException;
import allocator.streams.ZoneDirectory;
import allocator.streams.ZoneTotals;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.Context;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/** Searches the ids of all zones: this instance's itself, and the others' by asking. */
public final class Finder {
  /** For scanning ended tasks on one instance, and for asking one of release 2. */
  private static final Duration PATIENCE = Duration.ofSeconds(1);

  private final ZoneDirectory zones;
  private final Peers peers;

  /** Each takes a core from the dispatching. */
  private final Places places = new Places(4, "searches");

  public Finder(ZoneDirectory zones, Peers peers) {
    this.zones = zones;
    this.peers = peers;
  }

  public ObjectNode find(Context request) {
    String text = new Query(request, "text").required("text");
    if (text.isBlank()) {
      throw new HttpProblem(400, "text is empty; give an id, or a part of one").about("text");
    }
    Matches matches = new Matches(text);
    Set<Integer> covered = new TreeSet<>(places.with(() -> searchHere(matches)));
    if (Peers.isForwarded(request)) {
      ObjectNode json = matches.toJson();
      covered.forEach(json.putArray("partitions")::add);
      return json;
    }
    for (String owner : zones.otherOwners()) {
      ObjectNode answer = peers.askIfKnown(owner, request);
      if (answer == null) {
        answer = peers.askAsInstance(owner, "/api/zones");
        searchSecondRelease(owner, answer.path("zones"), matches);
      } else {
        matches.addAll(answer);
      }
      answer.path("partitions").forEach(partition -> covered.add(partition.asInt()));
    }
    if (covered.size() < zones.partitions()) {
      throw new UnavailableException(
          "some zones are moving between instances; try again in a moment");
    }
    return matches.toJson();
  }

  /** Returns the partitions that it searched. */
  private Set<Integer> searchHere(Matches matches) {
    BooleanSupplier hasTime = timer();
    Map<Integer, List<ZoneTotals>> totals = zones.totals();
    for (ZoneTotals each : totals.values().stream().flatMap(List::stream).toList()) {
      matches.offer(zoneMatch(each.zone(), each.setAside() != null));
      new ZoneSearch(each.zone(), holdOf(each.zone()), matches).run(hasTime);
    }
    return totals.keySet();
  }

  private ZoneSearch.Hold holdOf(String name) {
    return new ZoneSearch.Hold() {
      @Override
      public <T> Optional<T> on(Function<Zone, T> lookUp) {
        return zones.inspect(name, (totals, zone) -> lookUp.apply(zone));
      }
    };
  }

  /** It can only be asked for a whole id, zone by zone. */
  private void searchSecondRelease(String owner, JsonNode itsZones, Matches matches) {
    matches.markPartial();
    BooleanSupplier hasTime = timer();
    for (JsonNode totals : itsZones) {
      String zone = totals.path("zone").asText();
      matches.offer(zoneMatch(zone, totals.has("setAside")));
      if (hasTime.getAsBoolean()) {
        peers
            .search(owner, zone, matches.text)
            .forEachEntry(
                (kind, found) ->
                    matches.offer(
                        new Matches.Match(zone, kind, matches.text, found.path("state").asText())));
      }
    }
  }

  private static Matches.Match zoneMatch(String zone, boolean isSetAside) {
    return new Matches.Match(zone, "zone", zone, isSetAside ? "SET_ASIDE" : "RUNNING");
  }

  private static BooleanSupplier timer() {
    long start = System.nanoTime();
    return () -> System.nanoTime() - start < PATIENCE.toNanos();
  }
}
