package allocator.http;

import static java.util.Objects.requireNonNull;

import allocator.avro.RoutedInput;
import allocator.dispatch.event.ExpiryCauses;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Outcome;
import allocator.dispatch.event.Output;
import allocator.dispatch.event.Revocation;
import allocator.dispatch.event.RoundSummary;
import allocator.round.Phase;
import allocator.streams.DispatchService;
import allocator.streams.Observer;
import allocator.streams.Results;
import allocator.streams.ZoneDirectory;
import allocator.streams.ZoneTotals;
import allocator.streams.budget.HeapBudget;
import allocator.wire.avro.Inputs;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.kafka.KafkaStreamsMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The Prometheus metrics of one instance. Every label's values are a fixed set, never an id. */
public final class Metrics implements Observer, AutoCloseable {
  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final Map<String, Counter> events = new HashMap<>();
  private final Map<Enum<?>, Counter> outcomes = new HashMap<>();
  private final Map<String, Counter> expirations = new HashMap<>();
  private final Counter unreadable =
      counter("rejections", "Input that went to the rejected topic", "cause", "unreadable");
  private final Counter refused =
      counter("rejections", "Input that went to the rejected topic", "cause", "refused");
  private final Counter assignments = counter("assignments", "Tasks assigned, extensions included");
  private final Counter extensions = counter("extensions", "Tasks assigned as an extension");
  private final Counter droppedStarts =
      counter("dropped.started.at", "Completions whose startedAt lay after them, and was dropped");
  private final Counter travel = counter("travel.seconds", "Planned travel to the tasks assigned");
  private final Counter value = counter("assigned.value", "The value of the tasks assigned");
  private final DistributionSummary share =
      histogram(
          "round.share.served",
          "The share of a round's tasks that got a place, published or tentative",
          new double[] {0.25, 0.5, 0.75, 0.9, 0.99});
  private final Counter requests =
      counter("possibility.requests", "Workers asked whether they can stay");
  private final DistributionSummary wait =
      histogram(
          "wait.seconds",
          "From a task's publish to its planned start",
          new double[] {1, 5, 15, 60, 300, 900, 3_600, 14_400});
  private final DistributionSummary round =
      histogram(
          "round.seconds",
          "The solver's time for a round",
          new double[] {0.001, 0.005, 0.025, 0.1, 0.5, 1, 2.5, 5});
  private final DistributionSummary gap =
      histogram(
          "round.gap",
          "A plan's distance from its bound, as a share of it",
          new double[] {0.0001, 0.0005, 0.002, 0.01, 0.05, 0.2});
  final Results results = new Results();
  private @Nullable KafkaStreamsMetrics streamsMetrics;

  /** Every series exists from the start, so that a rate sees its first event. */
  public Metrics() {
    for (String type : Inputs.TYPES.keySet()) {
      events.put(type, counter("events", "Events that reached their zone", "type", type));
    }
    for (Revocation reason : Revocation.values()) {
      outcomes.put(
          reason, counter("revocations", "Assignments taken back", "reason", reason.name()));
    }
    for (String cause : ExpiryCauses.ALL) {
      expirations.put(
          cause, counter("expirations", "Tasks that ended while they waited", "reason", cause));
    }
    for (Outcome.Ignored cause : Outcome.Ignored.values()) {
      outcomes.put(cause, counter("ignored", "Events that came to nothing", "cause", cause.name()));
    }
    new JvmMemoryMetrics().bindTo(registry);
  }

  void watch(DispatchService service, IntSupplier openStreams) {
    ZoneDirectory zones = service.zones();
    gauge("ready", "1 while this instance can dispatch", () -> service.isReady() ? 1 : 0);
    gauge("zones", "Zones on this instance", () -> zones.sum(zone -> 1));
    gauge("waiting.tasks", "Tasks that wait", () -> zones.sum(ZoneTotals::waiting));
    gauge(
        "tentative.tasks",
        "Waiting tasks that have a tentative place",
        () -> zones.sum(ZoneTotals::tentative));
    gauge("assigned.tasks", "Tasks in workers' queues", () -> zones.sum(ZoneTotals::assigned));
    gauge("online.workers", "Workers in a shift", () -> zones.sum(ZoneTotals::online));
    gauge("sites", "Sites that have not ended", () -> zones.sum(ZoneTotals::sites));
    gauge(
        "fresh.sites",
        "Sites whose newest reading is no older than their period",
        () -> zones.sum(ZoneTotals::freshSites));
    gauge(
        "share.fresh",
        "The share of the sites that are fresh; 1 with no site",
        () -> shareFresh(zones));
    gauge(
        "zones.set.aside",
        "Zones that run no round since one failed",
        () -> zones.sum(zone -> zone.setAside() == null ? 0 : 1));
    gauge(
        "kept.inputs",
        "Events that wait for a zone that was set aside",
        () -> zones.sum(ZoneTotals::keptInputs));
    gauge(
        "open.format",
        "The latest stored format that every instance has announced",
        service.gate()::openFormat);
    gauge("open.streams", "Open server-sent streams", openStreams::getAsInt);
    gauge(
        "lag.records",
        "Records in Kafka that this instance has yet to read, over both hops",
        () -> service.lag().records(service.reads()));
    gauge(
        "lag.seconds",
        "The age of the oldest of those records",
        () -> service.lag().ageSeconds(service.reads()));
    gauge(
        "state.bytes",
        "The heap that this instance's zones take, by estimate",
        HeapBudget.OF_PROCESS::used);
    gauge(
        "state.budget.bytes",
        "The estimate past which new tasks, workers and zones are rejected",
        HeapBudget.OF_PROCESS::most);
    streamsMetrics = new KafkaStreamsMetrics(service.streams());
    streamsMetrics.bindTo(registry);
  }

  private static double shareFresh(ZoneDirectory zones) {
    long stale = zones.sum(zone -> zone.sites() - zone.freshSites());
    return stale == 0
        ? 1
        : 1 - (double) stale / (double) Math.max(stale, zones.sum(ZoneTotals::sites));
  }

  String scrape() {
    return registry.scrape();
  }

  @Override
  public void applied(Input input) {
    requireNonNull(events.get(input.getClass().getSimpleName())).increment();
    droppedStarts.increment(
        input instanceof Input.TaskCompleted done && done.startsTooLate() ? 1 : 0);
  }

  @Override
  public void resulted(RoutedInput input, Outcome outcome) {
    results.add(input, outcome);
    if (outcome instanceof Outcome.Ignored cause) {
      requireNonNull(outcomes.get(cause)).increment();
    }
  }

  @Override
  public void rejected(boolean wasUnreadable) {
    (wasUnreadable ? unreadable : refused).increment();
  }

  @Override
  public void decided(Output output) {
    if (output.isOfStop()) {
      return;
    }
    if (output instanceof Output.TaskAssigned assigned) {
      assignments.increment();
      travel.increment(assigned.slot().travelSeconds());
      value.increment(assigned.task().value());
      extensions.increment(assigned.slot().phase() == Phase.ELASTIC ? 1 : 0);
      wait.record((double) assigned.waitMillis() / 1000);
    } else if (output instanceof Output.AssignmentRevoked revoked) {
      requireNonNull(outcomes.get(revoked.reason())).increment();
    } else if (output instanceof Output.TaskExpired expired) {
      requireNonNull(expirations.get(ExpiryCauses.nameOf(expired.reason()))).increment();
    } else {
      requests.increment();
    }
  }

  @Override
  public void roundClosed(RoundSummary summary, double solveMillis) {
    round.record(solveMillis / 1000);
    share.record(summary.shareServed());
    gap.record(Math.max(0, summary.plan().gap()));
  }

  @Override
  public void close() {
    if (streamsMetrics != null) {
      streamsMetrics.close();
    }
    registry.close();
  }

  private Counter counter(String name, String help, String... labels) {
    return Counter.builder("allocator." + name).description(help).tags(labels).register(registry);
  }

  private DistributionSummary histogram(String name, String help, double[] buckets) {
    return DistributionSummary.builder("allocator." + name)
        .description(help)
        .serviceLevelObjectives(buckets)
        .register(registry);
  }

  private void gauge(String name, String help, Supplier<Number> value) {
    Gauge.builder("allocator." + name, value).description(help).register(registry);
  }
}
