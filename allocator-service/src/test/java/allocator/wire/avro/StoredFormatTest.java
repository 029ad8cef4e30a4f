package allocator.wire.avro;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import allocator.avro.JournalEvent;
import allocator.avro.RoutedInput;
import allocator.cli.Cli;
import allocator.dispatch.event.Output;
import allocator.dispatch.event.Revocation;
import allocator.releases.Fixtures;
import allocator.wire.Topic;
import allocator.wire.json.FlatJson;
import java.io.IOException;
import java.util.Locale;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.io.DatumWriter;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Values pass between releases of different formats, in both directions. */
class StoredFormatTest {
  /** As three releases would grow it. */
  private static final Schema GROWN =
      new Schema.Parser()
          .parse(
              """
              {"type": "record", "name": "Entry", "fields": [
                {"name": "id", "type": "int"},
                {"name": "since", "type": ["null", "long"], "default": null, "since": 2},
                {"name": "parts", "type": {"type": "array", "items": {"type": "record", "name": "Part", "fields": [
                  {"name": "size", "type": "int"},
                  {"name": "late", "type": "boolean", "default": false, "since": 2},
                  {"name": "tries", "type": "int", "default": 0, "since": 3}]}}},
                {"name": "readings", "type": "int", "default": 1, "since": 3, "essential": true}]}
              """);

  private static final String PLAIN =
      "{'id':7,'since':null,'parts':[{'size':1,'late':false,'tries':0},{'size':2,'late':false,'tries':0}],'readings':1}";
  private static final String WITH_TAILS =
      "{'id':7,'since':{'long':9},'parts':[{'size':1,'late':false,'tries':4},{'size':2,'late':true,'tries':0}],'readings':1}";

  private static StoredFormat<IndexedRecord> release(int format) {
    return new StoredFormat<>(Formats.asOf(GROWN, format), format);
  }

  private static final StoredFormat<IndexedRecord> THIRD = new StoredFormat<>(GROWN, 3);

  private static IndexedRecord value(String json) throws IOException {
    return new GenericDatumReader<IndexedRecord>(GROWN)
        .read(null, DecoderFactory.get().jsonDecoder(GROWN, json.replace('\'', '"')));
  }

  @Test
  void aValueWithNothingNewHasTheBytesOfTheFirstFormat() throws IOException {
    assertThat(THIRD.write(value(PLAIN))).containsExactly(1, 14, 4, 2, 4, 0);
  }

  @Test
  void eachReleaseReadsTheFieldsThatItKnows() throws IOException {
    byte[] bytes = THIRD.write(value(WITH_TAILS));

    assertThat(THIRD.read(bytes)).isEqualTo(value(WITH_TAILS));
    assertThat(new StoredFormat<>(GROWN, 2).read(bytes))
        .isEqualTo(value(WITH_TAILS.replace("'tries':4", "'tries':0")));
    assertThat(THIRD.read(bytes, 1)).isEqualTo(value(PLAIN));
    assertThat(release(1).read(bytes).toString())
        .isEqualTo("{\"id\": 7, \"parts\": [{\"size\": 1}, {\"size\": 2}]}");
  }

  @Test
  void whatAnEarlierReleaseWritesBackHasSafeDefaults() throws IOException {
    byte[] bytes = THIRD.write(value(WITH_TAILS));

    assertThat(THIRD.read(release(1).write(release(1).read(bytes)))).isEqualTo(value(PLAIN));
  }

  @Test
  void anEssentialFieldStopsAnEarlierReleaseWithAMessage() throws IOException {
    IndexedRecord several = value(PLAIN.replace("'readings':1", "'readings':3"));
    byte[] bytes = THIRD.write(several);

    assertThat(THIRD.read(bytes)).isEqualTo(several);
    assertThatThrownBy(() -> new StoredFormat<>(GROWN, 2).read(bytes))
        .hasMessageContainingAll("format 3", "up to 2", "a later one");
  }

  /** A field that forgets its "since" would shift the bytes that release 1 reads. */
  @ParameterizedTest
  @ValueSource(
      strings = {"tasks", "workers", "assignments", "rounds", "rejected", "journal", "routed"})
  void todaysSchemaAsOfTheFirstFormatIsThatOfRelease1(String name) throws IOException {
    Schema today =
        name.equals("routed")
            ? RoutedInput.getClassSchema()
            : Topic.valueOf(name.toUpperCase(Locale.ROOT)).schema();
    Schema frozen =
        new Schema.Parser().parse(Fixtures.RELEASE_1.resolve("schemas/" + name + ".avsc").toFile());

    assertThat(SchemaNormalization.toParsingForm(Formats.asOf(today, 1)))
        .isEqualTo(SchemaNormalization.toParsingForm(frozen));
    assertThat(Formats.missingFrom(Formats.asOf(today, Formats.CURRENT), today)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "tasks",
        "workers",
        "status",
        "assignments",
        "outcomes",
        "rounds",
        "rejected",
        "journal",
        "routed"
      })
  void todaysSchemaAsOfTheSecondFormatIsThatOfRelease2AndEachReadsTheOther(String name)
      throws IOException {
    Schema today =
        name.equals("routed")
            ? RoutedInput.getClassSchema()
            : Topic.valueOf(name.toUpperCase(Locale.ROOT)).schema();
    Schema frozen =
        new Schema.Parser().parse(Fixtures.RELEASE_2.resolve("schemas/" + name + ".avsc").toFile());

    assertThat(SchemaNormalization.toParsingForm(Formats.asOf(today, 2)))
        .isEqualTo(SchemaNormalization.toParsingForm(frozen));
    assertThat(
            SchemaCompatibility.checkReaderWriterCompatibility(today, frozen)
                .getResult()
                .getIncompatibilities())
        .isEmpty();
    assertThat(
            SchemaCompatibility.checkReaderWriterCompatibility(frozen, today)
                .getResult()
                .getIncompatibilities())
        .isEmpty();
  }

  @Test
  void underRelease1sSchemaANewerReasonIsWrittenAsUnknown() {
    Schema old = Formats.asOf(Topic.ASSIGNMENTS.schema(), 1);
    Output delayed =
        new Output.AssignmentRevoked(new Output.Stamp("z", 0, 0, 1), "t", "w", Revocation.DELAYED);
    byte[] bytes =
        new WireEncoder(Topic.ASSIGNMENTS, new RegisteredSchema(1, old))
            .encode(Outputs.toEnvelope(delayed));

    assertThat(
            FlatJson.toJson(WireDecoder.asWritten(id -> old).decode(bytes, new RecordHeaders()))
                .get("reason")
                .asText())
        .isEqualTo("UNKNOWN");
  }

  @Test
  void ourWriterGivesTheBytesOfAvrosOwn() throws IOException {
    Schema schema = JournalEvent.getClassSchema();
    AvroWriter.Part ours = new Layout(schema, Formats.CURRENT);
    DatumWriter<Object> avros = new SpecificDatumWriter<>(schema, AvroWriter.model());
    for (String line : Fixtures.lines(Fixtures.journalOf("broker-reported"))) {
      JournalEvent entry = FlatJson.toJournalEvent(Cli.parse(line));
      assertThat(AvroWriter.write(new byte[0], ours, entry))
          .isEqualTo(AvroWriter.write(new byte[0], avros::write, entry));
    }
  }
}
