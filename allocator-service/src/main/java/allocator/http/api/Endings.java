package allocator.http.api;

import allocator.export.Period;
import allocator.http.access.HttpProblem;
import allocator.http.access.Query;
import allocator.http.ended.Ended;
import allocator.http.ended.Ledger;
import allocator.http.ended.Ledgers;
import allocator.http.ended.Life;
import allocator.round.InvalidValueException;
import allocator.streams.DispatchService;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.Context;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Answers what has ended in a zone. The outcomes say how each task ended, but only the zone knows
 * which are live again, so the instance that has it answers.
 */
public record Endings(DispatchService service, Peers peers, Ledgers ledgers) {
  private static final List<String> KINDS = Stream.of(Ended.values()).map(Ended::name).toList();

  public ObjectNode answer(Context request) {
    Query query = new Query(request, "zone", "since", "kind", "limit");
    String zone = query.required("zone");
    long sinceMillis = sinceOf(query);
    Set<String> named = query.someOf("kind", KINDS);
    Set<Ended> kinds = EnumSet.allOf(Ended.class);
    kinds.removeIf(kind -> !named.isEmpty() && !named.contains(kind.name()));
    int limit = (int) query.number("limit", 0, Ledger.MOST_ITEMS, 50);

    String owner = Peers.isForwarded(request) ? null : service.zones().ownerOf(zone);
    ObjectNode ofOwner = owner == null ? null : peers.askIfKnown(owner, request);
    if (ofOwner != null) {
      return ofOwner;
    }
    Ledgers.Opened opened = ledgers.open(zone);
    Set<Life> live = owner == null ? liveIn(zone) : Set.of();
    ObjectNode json = opened.ledger().since(sinceMillis, kinds, limit, live::contains);
    boolean sure = owner == null && opened.isWhole() && service.reachesKafka();
    return sure ? json : json.put("partial", true);
  }

  /** A zone that holds nothing any more may still have had outcomes today. */
  private Set<Life> liveIn(String name) {
    return service.zones().inspect(name, (totals, zone) -> zone.excerpt()).stream()
        .flatMap(excerpt -> excerpt.liveTasks().stream())
        .map(task -> new Life(task.id(), task.publishedAt()))
        .collect(Collectors.toSet());
  }

  private static long sinceOf(Query query) {
    try {
      return Period.parse("", query.required("since"), null).since().toEpochMilli();
    } catch (InvalidValueException e) {
      throw new HttpProblem(400, String.valueOf(e.getMessage())).about(e.field());
    }
  }
}
