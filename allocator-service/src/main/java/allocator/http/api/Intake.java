package allocator.http.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import allocator.dispatch.event.Input;
import allocator.dispatch.event.ZoneInput;
import allocator.files.LogReader;
import allocator.files.text.BadInputException;
import allocator.http.access.HttpProblem;
import allocator.http.access.Query;
import allocator.http.access.WorkerToken;
import allocator.streams.DispatchService;
import allocator.streams.FormatGate;
import allocator.streams.clients.Publisher;
import allocator.streams.clients.Receipt;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.Context;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;

/** Takes a batch of events: checks all of it, sends it to Kafka, and answers once Kafka has it. */
public record Intake(
    Publisher publisher,
    DispatchService service,
    Verdicts verdicts,
    BackPressure pressure,
    NewFields newFields,
    Executor threads) {
  public static final int MAX_BODY_BYTES = 4 << 20;
  private static final int SMALL_BODY_BYTES = 128 << 10;

  /**
   * A caller with a worker's token may post only that worker's own events. {@code by} is the name
   * in a person's token, for the tasks' histories.
   */
  public void post(Context request, @Nullable WorkerToken worker, @Nullable String by)
      throws IOException {
    boolean waits = new Query(request, "wait").flag("wait");
    if (request.req().getContentLengthLong() > MAX_BODY_BYTES) {
      throw tooLarge();
    }
    InputStream in = request.req().getInputStream();
    byte[] start = in.readNBytes(SMALL_BODY_BYTES);
    if (start.length < SMALL_BODY_BYTES) {
      take(request, start, waits, worker, by);
      return;
    }
    pressure.awaitTurn();
    try {
      take(
          request,
          ArrayUtils.addAll(start, in.readNBytes(MAX_BODY_BYTES + 1 - start.length)),
          waits,
          worker,
          by);
    } finally {
      pressure.endTurn();
    }
  }

  private void take(
      Context request,
      byte[] body,
      boolean waits,
      @Nullable WorkerToken worker,
      @Nullable String by)
      throws IOException {
    if (body.length > MAX_BODY_BYTES) {
      throw tooLarge();
    }
    // Parsing what will be refused would slow the backlog's way down.
    pressure.requireRoom();
    List<ZoneInput> given = parse(body);
    if (worker != null) {
      given.forEach(worker::requireOwn);
    }
    if (waits && given.size() > Verdicts.MOST_EVENTS) {
      throw new HttpProblem(
          413,
          "a batch that waits may hold "
              + Verdicts.MOST_EVENTS
              + " events; send it in smaller ones");
    }
    requireUsable(given, worker != null);
    NewFields.Allowed allowed =
        worker == null ? new NewFields.Allowed(given, null) : newFields.allowed(given);
    List<ZoneInput> events = allowed.events();
    if (!service.reachesKafka()) {
      throw new HttpProblem(503, "Kafka does not answer, so nothing was sent; try again");
    }
    pressure.admit(events.size());
    CompletableFuture<List<Receipt>> sent = publisher.send(events, by);
    // No thread waits for Kafka, so that an outage leaves the probes their threads.
    request.future(
        () ->
            sent.thenCompose(
                    receipts ->
                        waits
                            ? verdicts.await(events, receipts)
                            : CompletableFuture.completedFuture(List.<JsonNode>of()))
                .handleAsync(
                    (results, failure) ->
                        answer(
                            request,
                            events.size(),
                            failure == null ? results : null,
                            allowed.warning()),
                    threads));
  }

  private void requireUsable(List<ZoneInput> events, boolean ofWorker) {
    for (int i = 0; i < events.size(); i++) {
      Input input = events.get(i).input();
      String whyNoStatus = input instanceof Input.WorkerStatus ? service.whyNoStatus() : null;
      if (whyNoStatus != null) {
        throw refusal(i, "type", whyNoStatus);
      }
      String tooNew = FormatGate.objection(input, service.gate().openFormat());
      if (tooNew == null && ofWorker) {
        tooNew = newFields.objection(input);
      }
      if (tooNew != null) {
        throw refusal(i, null, tooNew);
      }
    }
  }

  private static Context answer(
      Context request, int count, @Nullable List<JsonNode> results, @Nullable String warning) {
    if (results != null) {
      ObjectNode json =
          JsonNodeFactory.instance
              .objectNode()
              .put("accepted", count)
              .put("warning", warning)
              .removeNulls();
      results.forEach(result -> json.withArrayProperty("results").add(result));
      return request
          .status(results.isEmpty() || results.stream().anyMatch(Verdicts::isPending) ? 202 : 200)
          .contentType("application/json")
          .result((json + "\n").getBytes(UTF_8));
    }
    new HttpProblem(
            503,
            "Kafka did not confirm the whole batch, though part of it may have arrived; send it"
                + " again. A repeat is ignored, for a worker's event only if it states its time")
        .answer(request);
    return request;
  }

  private static HttpProblem tooLarge() {
    return new HttpProblem(413, "the body is larger than 4 MiB; send it in smaller batches");
  }

  private static List<ZoneInput> parse(byte[] body) throws IOException {
    List<ZoneInput> events = new ArrayList<>();
    try (LogReader reader = new LogReader("the body", body, System.currentTimeMillis())) {
      for (Object entry = reader.next(); entry != null; entry = reader.next()) {
        if (!(entry instanceof ZoneInput event)) {
          throw refusal(
              events.size(),
              "type",
              "this is an entry of a journal; expected a task's or a worker's event");
        }
        events.add(event);
      }
    } catch (BadInputException e) {
      throw refusal(events.size(), e.field(), String.valueOf(e.getMessage()));
    }
    if (events.isEmpty()) {
      throw new HttpProblem(
          400, "the body holds no event; expected a JSON object, an array of them, or JSON Lines");
    }
    return events;
  }

  private static HttpProblem refusal(int index, @Nullable String field, String why) {
    HttpProblem problem =
        new HttpProblem(
            400, "the event at index " + index + " is refused, and nothing was sent: " + why);
    problem.json.put("index", index);
    return problem.about(field);
  }
}
