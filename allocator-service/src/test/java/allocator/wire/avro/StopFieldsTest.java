package allocator.wire.avro;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import allocator.avro.StopType;
import allocator.avro.WorkerOnline;
import allocator.dispatch.entry.Stop;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.Break;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Output;
import allocator.dispatch.event.Revocation;
import allocator.dispatch.event.ShiftSpec;
import allocator.dispatch.event.TaskSpec;
import allocator.round.Task;
import allocator.round.Worker;
import allocator.schedule.StopKind;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.io.DecoderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The fields of breaks and batteries, as other producers and releases write them. */
class StopFieldsTest {
  private static final ShiftSpec PLAIN = ShiftSpec.of(Worker.of("w", 3_600));
  private static final Break LUNCH = new Break(60, 0, 600_000);

  private final List<String> warnings = new ArrayList<>();

  private ShiftSpec read(IndexedRecord online, RouteFields route) {
    return ShiftSpecs.read(new AvroFields(online, warnings::add), route);
  }

  private static IndexedRecord online(String field, String type, String value) throws IOException {
    String schema =
        "{'type':'record','name':'WorkerOnline','fields':[{'name':'workerId','type':'string'},"
            + "{'name':'onlineSeconds','type':'int'},{'name':'%s','type':%s}]}";
    Schema theirs = new Schema.Parser().parse(schema.formatted(field, type).replace('\'', '"'));
    String json = "{'workerId':'w','onlineSeconds':3600,'%s':%s}".formatted(field, value);
    return new GenericDatumReader<IndexedRecord>(theirs)
        .read(null, DecoderFactory.get().jsonDecoder(theirs, json.replace('\'', '"')));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          breaks           | 'int'                             | 2
          breaks           | {'type':'array','items':'string'} | ['noon']
          breaks           | {'type':'array','items':{'type':'record','name':'B','fields':[{'name':'at','type':'int'}]}} | [{'at':12}]
          enduranceSeconds | 'string'                          | 'long'
          rechargeSeconds  | 'boolean'                         | true
          """)
  void aProducersOwnFieldOfThatNameIsPassedOverEvenInRoutesMode(
      String field, String type, String value) throws IOException {
    assertThat(read(online(field, type, value), RouteFields.STRICT)).isEqualTo(PLAIN);
    assertThat(warnings).containsExactly(field);
  }

  @Test
  void badValuesAreRefusedInRoutesModeAndDroppedOutsideIt() {
    WorkerOnline many = ShiftSpecs.toAvro(PLAIN);
    many.setBreaks(Collections.nCopies(9, StopStates.toAvro(LUNCH)));
    WorkerOnline flat = ShiftSpecs.toAvro(PLAIN);
    flat.setEnduranceSeconds(0);
    WorkerOnline negative = ShiftSpecs.toAvro(PLAIN);
    negative.setRechargeSeconds(-1);

    for (WorkerOnline bad : List.of(many, flat, negative)) {
      assertThat(read(bad, new RouteFields(dropped -> warnings.add(dropped.field()))))
          .isEqualTo(PLAIN);
      assertThatThrownBy(() -> read(bad, RouteFields.STRICT))
          .hasMessageContaining(warnings.get(warnings.size() - 1));
    }
    assertThat(warnings).isEqualTo(RouteFields.OF_STOPS);
  }

  @Test
  void fillModeNamesThem() {
    ShiftSpec all =
        PLAIN.withBreaks(List.of(LUNCH)).withEnduranceSeconds(60).withRechargeSeconds(9);

    assertThat(RouteFields.unusedWarning(RouteFields.setIn(new Input.WorkerOnline(0, all))))
        .startsWith("fill mode does not use breaks, enduranceSeconds, rechargeSeconds; add --mode");
    assertThat(RouteFields.setIn(new Input.WorkerStatus(0, "w", null, null, 0)))
        .containsExactly("enduranceSeconds");
    assertThat(RouteFields.setIn(new Input.WorkerOnline(0, PLAIN))).isEmpty();
  }

  @Test
  void aRecordedRevocationIsAStopsIfItsEntryIs() {
    TaskEntry task =
        TaskEntry.first("s", new Input.TaskPublished(0, TaskSpec.of(Task.of("s", 60))), 0);
    TaskEntry stop = task.withStop(new Stop(StopKind.BREAK, LUNCH, 0, 0));
    Output revoked =
        new Output.AssignmentRevoked(
            new Output.Stamp("z", 0, 0, 1), "s", "w", Revocation.DELAYED, true);

    assertThat(Effects.toOutput(Outputs.toEnvelope(revoked), id -> stop)).isEqualTo(revoked);
    assertThat(Effects.toOutput(Outputs.toEnvelope(revoked), id -> task)).isNotEqualTo(revoked);
  }

  @Test
  void aKindOfStopFromALaterReleaseIsNamedAsThat() {
    assertThatThrownBy(() -> StopStates.fromAvro(StopType.UNKNOWN))
        .hasMessageContaining("or a later one");
  }
}
