package allocator.streams;

import allocator.dispatch.settings.Settings;
import allocator.streams.backlog.KafkaBacklog;
import allocator.streams.backlog.Lag;
import allocator.streams.budget.HeapBudget;
import allocator.streams.clients.Admins;
import allocator.streams.clients.BrokerWatch;
import allocator.streams.clients.TopicSetUp;
import allocator.streams.recovery.GroupOffsets;
import allocator.streams.recovery.LocalState;
import allocator.streams.storage.BoundedRocksDb;
import allocator.wire.Cluster;
import allocator.wire.ServiceException;
import allocator.wire.Topic;
import allocator.wire.avro.WireEncoder;
import allocator.wire.registry.RegistryClient;
import java.time.Duration;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.streams.KafkaClientSupplier;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One running instance: sets up the topics and schemas, and runs the topology. */
public final class DispatchService implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(DispatchService.class);

  private final Map<Integer, ZoneProcessor> running = new ConcurrentHashMap<>();
  private final CompletableFuture<ServiceException> failure = new CompletableFuture<>();
  private final Settings settings;
  private final Admin admin;
  private final StatusFeed statuses;
  private final @Nullable String whyNoOutcomes;
  private final KafkaBacklog backlog;
  private final Lag lag;
  private final KafkaStreams streams;
  private final BrokerWatch broker;
  private final ZoneDirectory zones;
  private final LocalState local;
  private final FormatGate gate;
  private final Rejoining rejoining = new Rejoining();
  private volatile boolean closing;
  private volatile boolean settled;

  /** Starts it. A broker or a registry that does not answer fails this within seconds. */
  public DispatchService(ServiceOptions options, Observer observer) {
    Cluster cluster = options.cluster();
    settings = options.settings();
    RegistryClient registry = new RegistryClient(cluster);
    admin = Admins.connect(cluster);
    Map<Topic, WireEncoder> encoders = new EnumMap<>(Topic.class);
    int partitions;
    try {
      partitions = TopicSetUp.run(options.own(), options.partitions(), options.retention(), admin);
      // The input schemas are registered too, so that producers can ask for the latest version.
      for (Topic topic : Topic.values()) {
        if (!topic.isOptional()) {
          encoders.put(topic, registry.encoder(topic));
        }
      }
    } catch (RuntimeException e) {
      admin.close(Duration.ZERO);
      throw e;
    }
    whyNoOutcomes = openOutcomes(options, partitions, registry, encoders);
    options.retention().shortfalls(cluster, admin).forEach(LOG::warn);
    BoundedRocksDb.unpackInto(options.stateFolder());
    InputCheck check =
        new InputCheck(
            topic -> registry.schemasOf(topic, () -> !closing),
            options.settings(),
            () -> gate().openFormat());
    statuses = new StatusFeed(options, partitions, check, encoders, observer);
    statuses.prepare(admin, registry);
    GroupOffsets offsets;
    try {
      offsets = new GroupOffsets(options.own(), admin, readsStatus());
      offsets.putBack(
          options.resumeByTime(),
          Duration.ofMillis(StreamsSettings.sessionMillis(cluster)).plusSeconds(10));
      local =
          new LocalState(
              options.stateFolder(),
              options.own(),
              LocalState.tombstonesLast(options.own(), admin));
      local.dropOld(System.currentTimeMillis());
    } catch (RuntimeException e) {
      statuses.close();
      admin.close(Duration.ZERO);
      throw e;
    }
    if (readsStatus()) {
      statuses.start(offsets::bookmarkSoFar);
    }
    backlog = new KafkaBacklog(options.own(), admin, this::readsStatus);
    lag = new Lag(options.own(), admin, this::readsStatus, backlog::noteDisruption);
    HeapBudget.OF_PROCESS.spreadOver(partitions);
    gate = new FormatGate(backlog::noteDisruption);
    gate.follow(options.own(), admin, () -> !closing);
    broker = new BrokerWatch(admin, local.mostAge());
    SharedParts shared =
        new SharedParts(
            options,
            encoders,
            backlog,
            HeapBudget.OF_PROCESS,
            gate,
            new Troubles(),
            offsets::bookmarkSoFar,
            running,
            observer);
    Topology topology = DispatchTopology.build(shared, partitions, check);
    KafkaClientSupplier clients =
        new StreamsClients(
            () -> settled,
            StreamsSettings.commitMillis(cluster),
            () -> offsets.requireKept(() -> !closing),
            broker::longSilences);
    Properties properties = StreamsSettings.of(options);
    // The stores of a partition that has moved away must be gone before they are too old to come
    // back to.
    properties.putIfAbsent(
        "state.cleanup.delay.ms",
        Math.max(1_000, Math.min(600_000, local.mostAge().toMillis() / 2)));
    streams = Admins.open(cluster, () -> new KafkaStreams(topology, properties, clients));
    streams.setUncaughtExceptionHandler(this::afterThreadDied);
    streams.setStateListener(
        (state, before) -> {
          settled = state == KafkaStreams.State.RUNNING;
          if (state == KafkaStreams.State.REBALANCING) {
            backlog.noteDisruption();
          } else if (state == KafkaStreams.State.ERROR || state == KafkaStreams.State.NOT_RUNNING) {
            fail(new IllegalStateException("Kafka Streams stopped"));
          }
        });
    zones = new ZoneDirectory(streams, running, options.address(), partitions);
    streams.start();
  }

  public Settings settings() {
    return settings;
  }

  public FormatGate gate() {
    return gate;
  }

  public Lag lag() {
    return lag;
  }

  /** Returns a test for the partitions that this instance reads now. */
  public Predicate<TopicPartition> reads() {
    Set<TopicPartition> own = new HashSet<>(statuses.partitions());
    streams
        .metadataForLocalThreads()
        .forEach(
            thread -> thread.activeTasks().forEach(task -> own.addAll(task.topicPartitions())));
    return own::contains;
  }

  public ZoneDirectory zones() {
    return zones;
  }

  /** Returns the Streams client, for its metrics. */
  public KafkaStreams streams() {
    return streams;
  }

  /** Returns why it reads no status, or null if it does. */
  public @Nullable String whyNoStatus() {
    return statuses.whyOff();
  }

  /** Returns why it writes no outcomes, or null if it does. */
  public @Nullable String whyNoOutcomes() {
    return whyNoOutcomes;
  }

  /** A write that Kafka refused would stop the service, so the right to write is checked first. */
  private @Nullable String openOutcomes(
      ServiceOptions options,
      int partitions,
      RegistryClient registry,
      Map<Topic, WireEncoder> encoders) {
    String topic = options.cluster().name(Topic.OUTCOMES);
    try {
      TopicSetUp.make(options.own(), Topic.OUTCOMES, partitions, options.retention(), admin);
      Admins.requireAllowed(options.cluster(), admin, topic, AclOperation.WRITE);
      encoders.put(Topic.OUTCOMES, registry.encoder(Topic.OUTCOMES));
      return null;
    } catch (ServiceException e) {
      String why =
          "this service runs without "
              + topic
              + " ("
              + e.getMessage()
              + "); let it create and write that topic and register its schema, then restart it";
      LOG.warn("{}", why);
      return why;
    }
  }

  /** Whether Kafka has answered in the last few seconds. */
  public boolean reachesKafka() {
    return broker.answers();
  }

  /** Whether it can dispatch: Kafka answers, it has its partitions, and each has caught up. */
  public boolean isReady() {
    return streams.state() == KafkaStreams.State.RUNNING
        && broker.answers()
        && running.values().stream().allMatch(ZoneProcessor::isCurrent);
  }

  /** Waits until it is ready. Throws if it fails first. */
  public void awaitReady() {
    while (!isReady()) {
      if (failure.isDone()) {
        throw failure.join();
      }
      LockSupport.parkNanos(20_000_000);
    }
  }

  /** Completes only if the service dies of an error. */
  public CompletableFuture<ServiceException> failure() {
    return failure;
  }

  @Override
  public void close() {
    closing = true;
    statuses.close();
    long now = System.currentTimeMillis();
    List<String> current = settled && broker.answers() ? ownTasks() : List.of();
    if (streams.close(Duration.ofSeconds(15)) && !current.isEmpty()) {
      local.noteCurrent(current, now);
    }
    broker.close();
    lag.close();
    backlog.close();
    admin.close(Duration.ZERO);
  }

  private boolean readsStatus() {
    return whyNoStatus() == null;
  }

  private List<String> ownTasks() {
    return streams.metadataForLocalThreads().stream()
        .flatMap(
            thread -> Stream.concat(thread.activeTasks().stream(), thread.standbyTasks().stream()))
        .map(task -> task.taskId().toString())
        .toList();
  }

  private StreamThreadExceptionResponse afterThreadDied(Throwable error) {
    if (rejoining.follows(error, System.nanoTime())) {
      return StreamThreadExceptionResponse.REPLACE_THREAD;
    }
    fail(error);
    return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
  }

  private void fail(Throwable error) {
    if (!closing) {
      failure.complete(
          new ServiceException(
              ServiceException.isDueTo(error, OutOfMemoryError.class)
                  ? lackOfHeap(error)
                  : "the service stopped on an error: " + ServiceException.rootMessage(error),
              error));
    }
  }

  private static String lackOfHeap(Throwable error) {
    ServiceException explained = ExceptionUtils.throwableOfType(error, ServiceException.class);
    return explained == null
        ? HeapBudget.OF_PROCESS.lack()
        : String.valueOf(explained.getMessage());
  }
}
