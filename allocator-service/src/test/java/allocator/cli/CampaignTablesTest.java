package allocator.cli;

import static allocator.cli.SitesTest.collection;
import static allocator.cli.SitesTest.feature;
import static allocator.cli.SitesTest.point;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import allocator.dispatch.event.Input;
import allocator.files.EventLog;
import allocator.files.LogFile;
import allocator.files.Meter;
import allocator.files.columns.ReadOptions;
import allocator.files.tables.Tables;
import allocator.files.text.InputFile;
import allocator.round.Mode;
import allocator.wire.avro.Inputs;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Points as tables, and the fields of sites, predecessors and results in tables and logs. */
class CampaignTablesTest {
  private static final long NOW = Instant.parse("2026-03-02T08:00:00Z").toEpochMilli();

  private final List<String> warnings = new ArrayList<>();
  private final ReadOptions options =
      ReadOptions.PLAIN
          .withMode(Mode.ROUTES)
          .withTimeZone(ZoneOffset.UTC)
          .withWarnings(warnings::add);

  private static InputFile file(String text) {
    return InputFile.of("-", new ByteArrayInputStream(text.replace('\'', '"').getBytes(UTF_8)));
  }

  private static List<Input> inputs(EventLog log) {
    List<Input> inputs = new ArrayList<>();
    log.forEachEvent(true, (event, place) -> inputs.add(event.input()));
    return inputs;
  }

  private static String fields(Input input) {
    return Inputs.toEvent(input).toString().replace("\"", "");
  }

  private List<Input> table(String text) {
    try (InputFile file = file(text);
        Tables tables = new Tables(file, null, options, NOW, Meter.NONE)) {
      return inputs(tables.tasks);
    }
  }

  private List<Input> log(String text) {
    try (InputFile file = file(text);
        LogFile log = new LogFile(file, options, NOW, Meter.NONE)) {
      return inputs(log);
    }
  }

  private static Cli replay(String tasks, Object... more) {
    return Cli.piping(tasks.replace('\'', '"'), "replay", "--tasks=-", List.of(more));
  }

  @Test
  void pointsAreRowsWithTheirPropertiesAsColumns() {
    List<Input> tasks =
        table(
            collection(
                feature("'taskId':'a','Duration (min)':5,'Latitude':45.1", point(7, 45)),
                feature("'duration':'1h','after':'a','afterSeconds':'2h'", point(8, 46)),
                "{'type':'Feature','id':9,'geometry':null,'properties':{'duration':'1m'}}"));

    assertThat(tasks).extracting(Input::key).containsExactly("a", "feature-2", "9");
    assertThat(tasks).extracting(Input::time).containsOnly(NOW);
    assertThat(fields(tasks.get(0))).contains("durationSeconds: 300", "lat: 45.0, lon: 7.0");
    assertThat(fields(tasks.get(1))).contains("after: a, afterSeconds: 7200");
  }

  @Test
  void otherGeometriesAndLogsOfThemPointToSites() {
    Path area = Cli.example("campaign/area.geojson");

    Cli.run("replay", "--tasks", area, "--fleet=1", "--set=durationSeconds=5m")
        .fails(2, "feature 1: its geometry is a Polygon", "'allocator sites'");
    Cli.run("replay", area).fails(2, "this is GeoJSON and not a log", "'allocator sites'");
  }

  @Test
  void aTicketOfTheTypeFeatureIsNoGeoJson() {
    assertThat(table("{'type':'Feature','taskId':'t','durationSeconds':60,'features':['x']}"))
        .extracting(Input::key)
        .containsExactly("t");
  }

  @Test
  void tasksWithNoTimeComeWithTheFirstShiftOrAtTheTimeThatIsSet(@TempDir Path folder)
      throws IOException {
    String points = feature("'duration':'5m'", point(7, 45));
    Path roster = Files.writeString(folder.resolve("r"), "From,Hours\n2026-03-02T09:00Z,8\n");

    assertThat(replay(points, "--workers", roster).err())
        .contains("come with the first shift", "Read 1 task, from 2026-03-02T09:00:00Z");
    assertThat(replay(points, "--fleet=1", "--set=time=2026-01-01T00:00Z", "--format=jsonl").ok())
        .contains("TaskAssigned", "2026-01-01T00:00:");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"06/15/2026 09:00:00 AM", "2026-06-15T09:00:00Z", "9:30", "15 Jun 2026 9:30"})
  void aTimeUnderAnUnknownNameIsNotTakenForNoTime(String time) {
    replay("Logged,Duration\n" + time + ",5m\n", "--fleet=1")
        .fails(2, "--column time='Logged'", "--set tasks.time=now");
  }

  @ParameterizedTest
  @CsvSource({
    "repeatSeconds, 2h, repeatUntil, 8h, 2026-03-02T16:00",
    "Repeat (h), 2, Repeat until, 2026-03-04, 2026-03-05T00:00",
    "Repeat every (min), 120, Repeat until (h), 1.5, 2026-03-02T09:30",
    "repeat_seconds, 2:00, repeatUntil, 6:00, 2026-03-03T06:00"
  })
  void aPeriodIsADurationAndItsEndIsReadAsADeadlineIs(
      String period, String every, String end, String until, String expected) {
    Input site = table("Duration," + period + "," + end + "\n5m," + every + "," + until).get(0);

    assertThat(fields(site)).contains("repeatSeconds: 7200, repeatUntil: " + expected);
  }

  @Test
  void aPredecessorThatTheTableLacksIsWarnedOf() {
    List<Input> tasks = table("taskId,Duration,After,After (min)\na,5m,-,\nb,5m,a,10\nc,5m,z,\n");

    assertThat(fields(tasks.get(0))).contains("after: null");
    assertThat(fields(tasks.get(1))).contains("after: a, afterSeconds: 600");
    assertThat(warnings).anyMatch(line -> line.contains("line 4: after names no task"));
  }

  @Test
  void rebasingMovesTheEndOfASiteAndARetry() {
    List<Input> inputs =
        log(
            """
            type,taskId,workerId,durationSeconds,repeatSeconds,repeatUntil,retryAt
            TaskPublished,t,,5m,2h,2026-03-02T16:00Z,
            TaskDeclined,t,w,,,,2026-03-02T09:00Z
            """);

    assertThat(fields(inputs.get(0).shiftedBy(86_400_000))).contains("Until: 2026-03-03T16:00");
    assertThat(fields(inputs.get(1).shiftedBy(86_400_000))).contains("retryAt: 2026-03-03T09:00");
  }

  @ParameterizedTest
  @ValueSource(strings = {"{'dB':[61.50,1e3],'ok':null}", "[1,{'a':2}]", "61.50", "true"})
  void aResultKeepsItsSpellingAsAPayloadDoes(String json) {
    Input done =
        log("{'type':'TaskCompleted','workerId':'w','taskId':'t','result':" + json + "}").get(0);

    assertThat(((Input.TaskCompleted) done).result()).isEqualTo(json.replace('\'', '"'));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          TaskPublished | 'afterSecond':5,'retryAts':1,'repeatUntill':2,'startedAts':3
          TaskPublished | 'after':{'row':1},'reason':[{'a':1}]
          TaskPublished | 'after':false
          TaskPublished | 'after':'14:00'
          TaskPublished | 'afterSeconds':30,'repeatUntil':'next week'
          TaskCompleted | 'lat':45,'startedAt':'early'
          TaskCompleted | 'lat':4500000,'lon':700000
          TaskDeclined  | 'retryAt':'tomorrow','reason':{'code':4}
          TaskDeclined  | 'reason':'cut \\ud83d'
          """)
  void aLogMayUseTheNewNamesForThingsOfItsOwn(String type, String own) {
    String event =
        "{'type':'%s','taskId':'t',%s"
            .formatted(type, type.equals("TaskPublished") ? "'duration':'1m'" : "'workerId':'w'");
    List<Input> plain = log(event + "}");
    assertThat(warnings).isEmpty();

    assertThat(log(event + "," + own + "}")).isEqualTo(plain);
    assertThat(warnings).isNotEmpty();
  }

  @Test
  void aLongReasonAndASecondColumnAreLeftOutButALongResultIsRefused() {
    String header = "type,time,workerId,taskId,Reason,Result,reason\n";
    Input declined = log(header + "TaskDeclined,2026-03-02T08:00Z,w,t," + "x".repeat(257)).get(0);

    assertThat(declined).isEqualTo(new Input.TaskDeclined(NOW, "w", "t"));
    assertThat(warnings).anyMatch(line -> line.contains("line 2: reason is 257 characters long"));
    Cli.piping(header + "TaskCompleted,2026-03-02T08:00Z,w,t,," + "x".repeat(4097), "replay", "-")
        .fails(2, "line 2: result is 4097 bytes long", "--ignore-column 'Result'");
  }

  @Test
  void solvePassesOverTheNewNames(@TempDir Path folder) throws IOException {
    Path workers = Files.writeString(folder.resolve("w"), "workerId,onlineSeconds\nw,600\n");
    String tasks = "taskId,durationSeconds,after,repeatSeconds,afterSecond\nt,60,t,1,x\n";

    assertThat(Cli.piping(tasks, "solve", "-", workers, "--mode=routes", "--format=csv").ok())
        .contains("t,w,");
  }
}
