package allocator.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import allocator.dispatch.event.Break;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.ShiftSpec;
import allocator.dispatch.event.ZoneInput;
import allocator.files.LogFile;
import allocator.files.LogReader;
import allocator.files.Meter;
import allocator.files.columns.ReadOptions;
import allocator.files.tables.Duty;
import allocator.files.tables.Tables;
import allocator.files.text.BadInputException;
import allocator.files.text.InputFile;
import allocator.round.Mode;
import allocator.wire.avro.Inputs;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Breaks and batteries in logs and rosters. */
class BreakFilesTest {
  private static final String LUNCH =
      "{'durationSeconds':1800,'notBefore':'2026-03-02T12:00:00Z','deadline':'2026-03-02T13:00:00Z'}";

  private final List<String> warnings = new ArrayList<>();
  private ReadOptions options =
      ReadOptions.PLAIN
          .withMode(Mode.ROUTES)
          .withTimeZone(ZoneOffset.UTC)
          .withWarnings(warnings::add);

  private static long at(String dayAndClock) {
    return Instant.parse("2026-03-" + dayAndClock + ":00Z").toEpochMilli();
  }

  private static Break rest(int minutes, String from, String to) {
    return new Break(60 * minutes, at(from), at(to));
  }

  private static String online(String breaks) {
    return ("{'type':'WorkerOnline','time':'2026-03-02T08:00:00Z','workerId':'w','onlineSeconds':28800,'breaks':"
            + breaks
            + "}\n")
        .replace('\'', '"');
  }

  private static InputFile file(byte[] bytes) {
    return InputFile.of("-", new ByteArrayInputStream(bytes));
  }

  private List<ZoneInput> log(byte[] bytes) {
    List<ZoneInput> events = new ArrayList<>();
    try (InputFile file = file(bytes);
        LogFile log = new LogFile(file, options, null, Meter.NONE)) {
      log.forEachEvent(true, (event, place) -> events.add(event));
    }
    return events;
  }

  private List<Break> breaksOf(String log) {
    return breaksOf(log(log.getBytes(UTF_8)).get(0).input());
  }

  private static List<Break> breaksOf(Input input) {
    return ((Input.WorkerOnline) input).spec().breaks();
  }

  private Duty duty(String hours, String columns, String cells) {
    String roster =
        "workerId,Date,From,To," + columns + "\nw,2026-03-02," + hours + "," + cells + "\n";
    try (InputFile tasks = file("time,Minutes\n2026-03-02T22:00Z,5\n".getBytes(UTF_8));
        InputFile shifts = file(roster.getBytes(UTF_8));
        Tables tables = new Tables(tasks, shifts, options, null, Meter.NONE)) {
      return tables.staff(0, true).first().get(0);
    }
  }

  private ShiftSpec day(String columns, String cells) {
    return duty("8:00,23:00", columns, cells).worker();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[" + LUNCH + "]",
        LUNCH,
        "[{'Duration':'30m','not_before':'12:00','deadline':'1:00 PM','name':{'en':'lunch'}}]",
        "[{'durationSeconds':'PT30M','notBefore':1772452800,'deadline':'2026-03-02 13:00'}]"
      })
  void aBreakTakesTheFormsOfOtherFields(String breaks) {
    assertThat(breaksOf(online(breaks))).containsExactly(rest(30, "02T12:00", "02T13:00"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"2", "true", "'lunch'", "['12:00']", "[{'start':1,'duration':[2]}]", "[[null]]"})
  void breaksOfALogsOwnAreLeftOutWithAWarning(String breaks) {
    assertThat(breaksOf(online(breaks))).isEmpty();
    assertThat(warnings).singleElement().asString().contains("line 1: breaks is", "left out");
  }

  @ParameterizedTest
  @ValueSource(strings = {"null", "[]", "''"})
  void noBreaksAreNoNews(String breaks) {
    assertThat(breaksOf(online(breaks))).isEmpty();
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "{'durationSeconds':60,'notBefor':'12:00','deadline':'13:00'}|the nearest is 'notBefore'",
        "{'durationSeconds':60,'notBefore':'12:00','deadline':null}|break 2: deadline is missing",
        "{'durationSeconds':[60],'notBefore':'12:00','deadline':'13:00'}|an object or a list",
        "{'durationSeconds':60,'notBefore':'noon','deadline':'13:00'}|break 2: notBefore is 'noon'",
        "{'durationSeconds':'2h','notBefore':'12:00','deadline':'13:00'}|shorten the break",
        "{'deadline':'13:00','deadline':'14:00'}|given twice",
        "null|expected a list such as"
      })
  void aBadBreakIsRefusedWithItsPlace(String second, String words) {
    Cli.piping(
            online("[" + LUNCH + "," + second + "]"),
            "replay",
            "-",
            "--mode=routes",
            "--time-zone=UTC")
        .fails(2, "line 1: breaks is", words);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2",
        LUNCH,
        "[{'durationSeconds':60,'notBefore':'12:00','deadline':'13:00'}]",
        "[{'durationSeconds':60,'notBefore':1772452800,'deadline':1772456400,'name':'x'}]"
      })
  void aProgramMustWriteOurOwnForm(String breaks) throws IOException {
    try (LogReader body = new LogReader("body", online(breaks).getBytes(UTF_8), 0)) {
      assertThatThrownBy(body::next)
          .isInstanceOfSatisfying(
              BadInputException.class, e -> assertThat(e.field()).isEqualTo("breaks"));
    }
  }

  @Test
  void breaksSurviveSortingAvroCsvAndARebase() throws IOException {
    String later = online("[]").replace("T08", "T09").replace("\"w\"", "\"v\"");
    List<Break> lunch = List.of(rest(30, "02T12:00", "02T13:00"));
    // Fill mode is how publish reads.
    options = options.withMode(Mode.FILL);
    ZoneInput sorted = log((later + online("[" + LUNCH + "]")).getBytes(UTF_8)).get(0);
    assertThat(breaksOf(sorted.input())).isEqualTo(lunch);
    assertThat(breaksOf(sorted.input().shiftedBy(86_400_000)))
        .containsExactly(rest(30, "03T12:00", "03T13:00"));

    SpecificRecord envelope = Inputs.toEnvelope(sorted);
    ByteArrayOutputStream avro = new ByteArrayOutputStream();
    try (var writer =
        new DataFileWriter<SpecificRecord>(new SpecificDatumWriter<>(envelope.getSchema()))) {
      writer.create(envelope.getSchema(), avro).append(envelope);
    }
    assertThat(log(avro.toByteArray())).containsExactly(sorted);

    String cell = "\"[" + LUNCH.replace("'", "\"\"") + "]\"";
    assertThat(
            breaksOf(
                "type,time,workerId,onlineSeconds,breaks\nWorkerOnline,2026-03-02T08:00Z,w,8h,"
                    + cell))
        .isEqualTo(lunch);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Break start,Break minutes|12:00,30",
        "Lunch start,Lunch duration|12:00 PM,0:30",
        "Break from,Break to|12:00,12:30",
        "Start of break,Break length (h)|2026-03-02 12:00,0.5",
        "Lunch time,Lunch (min)|12:00,30",
        "break_1_start,break_1_end,break_2_start,break_2_end|12:00,12:30,,",
        "Break start,Break end,Break time (min)|12:00,12:30,",
        "Lunch|12:00 - 12:30",
        "Breaks|12:00-12:30"
      })
  void aRosterGivesAFixedBreakAsPeopleWriteIt(String columns, String cells) {
    assertThat(day(columns, cells).breaks()).containsExactly(rest(30, "02T12:00", "02T12:30"));
    assertThat(warnings).isEmpty();
  }

  @Test
  void aShorterLengthLetsABreakMoveAndAShiftMayHaveSeveral() {
    assertThat(
            day(
                    "Lunch from,Lunch to,Lunch length,Break start,Break end,Second break"
                        + " start,Break 2 (min)",
                    "12:00,14:00,45m,10:00,10:15,16:00,10")
                .breaks())
        .containsExactlyInAnyOrder(
            rest(45, "02T12:00", "02T14:00"),
            rest(15, "02T10:00", "02T10:15"),
            rest(10, "02T16:00", "02T16:10"));
    for (String none : List.of(",,", "-,-,-", "12:00,,0", "0:00,0:00,")) {
      assertThat(day("Break start,Break end,Break minutes", none).breaks()).as(none).isEmpty();
    }
  }

  @Test
  void aNightShiftsBreakMayLieAfterMidnightOrAcrossIt() {
    options = options.withTimeZone(ZoneId.of("Europe/Brussels"));
    Duty night =
        duty("22:00,6:00", "Break start,Break end,Lunch start,Lunch minutes", "23:50,0:10,2:00,30");
    Break lunch = rest(30, "03T01:00", "03T01:30");
    assertThat(night.worker().breaks()).containsExactly(rest(20, "02T22:50", "02T23:10"), lunch);
    // A worker that is still busy gets its shift late.
    assertThat(breaksOf(night.sentAt(at("03T00:00")).input())).containsExactly(lunch);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "7:00,,30|within its shift, from 2026-03-02T08:00Z to 2026-03-02T23:00Z",
        "12:00,12:20,30|shorten it, or move the end",
        "13:00,12:00,|ends after it starts",
        ",,30|breakStart is missing",
        "12:00,,|a length or an end for the break that starts at '12:00'"
      })
  void aBadBreakOfARosterIsRefusedWithItsLine(String cells, String words) {
    assertThatThrownBy(() -> day("Break start,Break end,Break minutes", cells))
        .hasMessageContainingAll("line 2", words);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Endurance (min),Recharge (min)|30,10",
        "Battery,Charge time|30 min,0:10",
        "Flight time (h),Recharge time|0.5,10m",
        "enduranceSeconds,rechargeSeconds|1800,600"
      })
  void aRosterGivesABattery(String columns, String cells) {
    ShiftSpec shift = day(columns, cells);
    assertThat(shift.enduranceSeconds()).isEqualTo(1800);
    assertThat(shift.rechargeSeconds()).isEqualTo(600);
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "Battery,85%",
    "Battery (%),85",
    "Battery,Li-ion",
    "Break (min),30",
    "Lunch,yes",
    "Breaks,2",
    "Break start,12:00"
  })
  void aRostersOwnColumnsGiveNoStops(String column, String cell) {
    assertThat(day(column, cell).statesStops()).isFalse();
    assertThat(warnings).singleElement().asString().contains("line 2", "left out");
  }

  @ParameterizedTest
  @ValueSource(strings = {"fill", "routes"})
  void solveSaysThatTheFieldsAreForStreams(String mode, @TempDir Path folder) throws IOException {
    Path tasks = Files.writeString(folder.resolve("t.csv"), "taskId,durationSeconds\na,60\n");
    Cli solved =
        Cli.piping(
            "workerId,onlineSeconds,Battery (min),Lunch start\nw,600,30,12:00\n",
            "solve",
            tasks,
            "-",
            "--mode",
            mode);
    assertThat(solved.ok()).contains("w");
    assertThat(solved.err())
        .contains("does not use enduranceSeconds, lunchStart; they are for streams")
        .doesNotContain("not used");
  }
}
