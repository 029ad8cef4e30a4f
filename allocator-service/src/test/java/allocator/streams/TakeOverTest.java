package allocator.streams;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import allocator.avro.CheckpointStarted;
import allocator.avro.ClockAdvanced;
import allocator.avro.InputApplied;
import allocator.avro.JournalEvent;
import allocator.avro.PolicySettings;
import allocator.avro.RoutedInput;
import allocator.avro.TaskState;
import allocator.avro.WorkerState;
import allocator.cli.Cli;
import allocator.dispatch.entry.Shift;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.entry.ZoneHead;
import allocator.dispatch.event.Input;
import allocator.dispatch.learning.Part;
import allocator.dispatch.settings.Settings;
import allocator.dispatch.state.ZoneStore;
import allocator.releases.Fixtures;
import allocator.round.Worker;
import allocator.schedule.Timing;
import allocator.streams.budget.HeapBudget;
import allocator.wire.Cluster;
import allocator.wire.Topic;
import allocator.wire.avro.Formats;
import allocator.wire.avro.RegisteredSchema;
import allocator.wire.avro.States;
import allocator.wire.avro.StoredFormat;
import allocator.wire.avro.TaskStates;
import allocator.wire.avro.WireDecoder;
import allocator.wire.avro.WireEncoder;
import allocator.wire.avro.WorkerStates;
import allocator.wire.json.FlatJson;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Today's engine takes a zone over from the stores as release 1 left them. */
class TakeOverTest {
  private static final String ZONE = "harbour";

  private final MockProcessorContext<String, byte[]> context = new MockProcessorContext<>();
  private final Map<Topic, WireEncoder> encoders = new EnumMap<>(Topic.class);
  private ZoneStores stores;

  @BeforeEach
  void openStores() {
    for (String name : List.of(ZoneStores.LIVE, ZoneStores.ENDED)) {
      KeyValueStore<Bytes, byte[]> store =
          Stores.keyValueStoreBuilder(
                  Stores.inMemoryKeyValueStore(name), Serdes.Bytes(), Serdes.ByteArray())
              .withLoggingDisabled()
              .build();
      store.init(context.getStateStoreContext(), store);
      context.addStateStore(name.equals(ZoneStores.LIVE) ? new WriteBehindStore(store) : store);
    }
    stores = new ZoneStores(context);
    context.setCurrentSystemTimeMs(0);
    for (Topic topic : Topic.values()) {
      encoders.put(topic, new WireEncoder(topic, new RegisteredSchema(0, topic.schema())));
    }
  }

  private SupervisedZone takeOver(Settings settings) {
    ServiceOptions options =
        new ServiceOptions(
            new Cluster("", "", "", Map.of()),
            settings,
            Path.of(""),
            "one",
            1,
            0,
            Duration.ofMinutes(1),
            null,
            false);
    return new SupervisedZone(
        ZONE,
        stores.load(ZONE),
        Formats.CURRENT,
        TestParts.of(options, encoders, HeapBudget.OF_PROCESS),
        stores,
        new Outlets(Sink.of(context), encoders, Observer.NONE),
        0);
  }

  private List<String> sent(Topic topic) {
    WireDecoder decoder = WireDecoder.of(topic, reference -> topic.schema());
    return context.forwarded(topic.toString()).stream()
        .map(
            each ->
                FlatJson.line(
                    (SpecificRecord) decoder.decode(each.record().value(), new RecordHeaders())))
        .toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"broker-assumed", "broker-reported", "days-assumed", "days-reported"})
  void aJournalOfRelease1ContinuedByTodaysEngineReplaysToTheBytesOfBoth(String run) {
    List<String> lines = Fixtures.byZone(Fixtures.lines(Fixtures.journalOf(run))).get(ZONE);
    List<JournalEvent> entries =
        lines.stream().map(line -> FlatJson.toJournalEvent(Cli.parse(line))).toList();
    int at = entries.size() / 2;
    while (!(entries.get(at).getEvent() instanceof CheckpointStarted)) {
      at++;
    }
    CheckpointStarted checkpoint = (CheckpointStarted) entries.get(at).getEvent();
    int cut = at + 1 + checkpoint.getEntries();
    store(checkpoint, entries.subList(at + 1, cut));

    SupervisedZone zone = takeOver(States.fromAvro(checkpoint.getSettings()));
    entries.subList(cut, entries.size()).forEach(entry -> drive(zone, entry));

    String journal =
        Stream.concat(lines.subList(0, cut).stream(), sent(Topic.JOURNAL).stream())
            .collect(joining("\n"));
    List<String> replayed =
        Cli.piping(journal, "replay", "-", "--format", "jsonl").ok().lines().toList();
    List<String> today = sent(Topic.ASSIGNMENTS);
    List<String> old = Fixtures.byZone(Fixtures.decisionsOf(run)).get(ZONE);
    int before = replayed.size() - today.size();
    assertThat(replayed.subList(0, before))
        .hasSizeGreaterThan(200)
        .isEqualTo(old.subList(0, before));
    assertThat(replayed.subList(before, replayed.size()))
        .hasSizeGreaterThan(100)
        .isEqualTo(today)
        .isNotEqualTo(old.subList(before, old.size()));
  }

  @Test
  void whatRelease1LeftOfATailIsNotTrustedNowOrAfterARestart() {
    Settings reported = Settings.DEFAULT.withCompletion(Settings.Completion.REPORTED);
    PolicySettings ofRelease1 = StoredFormat.SETTINGS.asOf(States.toAvro(reported), 1);
    ofRelease1.setEngineVersion(1);
    ZoneStore store = stores.new Part(ZONE, ofRelease1, false, task -> {});
    store.save(new ZoneHead(1000, 0, 0, Timing.NEVER, Long.MIN_VALUE));
    Shift shift = Shift.begin(new Input.WorkerOnline(0, Worker.of("w", 9000)), 0);
    store.save(WorkerEntry.blank("w").withShift(shift).withSilentSince(500));

    SupervisedZone zone = takeOver(reported);
    zone.advance(2000);

    assertThat(zone.engine().worker("w").isSilent()).isFalse();
    assertThat(takeOver(reported).engine().worker("w").isSilent()).isFalse();
  }

  private void store(CheckpointStarted checkpoint, List<JournalEvent> entries) {
    ZoneStore store = stores.new Part(ZONE, checkpoint.getSettings(), false, task -> {});
    store.save(States.fromAvro(checkpoint.getHead()));
    for (JournalEvent entry : entries) {
      if (entry.getEvent() instanceof TaskState task) {
        store.save(TaskStates.fromAvro(task));
      } else {
        store.save(WorkerStates.fromAvro((WorkerState) entry.getEvent()));
      }
    }
  }

  /** The same input and clock steps, which today's engine answers in its own way. */
  private void drive(SupervisedZone zone, JournalEvent entry) {
    long time = entry.getTime().toEpochMilli();
    if (entry.getEvent() instanceof InputApplied applied) {
      zone.apply(
          new RoutedInput(
              ZONE,
              applied.getStatedTime(),
              applied.getInput(),
              "input",
              0,
              0L,
              null,
              ByteBuffer.allocate(0),
              false,
              null,
              null),
          time,
          applied.getHeld());
    } else if (entry.getEvent() instanceof ClockAdvanced) {
      zone.advance(time);
    }
  }
}
