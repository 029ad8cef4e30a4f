package allocator.http.api;

import allocator.dispatch.event.Outcome;
import allocator.dispatch.event.Rejection;
import allocator.dispatch.event.ZoneInput;
import allocator.files.text.BadInputException;
import allocator.http.access.HttpProblem;
import allocator.http.access.Query;
import allocator.streams.Results;
import allocator.streams.UnavailableException;
import allocator.streams.ZoneDirectory;
import allocator.streams.clients.Receipt;
import allocator.wire.Cluster;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.Context;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Learns what became of events that were sent, from the instances that have their zones. */
public record Verdicts(
    Cluster cluster, ZoneDirectory zones, Results results, Peers peers, Executor threads) {
  /** Their receipts must fit one request to another instance. */
  static final int MOST_EVENTS = 1_000;

  private static final Duration PATIENCE = Duration.ofSeconds(10);

  static boolean isPending(JsonNode verdict) {
    return verdict.path("result").asText().equals("pending");
  }

  /**
   * Completes with one for each event, once none is pending or its patience is over. No thread
   * waits.
   */
  CompletableFuture<List<JsonNode>> await(List<ZoneInput> events, List<Receipt> receipts) {
    List<JsonNode> verdicts =
        receipts.stream()
            .map(receipt -> (JsonNode) verdict(textOf(receipt), null))
            .collect(Collectors.toCollection(ArrayList::new));
    return poll(events, verdicts, System.nanoTime() + PATIENCE.toNanos(), 20);
  }

  /** Answers for the receipts in a request's query. */
  public ObjectNode lookUp(Context request) {
    Query query = new Query(request, "zone", "receipts");
    List<String> receipts = List.of(query.required("receipts").split(",", -1));
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.putArray("results")
        .addAll(
            Peers.isForwarded(request) ? here(receipts) : ask(query.required("zone"), receipts));
    return json;
  }

  private CompletableFuture<List<JsonNode>> poll(
      List<ZoneInput> events, List<JsonNode> verdicts, long giveUp, int pauseMillis) {
    return CompletableFuture.runAsync(
            () -> update(events, verdicts),
            CompletableFuture.delayedExecutor(pauseMillis, TimeUnit.MILLISECONDS, threads))
        .thenCompose(
            done ->
                verdicts.stream().noneMatch(Verdicts::isPending) || System.nanoTime() > giveUp
                    ? CompletableFuture.completedFuture(verdicts)
                    : poll(events, verdicts, giveUp, Math.min(250, pauseMillis + 5)));
  }

  private void update(List<ZoneInput> events, List<JsonNode> verdicts) {
    Map<String, List<Integer>> byZone =
        IntStream.range(0, events.size())
            .filter(i -> isPending(verdicts.get(i)))
            .boxed()
            .collect(Collectors.groupingBy(i -> events.get(i).zone()));
    for (Map.Entry<String, List<Integer>> zone : byZone.entrySet()) {
      try {
        Iterator<JsonNode> answers =
            ask(
                    zone.getKey(),
                    zone.getValue().stream()
                        .map(i -> verdicts.get(i).path("receipt").asText())
                        .toList())
                .iterator();
        zone.getValue().forEach(i -> verdicts.set(i, answers.next()));
      } catch (UnavailableException | HttpProblem e) {
        // The zone is moving, or is with a release that cannot say. Its events stay pending.
        return;
      }
    }
  }

  private List<JsonNode> ask(String zone, List<String> receipts) {
    String owner = zones.ownerOf(zone);
    return owner == null
        ? here(receipts)
        : peers
            .askAsInstance(owner, "/api/results?receipts=" + String.join(",", receipts))
            .path("results")
            .valueStream()
            .toList();
  }

  private List<JsonNode> here(List<String> receipts) {
    return receipts.stream().<JsonNode>map(text -> verdict(text, results.of(parse(text)))).toList();
  }

  private static ObjectNode verdict(String receipt, @Nullable Outcome outcome) {
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("receipt", receipt);
    if (outcome instanceof Rejection rejection) {
      return json.put("result", "rejected").put("reason", rejection.reason());
    } else if (outcome instanceof Outcome.Ignored cause) {
      return json.put("result", "ignored").put("reason", cause.name());
    }
    return json.put("result", outcome == null ? "pending" : "applied");
  }

  private String textOf(Receipt receipt) {
    return receipt.topic().substring(cluster.prefix().length())
        + "."
        + receipt.partition()
        + "."
        + receipt.offset();
  }

  private Receipt parse(String text) {
    if (!text.matches("[a-z]+\\.\\d{1,9}\\.\\d{1,18}")) {
      throw new HttpProblem(
              400,
              BadInputException.quote(text)
                  + " is no receipt; give those of POST /api/events?wait=true, with commas between")
          .about("receipts");
    }
    String[] parts = text.split("\\.", -1);
    return new Receipt(
        cluster.prefix() + parts[0], Integer.parseInt(parts[1]), Long.parseLong(parts[2]));
  }
}
