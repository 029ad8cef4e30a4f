package allocator.http.api;

import static java.util.Objects.requireNonNullElse;

import allocator.dispatch.event.Input;
import allocator.dispatch.event.ZoneInput;
import allocator.http.access.Access;
import allocator.http.access.Caller;
import allocator.http.access.Grantee;
import allocator.http.access.HttpProblem;
import allocator.http.access.MadeToken;
import allocator.round.InvalidValueException;
import allocator.streams.DispatchService;
import allocator.streams.clients.Publisher;
import allocator.streams.clients.Receipt;
import io.javalin.http.Context;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes positions from tracker apps. An app sends a message again until it gets a 2xx, and all
 * later ones wait behind it. So a message that can never be used is answered 200 and dropped, and
 * only what time or a new set-up can mend is refused.
 */
public final class Tracking {
  private static final Logger LOG = LoggerFactory.getLogger(Tracking.class);

  /** Says why a message, or a part of it, was dropped. */
  private static final String IGNORED = "Allocator-Ignored";

  private static final long WARNING_PAUSE_NANOS = TimeUnit.MINUTES.toNanos(1);

  private final Access access;
  private final Publisher publisher;
  private final DispatchService service;
  private final Peers peers;
  private final BackPressure pressure;
  private final Executor threads;
  private final AtomicLong warnedAt = new AtomicLong(System.nanoTime() - WARNING_PAUSE_NANOS);

  public Tracking(
      Access access,
      Publisher publisher,
      DispatchService service,
      Peers peers,
      BackPressure pressure,
      Executor threads) {
    this.access = access;
    this.publisher = publisher;
    this.service = service;
    this.peers = peers;
    this.pressure = pressure;
    this.threads = threads;
  }

  public void take(Context request) throws IOException {
    TrackerMessage message =
        TrackerMessage.of(
            request.queryString(),
            request.req().getInputStream().readNBytes(TrackerMessage.MOST_BYTES + 1));
    Grantee.OfWorker worker = workerOf(access.requireTracker(request, message.deviceId()), message);
    String whyNoStatus = service.whyNoStatus();
    if (whyNoStatus != null) {
      throw new HttpProblem(400, whyNoStatus);
    }
    List<String> faults = new ArrayList<>();
    List<TrackerMessage.Fix> fixes = message.fixes(System.currentTimeMillis(), faults::add);
    String fault = faults.isEmpty() ? null : faults.get(0);
    if (fault != null) {
      warn(worker, fault);
    }
    if (fixes.isEmpty()) {
      answer(request, requireNonNullElse(fault, "the message holds no position"));
      return;
    }
    Attendance attendance = attendanceOf(worker);
    List<TrackerMessage.Fix> wanted =
        fixes.stream().filter(fix -> attendance.objectionTo(fix.timeMillis()) == null).toList();
    if (wanted.isEmpty()) {
      answer(request, attendance.objectionTo(fixes.get(0).timeMillis()));
    } else {
      send(request, worker, wanted, fault);
    }
  }

  /** A token of one worker says whose they are. Any other caller must say it in the query. */
  private static Grantee.OfWorker workerOf(Caller caller, TrackerMessage message) {
    Map<String, String> named = message.parameters();
    if (caller instanceof MadeToken token && token.grantee() instanceof Grantee.OfWorker own) {
      if (!named.getOrDefault("zone", own.zone()).equals(own.zone())
          || !named.getOrDefault("worker", own.workerId()).equals(own.workerId())) {
        throw new HttpProblem(
            403, "this token is that of " + own.describe() + ", but the address names another");
      }
      return own;
    }
    String workerId = named.get("worker");
    if (workerId == null) {
      throw new HttpProblem(
              400,
              "no position token names the worker, so the address must; add ?zone=ZONE&worker=ID")
          .about("worker");
    }
    try {
      return new Grantee.OfWorker(named.getOrDefault("zone", ZoneInput.DEFAULT_ZONE), workerId);
    } catch (InvalidValueException e) {
      throw new HttpProblem(400, String.valueOf(e.getMessage())).about(e.field());
    }
  }

  /**
   * An app runs on in a pocket. Where a worker goes after the shift must not be stored. And a
   * status would end a silence, though no one may be looking at the tasks.
   */
  private Attendance attendanceOf(Grantee.OfWorker worker) {
    pressure.requireRoom();
    if (!service.reachesKafka()) {
      throw new HttpProblem(503, "Kafka does not answer, so nothing was sent; try again");
    }
    return Attendance.of(worker, service.zones(), peers);
  }

  private void send(
      Context request,
      Grantee.OfWorker worker,
      List<TrackerMessage.Fix> fixes,
      @Nullable String fault) {
    pressure.admit(fixes.size());
    CompletableFuture<List<Receipt>> sent =
        publisher.send(
            fixes.stream()
                .map(
                    fix ->
                        new Input.WorkerStatus(
                            fix.timeMillis(), worker.workerId(), fix.place(), null))
                .map(status -> new ZoneInput(worker.zone(), status))
                .toList());
    request.future(
        () ->
            sent.handleAsync(
                (receipts, failure) -> {
                  if (failure == null) {
                    answer(request, fault);
                  } else {
                    new HttpProblem(503, "Kafka did not confirm the position; send it again")
                        .answer(request);
                  }
                  return request;
                },
                threads));
  }

  /** OwnTracks reads the body as a list of messages for the phone. */
  private static void answer(Context request, @Nullable String whyIgnored) {
    if (whyIgnored != null) {
      request.header(IGNORED, whyIgnored.replaceAll("[^ -~]", "?"));
    }
    request.contentType("application/json").result("[]");
  }

  /** No app shows the header, so the operator is told. */
  private void warn(Grantee.OfWorker worker, String fault) {
    long last = warnedAt.get();
    long now = System.nanoTime();
    if (now - last >= WARNING_PAUSE_NANOS && warnedAt.compareAndSet(last, now)) {
      LOG.warn("dropping a message from the tracker of {}: {}", worker.describe(), fault);
    }
  }
}
