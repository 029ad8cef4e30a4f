package allocator.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import allocator.cli.Cli;
import allocator.dispatch.entry.Shift;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.ZoneInput;
import allocator.embedded.Ports;
import allocator.files.LogReader;
import allocator.files.text.KnownFields;
import allocator.round.Mode;
import allocator.streams.TestCluster;
import allocator.wire.Cluster;
import allocator.wire.Topic;
import allocator.wire.avro.Formats;
import allocator.wire.avro.Inputs;
import allocator.wire.avro.StoredFormat;
import allocator.wire.avro.TaskStates;
import allocator.wire.avro.WorkerStates;
import allocator.wire.json.FlatJson;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.commons.csv.CSVFormat;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Sets every field that the input schemas have, and follows it through the service. It names no
 * field, so it fails for one that is added to a schema and then forgotten.
 */
class EveryFieldIT {
  /** Each of these variants of an event leaves out fields that do not go with the others. */
  private static final List<List<String>> RIVALS =
      List.of(
          List.of("assignTo", "repeatSeconds", "repeatUntil"),
          List.of("readings", "deadline", "after", "afterSeconds"));

  private static final Cluster CLUSTER = TestCluster.fresh();
  private static final List<ObjectNode> EVENTS = new ArrayList<>();
  private static Served served;

  @BeforeAll
  static void sendEachAsJsonAndAsCsv(@TempDir Path folder) throws IOException {
    served =
        new Served(
            CLUSTER, "one", Served.open(Ports.anyFree()), TestCluster.QUICK.withMode(Mode.ROUTES));
    List<ObjectNode> rows = new ArrayList<>();
    for (Schema schema : Inputs.SCHEMAS) {
      boolean hasRivals = schema.getField(RIVALS.get(0).get(0)) != null;
      for (List<String> others : hasRivals ? RIVALS : List.of(List.<String>of())) {
        EVENTS.add(eventOf(schema, "json-" + EVENTS.size()).remove(others));
        // A table gives a list of records in columns of other names.
        ObjectNode row = eventOf(schema, "csv-" + rows.size()).remove(others);
        rows.add(row.removeIf(value -> value.path(0).isObject()));
      }
    }
    EVENTS.forEach(event -> served.publish(event.toString()));
    Cli.run("publish", csvOf(rows, folder), TestCluster.flags(CLUSTER)).ok();
    EVENTS.addAll(rows);
  }

  @AfterAll
  static void stop() {
    served.close();
  }

  @Test
  void theTopicsHaveIt() {
    List<JsonNode> records = new ArrayList<>();
    Stream.of(Topic.TASKS, Topic.WORKERS, Topic.STATUS)
        .forEach(topic -> records.addAll(TestCluster.awaitRecords(CLUSTER, topic, 2)));

    EVENTS.forEach(event -> assertThat(records).anySatisfy(record -> assertHas(record, event)));
  }

  @Test
  void theJournalHasIt() {
    await()
        .atMost(TestCluster.PATIENCE)
        .untilAsserted(
            () -> {
              List<JsonNode> journal =
                  TestCluster.awaitRecords(CLUSTER, Topic.JOURNAL, EVENTS.size());
              for (ObjectNode event : EVENTS) {
                assertThat(
                        journal.stream()
                            .filter(entry -> entry.get("zone").equals(event.get("zone")))
                            .flatMap(entry -> entry.findValues("input").stream()))
                    .anySatisfy(input -> assertHas(input, ownFields(event)));
              }
            });
  }

  @Test
  void theStoreGivesItBack() throws IOException {
    for (ObjectNode event : ofType("TaskPublished")) {
      byte[] stored =
          StoredFormat.TASK.write(
              TaskStates.toAvro(TaskEntry.first("t", (Input.TaskPublished) read(event), 0)));
      assertHas(
          written(TaskStates.fromAvro(StoredFormat.TASK.read(stored)).published()),
          ownFields(event));
    }
    for (ObjectNode event : ofType("WorkerOnline")) {
      WorkerEntry worker =
          WorkerEntry.blank("w").withShift(Shift.begin((Input.WorkerOnline) read(event), 0));
      byte[] stored = StoredFormat.WORKER.write(WorkerStates.toAvro(worker));
      assertHas(
          written(WorkerStates.fromAvro(StoredFormat.WORKER.read(stored)).shift().online()),
          ownFields(event));
    }
  }

  @Test
  void aShiftsLookUpHasIt() {
    for (ObjectNode event : ofType("WorkerOnline")) {
      JsonNode shift =
          served.awaitJson(pathOf(event, "workers", "workerId"), any -> true).get("shift");
      Instant start = Instant.parse(event.get("startsAt").asText());

      assertHas(shift, ownFields(event).remove(List.of("workerId", "startsAt", "onlineSeconds")));
      assertThat(Instant.parse(shift.get("start").asText())).isEqualTo(start);
      assertThat(Instant.parse(shift.get("onlineUntil").asText()))
          .isEqualTo(start.plusSeconds(event.get("onlineSeconds").asInt()));
      served.assertDocumented(shift, "Shift");
    }
  }

  @Test
  void aTasksLookUpHasItBeforeAndAfterAnEditOfAnotherField() {
    for (ObjectNode event : ofType("TaskPublished")) {
      String path = pathOf(event, "tasks", "taskId");
      assertHas(served.awaitJson(path, any -> true), ownFields(event));

      JsonNode edited = Cli.parse(served.send("PATCH", path, "{'priority':9}").body());

      assertHas(
          edited,
          ownFields(event).put("priority", 9).put("revision", event.get("revision").asInt() + 1));
      served.assertDocumented(edited, "Task");
    }
  }

  @Test
  void aLogThatIsMovedInTimeMovesEveryTime() throws IOException {
    for (ObjectNode event : EVENTS) {
      ObjectNode moved = ownFields(event);
      moveTimes(moved);

      assertHas(written(read(event).shiftedBy(60_000)), moved);
    }
  }

  private static void moveTimes(JsonNode json) {
    json.forEach(EveryFieldIT::moveTimes);
    for (String name : KnownFields.TIMES) {
      if (json instanceof ObjectNode record && record.has(name)) {
        record.put(name, Instant.parse(record.get(name).asText()).plusSeconds(60).toString());
      }
    }
  }

  /** A record within an event spans the first seconds of its shift, and so is a break that fits. */
  private static ObjectNode partOf(Schema schema, Instant start) {
    ObjectNode part = JsonNodeFactory.instance.objectNode();
    for (Schema.Field field : schema.getFields()) {
      if (Formats.isTime(field.schema())) {
        part.put(field.name(), start.plusSeconds(field.pos()).toString());
      } else {
        part.put(field.name(), 1 + field.pos());
      }
    }
    return part;
  }

  /** No value is a default, and no two are equal, so that a swap shows too. */
  private static ObjectNode eventOf(Schema schema, String zone) {
    ObjectNode event =
        JsonNodeFactory.instance.objectNode().put("type", schema.getName()).put("zone", zone);
    Instant soon = Instant.now().plusSeconds(7200).truncatedTo(ChronoUnit.SECONDS);
    for (Schema.Field field : schema.getFields()) {
      String name = field.name();
      switch (Formats.soleBranch(field.schema()).getType()) {
        case STRING -> event.put(name, "the " + name + ", \"é\" | 1.0");
        // A battery must last for the way to the end place.
        case INT -> event.put(name, name.equals("enduranceSeconds") ? 500_000 : 2 + field.pos());
        case DOUBLE -> event.put(name, (2 + field.pos()) / 64.0);
        case LONG ->
            event.put(
                name,
                soon.plusSeconds(60L * field.pos() * (name.endsWith("Until") ? 1 : -1)).toString());
        case ARRAY -> {
          Schema item = field.schema().getElementType();
          if (item.getType() == Schema.Type.RECORD) {
            event.putArray(name).add(partOf(item, Instant.parse(event.get("startsAt").asText())));
          } else {
            event.putArray(name).add("air").add("noise");
          }
        }
        default -> throw new AssertionError("teach this test a value for " + field);
      }
    }
    return event;
  }

  private static Path csvOf(List<ObjectNode> events, Path folder) throws IOException {
    List<String> names =
        events.stream()
            .flatMap(ObjectNode::propertyStream)
            .map(Map.Entry::getKey)
            .distinct()
            .toList();
    List<String> lines = new ArrayList<>(List.of(String.join(",", names)));
    for (ObjectNode event : events) {
      lines.add(
          CSVFormat.DEFAULT.format(
              names.stream()
                  .map(event::path)
                  .map(
                      cell ->
                          cell.isArray()
                              ? cell.valueStream().map(JsonNode::asText).collect(joining("|"))
                              : cell.asText())
                  .toArray()));
    }
    return Files.write(folder.resolve("events.csv"), lines);
  }

  private static List<ObjectNode> ofType(String type) {
    List<ObjectNode> events =
        EVENTS.stream().filter(event -> event.get("type").asText().equals(type)).toList();
    assertThat(events).isNotEmpty();
    return events;
  }

  private static ObjectNode ownFields(ObjectNode event) {
    return event.deepCopy().remove(List.of("type", "zone"));
  }

  private static String pathOf(ObjectNode event, String kind, String id) {
    return "/api/zones/"
        + event.get("zone").asText()
        + "/"
        + kind
        + "/"
        + Served.encode(event.get(id).asText());
  }

  private static Input read(ObjectNode event) throws IOException {
    try (LogReader reader = new LogReader("the event", event.toString().getBytes(UTF_8), 0)) {
      return ((ZoneInput) reader.next()).input();
    }
  }

  private static JsonNode written(Input input) {
    return FlatJson.flatten(Inputs.toEvent(input));
  }

  private static void assertHas(JsonNode found, ObjectNode fields) {
    assertThat(Cli.parse(found.toString()).properties())
        .containsAll(Cli.parse(fields.toString()).properties());
  }
}
