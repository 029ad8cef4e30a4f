package allocator.streams;

import allocator.avro.RoutedInput;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.ZoneInput;
import allocator.dispatch.settings.Settings;
import allocator.streams.backlog.Backlog;
import allocator.streams.budget.HeapBudget;
import allocator.streams.recovery.Bookmark;
import allocator.streams.recovery.LocalState;
import allocator.wire.Cluster;
import allocator.wire.Topic;
import allocator.wire.avro.Formats;
import allocator.wire.avro.FrozenUnions;
import allocator.wire.avro.RegisteredSchema;
import allocator.wire.avro.StoredFormat;
import allocator.wire.avro.WireDecoder;
import allocator.wire.avro.WireEncoder;
import allocator.wire.json.FlatJson;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;

/**
 * One partition of zones with Kafka simulated around it: its input, its changelogs with their
 * compaction, transactions, and a data folder for each instance. The processor, the stores' code
 * and the engine are real.
 */
final class SimulatedPartition {
  static final long START = 1_772_409_600_000L;
  static final Duration TOMBSTONES_LAST = Duration.ofMinutes(4);

  private static final List<String> STORES = List.of(ZoneStores.LIVE, ZoneStores.ENDED);

  private static final Map<Topic, WireDecoder> DECODERS = new EnumMap<>(Topic.class);

  private record Write(String store, Bytes key, Bytes value, long offset, long time) {}

  /** What a clean stop left in a folder, and how much of the changelog it had. */
  private record Folder(Map<String, Map<Bytes, Bytes>> stores, long offset) {}

  long now = START;
  boolean gateIsOpen = true;
  boolean dropsOldFolders = true;
  Map<String, String> config = Map.of();
  int oldFoldersMet;

  private final Path root;
  private final Map<Topic, WireEncoder> encoders = new EnumMap<>(Topic.class);
  private final Map<Topic, List<ObjectNode>> committed = new EnumMap<>(Topic.class);
  private final List<byte[]> input = new ArrayList<>();
  private final List<Write> changelog = new ArrayList<>();
  private final Map<Integer, Folder> folders = new HashMap<>();
  private final Map<String, KeyValueStore<Bytes, byte[]>> stores = new HashMap<>();
  private Map<String, Map<Bytes, Bytes>> lastCommit = emptyStores();
  private long changelogEnd;
  private int committedOffset;
  private int position;
  private int instance;
  private SharedParts shared;
  private MockProcessorContext<String, byte[]> context;
  private ZoneProcessor processor;

  SimulatedPartition(Path root) {
    this.root = root;
    for (Topic topic : Topic.values()) {
      encoders.put(topic, new WireEncoder(topic, new RegisteredSchema(0, topic.schema())));
      committed.put(topic, new ArrayList<>());
    }
  }

  /** Starts a process on the folder of this instance. */
  void start(int number, Settings settings) throws IOException {
    instance = number;
    ServiceOptions options =
        new ServiceOptions(
            new Cluster("", "", "", config),
            settings,
            root.resolve("data-" + number),
            "one",
            1,
            0,
            Duration.ofMinutes(2),
            null,
            false);
    Backlog backlog =
        new Backlog() {
          @Override
          public long requestMarker(int partition) {
            long token = 2L * input.size() + 1;
            input.add(Backlog.marker(token));
            return token;
          }

          @Override
          public long disruptions() {
            return 0;
          }
        };
    FormatGate gate = new FormatGate(() -> {});
    gate.openTo(gateIsOpen ? Formats.CURRENT : 0);
    shared =
        new SharedParts(
            options,
            encoders,
            backlog,
            new HeapBudget(1L << 32),
            gate,
            new Troubles(),
            () -> new Bookmark(Map.of(options.own().routed(), "id")),
            new HashMap<>(),
            Observer.NONE);
    Folder folder = folders.remove(number);
    oldFoldersMet += folder != null && !restored(folder).equals(lastCommit) ? 1 : 0;
    if (dropsOldFolders) {
      localState().dropOld(now);
    }
    open(folder != null && Files.exists(storeFolder()) ? folder : new Folder(emptyStores(), 0));
    Files.createDirectories(storeFolder());
  }

  void stop() {
    commit();
    processor.close();
    folders.put(instance, new Folder(lastCommit, changelogEnd));
    localState().noteCurrent(List.of("1_0"), now);
  }

  /** Ends the process, and with it the open transaction. */
  void kill() {
    processor.close();
  }

  /** Aborts the open transaction. Streams then starts the partition again, in the same process. */
  void abort() {
    processor.close();
    open(new Folder(emptyStores(), 0));
  }

  /** While no process runs, the group's offset is lost and is taken from the bookmark. */
  void loseOffset() {
    Bookmark bookmark = new Bookmark(Map.of(shared.options().own().routed(), "id"));
    Bytes stored = lastCommit.get(ZoneStores.LIVE).get(Bookmark.KEY);
    if (stored != null) {
      bookmark.add(stored.get());
    }
    committedOffset = (int) bookmark.next(new TopicPartition(shared.options().own().routed(), 0));
  }

  /** Puts an entry into the changelog, as an earlier release did. */
  void inherit(byte[] key, byte[] value) {
    changelog.add(
        new Write(ZoneStores.LIVE, Bytes.wrap(key), Bytes.wrap(value), changelogEnd++, now));
    lastCommit.get(ZoneStores.LIVE).put(Bytes.wrap(key), Bytes.wrap(value));
  }

  void openGate() {
    shared.gate().openTo(Formats.CURRENT);
  }

  void send(String zone, Input event) {
    RoutedInput routed = FrozenUnions.toRouted(new ZoneInput(zone, event));
    routed.setTopic("input");
    routed.setOffset(input.size());
    routed.setValue(ByteBuffer.allocate(0));
    input.add(StoredFormat.ROUTED.write(routed));
  }

  /** Takes all input and rings all alarms for so long, a second at a time. It commits nothing. */
  void run(long millis) {
    long end = now + millis;
    do {
      context.setCurrentSystemTimeMs(now);
      while (position < input.size()) {
        context.setRecordMetadata("by-zone", 0, position);
        processor.process(new Record<>(null, input.get(position++), now));
      }
      if (processor.wake(now) <= now) {
        List<MockProcessorContext.CapturedPunctuator> alarms = context.scheduledPunctuators();
        alarms.get(alarms.size() - 1).getPunctuator().punctuate(now);
      }
      if (processor.wake(now) <= now + 10) {
        // Work is left over, and the budget for rounds takes a pause for a commit.
        LockSupport.parkNanos(3_000_000);
      }
      now = Math.min(end, now + 1_000);
    } while (now < end);
  }

  void commit() {
    context.<WriteBehindStore>getStateStore(ZoneStores.LIVE).flushCache();
    Map<String, Map<Bytes, Bytes>> state = emptyStores();
    for (String name : STORES) {
      Map<Bytes, Bytes> after = state.get(name);
      Map<Bytes, Bytes> before = lastCommit.get(name);
      try (var all = stores.get(name).all()) {
        all.forEachRemaining(entry -> after.put(entry.key, Bytes.wrap(entry.value)));
      }
      Stream.concat(before.keySet().stream(), after.keySet().stream())
          .distinct()
          .filter(key -> !Objects.equals(before.get(key), after.get(key)))
          .forEach(key -> changelog.add(new Write(name, key, after.get(key), changelogEnd++, now)));
    }
    lastCommit = state;
    committedOffset = position;
    for (Topic topic : Topic.values()) {
      WireDecoder decoder =
          DECODERS.computeIfAbsent(topic, key -> WireDecoder.asWritten(id -> key.schema()));
      context
          .forwarded(topic.toString())
          .forEach(
              sent ->
                  committed
                      .get(topic)
                      .add(
                          FlatJson.toJson(
                              decoder.decode(sent.record().value(), new RecordHeaders()))));
    }
    context.resetForwards();
  }

  /** Returns what a read_committed subscriber has seen. */
  List<ObjectNode> read(Topic topic) {
    return committed.get(topic);
  }

  /** Returns null for a zone that holds nothing. */
  ZoneTotals totals(String zone) {
    return processor.inspect(zones -> zones.containsKey(zone) ? zones.get(zone).totals() : null);
  }

  boolean release(String zone) {
    return processor.release(zone);
  }

  /** Returns the committed keys of the live store. */
  Set<Bytes> liveKeys() {
    return lastCommit.get(ZoneStores.LIVE).keySet();
  }

  private void open(Folder folder) {
    context = new MockProcessorContext<>();
    context.setCurrentSystemTimeMs(now);
    restored(folder)
        .forEach(
            (name, entries) -> {
              KeyValueStore<Bytes, byte[]> store =
                  Stores.keyValueStoreBuilder(
                          Stores.inMemoryKeyValueStore(name), Serdes.Bytes(), Serdes.ByteArray())
                      .withLoggingDisabled()
                      .build();
              store.init(context.getStateStoreContext(), store);
              entries.forEach((key, value) -> store.put(key, value.get()));
              stores.put(name, store);
              context.addStateStore(
                  name.equals(ZoneStores.LIVE) ? new WriteBehindStore(store) : store);
            });
    position = committedOffset;
    processor = new ZoneProcessor(shared);
    processor.init(context);
  }

  /** Returns a folder's stores once they have caught up with what compaction has left. */
  private Map<String, Map<Bytes, Bytes>> restored(Folder folder) {
    Map<List<Object>, Write> latest = new HashMap<>();
    changelog.forEach(write -> latest.put(List.of(write.store, write.key), write));
    Map<String, Map<Bytes, Bytes>> state = emptyStores();
    folder.stores.forEach((name, entries) -> state.get(name).putAll(entries));
    for (Write write : latest.values()) {
      boolean gone = write.value == null && now - write.time > TOMBSTONES_LAST.toMillis();
      if (write.offset >= folder.offset && !gone) {
        state.get(write.store).compute(write.key, (key, old) -> write.value);
      }
    }
    return state;
  }

  private LocalState localState() {
    return new LocalState(shared.options().stateFolder(), shared.options().own(), TOMBSTONES_LAST);
  }

  private Path storeFolder() {
    return shared.options().stateFolder().resolve("allocator/1_0");
  }

  private static Map<String, Map<Bytes, Bytes>> emptyStores() {
    return Map.of(ZoneStores.LIVE, new TreeMap<>(), ZoneStores.ENDED, new TreeMap<>());
  }
}
