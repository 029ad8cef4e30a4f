package allocator.streams;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import allocator.avro.PossibilityReported;
import allocator.avro.RoutedInput;
import allocator.avro.TaskEvent;
import allocator.avro.TaskPublished;
import allocator.avro.TaskState;
import allocator.avro.WorkerEvent;
import allocator.avro.WorkerState;
import allocator.cli.Cli;
import allocator.dispatch.Zone;
import allocator.dispatch.event.After;
import allocator.dispatch.event.Break;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Output;
import allocator.dispatch.event.Repeat;
import allocator.dispatch.event.ShiftSpec;
import allocator.dispatch.event.TaskSpec;
import allocator.dispatch.event.ZoneInput;
import allocator.dispatch.settings.Settings;
import allocator.evaluation.figures.Evaluation;
import allocator.evaluation.replay.Replay;
import allocator.evaluation.simulation.RealTimes;
import allocator.evaluation.simulation.Scenario;
import allocator.evaluation.simulation.SimulatedFleet;
import allocator.round.Mode;
import allocator.round.Place;
import allocator.round.Task;
import allocator.round.Worker;
import allocator.streams.backlog.Backlog;
import allocator.streams.budget.HeapBudget;
import allocator.streams.pacing.Ticks;
import allocator.streams.recovery.Bookmark;
import allocator.streams.storage.BoundedRocksDb;
import allocator.wire.ByHeader;
import allocator.wire.Cluster;
import allocator.wire.Topic;
import allocator.wire.avro.Formats;
import allocator.wire.avro.FrozenUnions;
import allocator.wire.avro.Inputs;
import allocator.wire.avro.Outputs;
import allocator.wire.avro.RegisteredSchema;
import allocator.wire.avro.StoredFormat;
import allocator.wire.avro.TaskStates;
import allocator.wire.avro.WireDecoder;
import allocator.wire.avro.WireEncoder;
import allocator.wire.avro.WorkerStates;
import allocator.wire.json.FlatJson;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.UUID;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The topology on Kafka's test driver, whose clock the test moves. */
class TopologyTest {
  private int openFormat = Formats.CURRENT;
  private static final long START = 1_772_409_600_000L;
  private static final Cluster CLUSTER = new Cluster("unused:1", "unused", "sensing.", Map.of());

  @TempDir Path folder;
  private final Map<Topic, WireEncoder> encoders = new EnumMap<>(Topic.class);
  private final Map<String, Schema> schemas = new HashMap<>();
  private final List<Long> tokens = new ArrayList<>();
  private final List<Output> observed = new ArrayList<>();
  private final Observer observer =
      new Observer() {
        @Override
        public void decided(Output output) {
          observed.add(output);
        }
      };
  private boolean holds;
  private HeapBudget heap = new HeapBudget(1L << 30);
  private TopologyTestDriver driver;
  private ServiceOptions options;
  private long now = START;

  private void start(Settings settings) {
    for (Topic topic : Topic.values()) {
      int id = schemas.size();
      encoders.put(topic, new WireEncoder(topic, new RegisteredSchema(id, topic.schema())));
      schemas.put("ids/" + id, topic.schema());
    }
    options =
        new ServiceOptions(
            CLUSTER, settings, folder, "test", 1, 0, Duration.ofMinutes(10), null, false);
    Backlog backlog =
        new Backlog() {
          @Override
          public long requestMarker(int partition) {
            tokens.add(holds ? tokens.size() + 1L : NONE);
            return tokens.get(tokens.size() - 1);
          }

          @Override
          public long disruptions() {
            return 0;
          }
        };
    BoundedRocksDb.unpackInto(folder);
    Properties properties = StreamsSettings.of(options);
    driver =
        new TopologyTestDriver(
            DispatchTopology.build(
                TestParts.of(options, encoders, heap, backlog, observer),
                1,
                new InputCheck(topic -> schemas::get, settings, () -> openFormat)),
            properties,
            Instant.ofEpochMilli(START));
  }

  @AfterEach
  void stop() {
    driver.close();
  }

  private void pipe(String topic, byte[] value, Header... headers) {
    driver
        .createInputTopic(topic, new ByteArraySerializer(), new ByteArraySerializer())
        .pipeInput(
            new TestRecord<>(null, value, new RecordHeaders(headers), Instant.ofEpochMilli(now)));
  }

  private void send(ZoneInput event) {
    Topic topic = Topic.of(event.input());
    byte[] value = encoders.get(topic).encode(Inputs.toEnvelope(event));
    if (topic != Topic.STATUS) {
      pipe(CLUSTER.name(topic), value);
      return;
    }
    // The feed of statuses stands outside the topology.
    RoutedInput routed = FrozenUnions.toRouted(event);
    routed.setTopic(CLUSTER.name(topic));
    routed.setValue(ByteBuffer.wrap(value));
    pipe(options.own().routed(), StoredFormat.ROUTED.write(routed));
  }

  private void send(Input input) {
    send(new ZoneInput("z", input));
  }

  private void moveTo(long time) {
    driver.advanceWallClockTime(Duration.ofMillis(time - now));
    now = time;
  }

  private List<ObjectNode> read(Topic topic) {
    WireDecoder decoder = WireDecoder.asWritten(schemas::get);
    return driver
        .createOutputTopic(
            CLUSTER.name(topic), new StringDeserializer(), new ByteArrayDeserializer())
        .readRecordsToList()
        .stream()
        .peek(record -> assertThat(record.headers()).isEmpty())
        .map(record -> FlatJson.toJson(decoder.decode(record.value(), record.headers())))
        .toList();
  }

  private byte[] write(String reference, Schema schema, String json) throws IOException {
    schemas.put(reference, schema);
    Object record =
        new GenericDatumReader<>(schema)
            .read(null, DecoderFactory.get().jsonDecoder(schema, json.replace('\'', '"')));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    if (reference.startsWith("ids/")) {
      bytes.write(new byte[] {0, 0, 0, 0, Byte.parseByte(reference.substring(4))});
    }
    new GenericDatumWriter<>(schema)
        .write(record, EncoderFactory.get().directBinaryEncoder(bytes, null));
    return bytes.toByteArray();
  }

  private static Schema envelope(String event) {
    return new Schema.Parser()
        .parse(
            ("{'type':'record','name':'E','fields':[{'name':'time','type':'long'},{'name':'event','type':["
                    + event
                    + "]}]}")
                .replace('\'', '"'));
  }

  private static Map<String, List<String>> byZone(Stream<String> lines) {
    return lines.collect(Collectors.groupingBy(line -> Cli.parse(line).get("zone").asText()));
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4})
  void theStreamsDriverAndTheReplayDriverGiveTheSameOutputsAndTheJournalReplaysThem(long seed) {
    Duration window = Duration.ofSeconds(20);
    Settings settings =
        Settings.DEFAULT
            .withWindow(window)
            .withMode(seed > 2 ? Mode.ROUTES : Mode.FILL)
            .withHorizon(seed != 2 ? null : Duration.ofMinutes(1))
            .withCompletion(
                seed % 2 == 1 ? Settings.Completion.ASSUMED : Settings.Completion.REPORTED)
            .withCompletionGrace(Duration.ofMinutes(1))
            .withAging(Duration.ofMinutes(5))
            .withTaskTtl(Duration.ofMinutes(10))
            .withRetention(Duration.ofMinutes(10));
    List<ZoneInput> log = new ArrayList<>();
    SimulatedFleet.simulate(
        new Scenario(
            seed,
            START,
            Duration.ofMinutes(30),
            3,
            100,
            1,
            Duration.ofMinutes(3),
            5,
            Duration.ofMinutes(10),
            2,
            true,
            new Scenario.Habits(0.8, 0.1, 0.2, 0.1, 0.8),
            seed == 1
                ? null
                : new Scenario.Motion(
                    150, RealTimes.noise(1, 0.2), Duration.ofSeconds(40), 0.2, null),
            seed > 2
                ? new Scenario.Campaign(3, Duration.ofMinutes(8), Duration.ofMinutes(1))
                : null),
        settings,
        log::add);
    if (seed % 2 == 1) {
      addControls(log);
    }
    List<String> replayed = new ArrayList<>();
    List<Settings> ofZones = new ArrayList<>();
    for (String zone : log.stream().map(ZoneInput::zone).distinct().toList()) {
      Settings own = settings.withWindowPhaseMillis(Ticks.phaseOf(zone, settings.window()));
      ofZones.add(own);
      Replay replay =
          new Replay(
              own,
              new Evaluation(output -> replayed.add(FlatJson.line(Outputs.toEnvelope(output)))));
      log.stream()
          .filter(event -> event.zone().equals(zone))
          .forEach(event -> replay.apply(event, () -> "log"));
      replay.finish();
    }
    assertThat(ofZones).doesNotHaveDuplicates();

    start(settings);
    LongConsumer runTo =
        time -> {
          // The live clock passes every window's end, as it would in real time.
          while (now < time) {
            moveTo(ofZones.stream().mapToLong(own -> own.closeAfter(now)).reduce(time, Math::min));
          }
        };
    for (ZoneInput event : log) {
      runTo.accept(event.input().time());
      send(event);
    }
    runTo.accept(now + Duration.ofMinutes(40).toMillis());

    List<String> live = read(Topic.ASSIGNMENTS).stream().map(FlatJson::line).toList();
    assertThat(live).hasSizeGreaterThan(100);
    assertThat(byZone(live.stream())).isEqualTo(byZone(replayed.stream()));
    String journal = read(Topic.JOURNAL).stream().map(FlatJson::line).collect(joining("\n"));
    assertThat(byZone(Cli.piping(journal, "replay", "-", "--format", "jsonl").ok().lines()))
        .isEqualTo(byZone(live.stream()));
    try (var stillLive = ((WriteBehindStore) driver.getStateStore(ZoneStores.LIVE)).all();
        var ended = driver.getKeyValueStore(ZoneStores.ENDED).all()) {
      assertThat(stillLive)
          .toIterable()
          .as("live entries once retention has passed")
          .extracting(entry -> entry.key)
          .containsExactly(Bookmark.KEY);
      assertThat(ended.hasNext()).as("ended tasks once retention has passed").isFalse();
    }
  }

  @Test
  void aLargeRoundWithLongNamesIsSpreadOverSmallRecordsAndReplaysFromThem() {
    start(Settings.DEFAULT);
    Set<String> sensors =
        IntStream.range(0, 64).mapToObj(i -> i + "界".repeat(250)).collect(toSet());
    send(new Input.WorkerOnline(now, Worker.of("w", 9000).withSensors(sensors)));
    for (int i = 0; i < 40; i++) {
      send(new Input.TaskPublished(now, Task.of("t" + i, 60).withSensors(sensors), null));
    }
    moveTo(START + 5000);

    List<String> journal = read(Topic.JOURNAL).stream().map(FlatJson::line).toList();
    assertThat(journal).allMatch(line -> line.getBytes(UTF_8).length < 1 << 20);
    String ofAnotherEngine =
        String.join("\n", journal).replaceAll("\"engineVersion\":\\d+", "\"engineVersion\":77");
    assertThat(Cli.piping(ofAnotherEngine, "replay", "-", "--format", "jsonl").ok().lines())
        .hasSize(40)
        .isEqualTo(read(Topic.ASSIGNMENTS).stream().map(FlatJson::line).toList());
  }

  @Test
  void aBadRecordIsRejectedWithItsBytesAndThePartitionGoesOn() {
    start(Settings.DEFAULT);
    byte[] negative =
        encoders
            .get(Topic.TASKS)
            .encode(
                new TaskEvent(
                    "z",
                    Instant.EPOCH,
                    new TaskPublished(
                        "t", -5, 0, null, List.of(), null, null, null, null, 0, null, 1, null, null,
                        null, null, 0)));

    pipe("sensing.tasks", "not avro".getBytes(UTF_8));
    pipe("sensing.tasks", new byte[] {0, 0, 0, 1, 0, 2});
    pipe("sensing.tasks", null);
    pipe("sensing.tasks", Arrays.copyOf(negative, 8));
    pipe("sensing.tasks", negative);
    pipe(
        "sensing.workers",
        encoders
            .get(Topic.WORKERS)
            .encode(new WorkerEvent("z", Instant.EPOCH, new PossibilityReported("w", 1.5))));
    pipe("sensing.tasks", new byte[2 << 20]);
    send(new Input.TaskCompleted(now, "w", "t"));
    send(new Input.WorkerOnline(now, Worker.of("w", 600)));
    send(new Input.TaskPublished(now, Task.of("t", 60), null));
    moveTo(START + 5000);

    List<ObjectNode> rejected = read(Topic.REJECTED);
    List<String> words =
        List.of(
            "starts with 0x6e6f742061",
            "no schema id 256",
            "null",
            "does not decode",
            "durationSeconds is -5",
            "possibility is 1.5",
            "64 KiB",
            "no such task");
    assertThat(rejected)
        .zipSatisfy(
            words, (record, word) -> assertThat(record.get("reason").asText()).contains(word));
    assertThat(Base64.getDecoder().decode(rejected.get(4).get("value").asText()))
        .isEqualTo(negative);
    assertThat(rejected.get(4).get("zone").asText()).isEqualTo("z");
    assertThat(rejected.get(6).get("truncated").asBoolean()).isTrue();
    assertThat(rejected.get(7).get("topic").asText()).isEqualTo("sensing.workers");
    assertThat(read(Topic.ASSIGNMENTS)).hasSize(1);
  }

  @Test
  void writersMayUseAnOlderOrANewerSchemaWithItsIdInThePrefixOrInAHeader() throws IOException {
    start(Settings.DEFAULT);
    Schema older =
        envelope(
            "{'type':'record','name':'TaskPublished','fields':[{'name':'taskId','type':'string'},{'name':'durationSeconds','type':'int'}]}");
    Schema newer =
        envelope(
            "{'type':'record','name':'WorkerOnline','namespace':'v2','fields':[{'name':'battery','type':'float'},{'name':'onlineSeconds','type':'long'},{'name':'workerId','type':'string'}]}");
    byte[] guid = ByteBuffer.allocate(17).put((byte) 1).putLong(7).putLong(9).array();

    pipe(
        "sensing.tasks",
        write(
            "ids/70",
            older,
            "{'time':0,'event':{'TaskPublished':{'taskId':'t','durationSeconds':60}}}"));
    pipe(
        "sensing.workers",
        write(
            "guids/" + new UUID(7, 9),
            newer,
            "{'time':"
                + now
                + ",'event':{'v2.WorkerOnline':{'battery':0.5,'onlineSeconds':600,'workerId':'w'}}}"),
        new RecordHeader("__value_schema_id", guid));
    moveTo(START + 5000);

    assertThat(read(Topic.REJECTED)).isEmpty();
    assertThat(read(Topic.ASSIGNMENTS))
        .singleElement()
        .satisfies(event -> assertThat(event.get("zone").asText()).isEqualTo("default"));
  }

  @Test
  void anUnknownEventIsNotTakenForAKnownOneOfTheSameShape() throws IOException {
    start(Settings.DEFAULT);

    pipe(
        "sensing.tasks",
        write(
            "ids/70",
            envelope(
                "{'type':'record','name':'TaskPaused','fields':[{'name':'taskId','type':'string'}]}"),
            "{'time':0,'event':{'TaskPaused':{'taskId':'t'}}}"));

    assertThat(read(Topic.REJECTED)).singleElement().asString().contains("type is 'TaskPaused'");
  }

  @Test
  void afterAStallNoRoundClosesUntilTheBacklogIsApplied() {
    start(Settings.DEFAULT);
    send(new Input.WorkerOnline(now, Worker.of("w", 600)));
    send(new Input.TaskPublished(now, Task.of("kept", 60), null));
    send(new Input.TaskPublished(now, Task.of("dropped", 60), null));

    holds = true;
    moveTo(START + 60_000);
    moveTo(START + 61_000);
    send(new Input.TaskCancelled(START + 1000, "dropped"));
    pipe(options.own().routed(), Backlog.marker(12345));
    assertThat(read(Topic.ASSIGNMENTS)).isEmpty();
    pipe(options.own().routed(), Backlog.marker(tokens.get(tokens.size() - 1)));

    assertThat(read(Topic.ASSIGNMENTS))
        .extracting(event -> event.get("taskId").asText())
        .containsExactly("kept");
  }

  /** Some tasks get two readings, and some of the later publishes become edits of those. */
  private static void addControls(List<ZoneInput> log) {
    Map<String, TaskSpec> last = new HashMap<>();
    for (int i = 0; i < log.size(); i++) {
      String zone = log.get(i).zone();
      if (i % 3 == 0
          && log.get(i).input() instanceof Input.TaskPublished event
          && event.spec().repeat() == null) {
        TaskSpec earlier = i % 2 == 0 ? last.remove(zone) : null;
        TaskSpec spec =
            earlier == null
                ? event.spec().withReadings(2).withPayload("first")
                : earlier
                    .with()
                    .revision(1)
                    .payload("second")
                    .deadline(event.spec().deadline())
                    .notBefore(event.spec().notBefore())
                    .build();
        log.set(i, new ZoneInput(zone, new Input.TaskPublished(event.time(), spec)));
        if (earlier == null) {
          last.put(zone, event.spec());
        }
      }
    }
  }

  @Test
  void whileAnEarlierReleaseIsInTheGroupASiteOrAFollowerIsRejectedWithTheCause() {
    openFormat = Formats.BEFORE_THE_GATE;
    start(Settings.DEFAULT.withMode(Mode.ROUTES));
    TaskSpec task = TaskSpec.of(Task.of("t", 60));

    send(new Input.TaskPublished(now, task.withRepeat(new Repeat(600, null))));
    send(new Input.TaskPublished(now, task.withAfter(new After("other", 0))));
    send(new Input.TaskPublished(now, task));

    assertThat(read(Topic.REJECTED))
        .hasSize(2)
        .allMatch(each -> each.toString().contains("once the last instance is upgraded"));
  }

  private ShiftSpec drone() {
    return ShiftSpec.of(Worker.of("d", 4 * 3_600).at(new Place(0, 0), null))
        .withSpeedKmh(36.0)
        .withEnduranceSeconds(1_800)
        .withRechargeSeconds(600)
        .withBreaks(List.of(new Break(300, now + 1_800_000, now + 5_400_000)));
  }

  @Test
  void whileAnEarlierReleaseIsInTheGroupAShiftWithStopsIsRejectedAndAStatusCounts() {
    openFormat = Formats.BEFORE_THE_GATE;
    start(Settings.DEFAULT.withMode(Mode.ROUTES));
    Input status = new Input.WorkerStatus(now, "d", new Place(0, 0.001), null, 60);

    send(new Input.WorkerOnline(now, drone()));
    send(new Input.WorkerOnline(now, drone().withBreaks(List.of())));
    send(new Input.WorkerOnline(now, drone().withBreaks(List.of()).withEnduranceSeconds(null)));
    send(status);

    assertThat(read(Topic.REJECTED).stream().map(each -> each.get("reason").asText()))
        .satisfiesExactly(
            reason -> assertThat(reason).contains("worker 'd' has breaks", "is upgraded"),
            reason -> assertThat(reason).contains("worker 'd' has enduranceSeconds"));
    RoutedInput routed = FrozenUnions.toRouted(new ZoneInput("z", status));
    routed.setTopic("status");
    routed.setValue(ByteBuffer.allocate(0));
    assertThat(StoredFormat.ROUTED.write(routed)[0]).isLessThan((byte) 3);
    assertThat(read(Topic.JOURNAL).toString()).contains("\"position\"");
  }

  @Test
  void stopsOutlastTheStoreAndCheckpointsAndReplayExactly() {
    start(Settings.DEFAULT.withMode(Mode.ROUTES));
    send(new Input.WorkerOnline(now, drone()));
    for (int i = 0; i < 8; i++) {
      send(
          new Input.TaskPublished(
              now, TaskSpec.of(Task.of("t" + i, 600).at(new Place(0.02, 0.001 * i)))));
    }
    for (int minute = 0; minute < 300; minute += 2) {
      moveTo(now + 120_000);
    }

    List<ObjectNode> decisions = read(Topic.ASSIGNMENTS);
    List<ObjectNode> journal = read(Topic.JOURNAL);
    assertThat(decisions.stream().map(each -> each.path("stop").asText()))
        .contains("BREAK", "RECHARGE");
    assertThat(read(Topic.OUTCOMES)).hasSize(8).noneMatch(each -> each.toString().contains("d~"));
    List<Object> entries =
        journal.stream()
            .map(each -> FlatJson.toJournalEvent(Cli.parse(each.toString())).getEvent())
            .toList();
    assertThat(entries)
        .filteredOn(each -> each instanceof TaskState task && task.getStop() != null)
        .isNotEmpty()
        .allSatisfy(
            each -> {
              byte[] stored = StoredFormat.TASK.write((TaskState) each);
              assertThat(stored[0]).isEqualTo((byte) 3);
              assertThat(TaskStates.fromAvro(StoredFormat.TASK.read(stored)))
                  .isEqualTo(TaskStates.fromAvro((TaskState) each));
            });
    assertThat(entries)
        .filteredOn(
            each -> each instanceof WorkerState it && !it.getShift().getBreaksTaken().isEmpty())
        .isNotEmpty()
        .allSatisfy(
            each -> {
              byte[] stored = StoredFormat.WORKER.write((WorkerState) each);
              assertThat(stored[0]).isEqualTo((byte) 3);
              assertThat(StoredFormat.WORKER.write(StoredFormat.WORKER.read(stored)))
                  .isEqualTo(stored);
              assertThat(WorkerStates.fromAvro(StoredFormat.WORKER.read(stored)))
                  .isEqualTo(WorkerStates.fromAvro((WorkerState) each));
            });
    String lines = journal.stream().map(FlatJson::line).collect(joining("\n"));
    assertThat(Cli.piping(lines, "replay", "-", "--format", "jsonl").ok().lines())
        .containsExactlyElementsOf(decisions.stream().map(ObjectNode::toString).toList());
  }

  private void sendAs(String name, Input input) {
    Topic topic = Topic.of(input);
    pipe(
        CLUSTER.name(topic),
        encoders.get(topic).encode(Inputs.toEnvelope(new ZoneInput("z", input))),
        new RecordHeader(ByHeader.KEY, name == null ? null : name.getBytes(UTF_8)));
  }

  @Test
  void aNameInTheHeaderReachesTheJournalAndItsReplayAndStopsNoEarlierRelease() {
    openFormat = Formats.BEFORE_THE_GATE;
    start(Settings.DEFAULT);
    TaskSpec task = TaskSpec.of(Task.of("t", 3_600));
    send(new Input.WorkerOnline(now, Worker.of("w", 86_400)));
    sendAs("Zoë", new Input.TaskPublished(now, task));
    moveTo(now + 5_000);
    sendAs("ben", new Input.TaskPublished(now, task.withRevision(1).withPayload("gate B")));
    moveTo(now + 5_000);
    // The next step begins with a checkpoint, which a replay must match.
    moveTo(now + 1_200_000);
    sendAs("cem", new Input.TaskCancelled(now, "t"));

    List<ObjectNode> journal = read(Topic.JOURNAL);
    ObjectNode stored =
        journal.stream().filter(entry -> entry.has("history")).findFirst().orElseThrow();
    assertThat(stored.get("publishedBy").asText()).isEqualTo("Zoë");
    assertThat(stored.findValuesAsText("by")).containsExactly("ben", "ben");
    TaskState state = (TaskState) FlatJson.toJournalEvent(Cli.parse(stored.toString())).getEvent();
    assertThat(StoredFormat.TASK.write(state)[0])
        .as("the earliest format that reads it")
        .isEqualTo((byte) 2);
    assertThat(StoredFormat.TASK.asOf(state, 2).getHistory()).hasSize(4);

    String lines = journal.stream().map(FlatJson::line).collect(joining("\n"));
    assertThat(Cli.piping(lines, "replay", "-", "--format", "jsonl").ok().lines())
        .containsExactlyElementsOf(
            read(Topic.ASSIGNMENTS).stream().map(ObjectNode::toString).toList());
    assertThat(Cli.piping(lines.replace("\"by\":\"Zoë\"", "\"by\":\"eve\""), "replay", "-").err())
        .contains("the zone's state differs");
  }

  @Test
  void aRenewalReachesSubscribersAndEachReplayOfTheJournalButNoMetric() {
    start(Settings.DEFAULT);
    TaskSpec task = TaskSpec.of(Task.of("t", 3_600));
    send(new Input.WorkerOnline(now, Worker.of("w", 86_400)));
    send(new Input.TaskPublished(now, task));
    moveTo(now + 5_000);
    moveTo(now + 60_000);
    send(new Input.TaskPublished(now, task.withRevision(1).withPayload("gate B")));

    List<ObjectNode> decisions = read(Topic.ASSIGNMENTS);
    assertThat(decisions)
        .map(each -> each.path("reason").asText() + each.path("payload").asText())
        .containsExactly("", "REVISED", "gate B");
    assertThat(decisions.get(2).get("start")).isEqualTo(decisions.get(0).get("start"));
    assertThat(observed).singleElement().isInstanceOf(Output.TaskAssigned.class);

    String checked = read(Topic.JOURNAL).stream().map(FlatJson::line).collect(joining("\n"));
    String recorded =
        checked.replace("\"engineVersion\":" + Zone.ENGINE_VERSION, "\"engineVersion\":2");
    assertThat(recorded).isNotEqualTo(checked);
    for (String journal : List.of(checked, recorded)) {
      assertThat(Cli.piping(journal, "replay", "-", "--format", "jsonl").ok().lines())
          .containsExactlyElementsOf(decisions.stream().map(ObjectNode::toString).toList());
      JsonNode figures = Cli.piping(journal, "replay", "-", "--format", "json").json();
      assertThat(List.of(figures.get("served").asInt(), figures.get("revocations").asInt()))
          .containsExactly(1, 0);
    }
  }

  @Test
  void anEventCountsWithoutANameThatIsUnusable() {
    start(Settings.DEFAULT);

    sendAs(" ", new Input.TaskCancelled(now, "a"));
    sendAs("x".repeat(257), new Input.TaskCancelled(now, "b"));
    sendAs(null, new Input.TaskCancelled(now, "c"));

    assertThat(read(Topic.OUTCOMES)).hasSize(3);
    assertThat(read(Topic.JOURNAL)).allMatch(entry -> entry.findValue("by") == null);
  }

  @Test
  void aProducersOwnFieldUnderOneOfOurLaterNamesIsPassedOver() throws IOException {
    start(Settings.DEFAULT);
    Schema own =
        envelope(
            "{'type':'record','name':'TaskPublished','fields':[{'name':'taskId','type':'string'},{'name':'durationSeconds','type':'int'},{'name':'revision','type':'string'},{'name':'payload','type':'bytes'}]}");
    pipe(
        "sensing.tasks",
        write(
            "ids/90",
            own,
            "{'time':1,'event':{'TaskPublished':{'taskId':'t','durationSeconds':60,'revision':'v2','payload':'x'}}}"));
    send(new ZoneInput("default", new Input.TaskCancelled(now, "t")));

    assertThat(read(Topic.REJECTED)).isEmpty();
    assertThat(read(Topic.OUTCOMES)).singleElement().matches(outcome -> outcome.has("publishedAt"));
  }

  @Test
  void theBudgetRefusesOnlyWhatGrowsAZoneAndTheJournalReplaysItsRefusals() {
    heap = new HeapBudget(200_000);
    start(Settings.DEFAULT);
    send(new Input.WorkerOnline(now, Worker.of("w", 86_400)));
    IntStream.range(0, 20)
        .forEach(i -> send(new Input.TaskPublished(now, Task.of("t" + i, 60), null)));
    int refused = read(Topic.REJECTED).size();
    assertThat(refused).isBetween(1, 19);

    send(new Input.TaskPublished(now, Task.of("t0", 60), null));
    send(new Input.WorkerOnline(now, Worker.of("w", 80_000)));
    send(new Input.TaskCancelled(now, "t1"));
    send(new Input.TaskPublished(now, Task.of("in", 60), null));
    send(new Input.TaskPublished(now, Task.of("t1", 60), null));
    assertThat(read(Topic.REJECTED)).isEmpty();
    moveTo(now + 5_000);

    List<String> live = read(Topic.ASSIGNMENTS).stream().map(ObjectNode::toString).toList();
    assertThat(live).filteredOn(line -> line.contains("TaskAssigned")).hasSize(20 - refused);
    String journal = read(Topic.JOURNAL).stream().map(FlatJson::line).collect(joining("\n"));
    assertThat(Cli.piping(journal, "replay", "-", "--format", "jsonl").ok().lines())
        .containsExactlyElementsOf(live);
    assertThat(
            Cli.piping(journal, "replay", "-", "--solver", "greedy", "--format", "json")
                .json()
                .get("rejected")
                .asInt())
        .isEqualTo(refused);

    for (int hour = 0; hour < 80; hour++) {
      moveTo(now + 3_600_000);
    }
    assertThat(heap.used()).isZero();
  }
}
