package allocator.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Exports of requests, and rosters, replay with options alone. */
class TablesTest {
  private static final String REQUESTS =
      """
      Case,Logged,Borough,Complaint,Latitude,Longitude
      A1,06/15/2026 09:00:00 AM,North,Dust,48.2100,16.3700
      A2,06/15/2026 12:10:00 PM,North,Fumes,,
      A3,,South,Dust,48.1900,16.3500
      A4,06/15/2026 02:30:00 PM,South,Dust,0,0
      A5,06/15/2026 09:20:00 AM,South,Noise,48.2000,16.3900
      """;
  private static final List<String> FOR_REQUESTS =
      List.of(
          "--column",
          "taskId=Case",
          "--column",
          "time=Logged",
          "--time-format",
          "MM/dd/yyyy hh:mm:ss a",
          "--set",
          "durationSeconds=10m",
          "--fleet",
          "2",
          "--speed",
          "20");
  private static final String VISITS =
      """
      Place;Date;Time;Duration (min);Priority;Skills
      Quay;2026-06-15;20:40;30;low;"CO, O3"
      Yard;2026-06-15;20:45;50;High;O3
      Park;2026-06-15;21:00;20;Normal;co
      Dam;2026-06-16;04:30;75;Normal;
      Total;;;175;;
      """;
  private static final String ROSTER =
      """
      Name;Date;From;To;Skills
      Night;2026-06-15;21:00;05:00;CO,O3
      Early;2026-06-16;05:00;13:00;O3
      """;

  @TempDir Path folder;

  private Path file(String name, String text) {
    try {
      return Files.writeString(folder.resolve(name), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Cli replay(String tasks, Object... options) {
    return Cli.run(
        "replay",
        "--tasks",
        file("tasks.csv", tasks),
        "--time-zone",
        "Europe/Vienna",
        List.of(options));
  }

  private Cli rostered(String tasks, String roster, Object... options) {
    return replay(
        tasks,
        "--workers",
        file("roster.csv", roster),
        "--column",
        "workerId=Name",
        "--format",
        "jsonl",
        List.of(options));
  }

  private static List<String> assignments(Cli run) {
    return run.jsonLines().stream()
        .filter(line -> line.get("type").asText().equals("TaskAssigned"))
        .map(
            line ->
                String.join(
                    " ",
                    line.get("taskId").asText(),
                    line.get("workerId").asText(),
                    line.get("start").asText().substring(11, 16),
                    line.get("end").asText().substring(11, 16)))
        .toList();
  }

  @Test
  void aCitysRequestsReplayPastTheirBadRows() {
    Cli run = replay(REQUESTS, FOR_REQUESTS, "--skip-bad-rows", "--format", "jsonl");

    assertThat(run.jsonLines())
        .extracting(line -> line.get("taskId").asText(), line -> line.has("lat"))
        .containsExactly(
            tuple("A1", true), tuple("A5", true), tuple("A2", false), tuple("A4", false));
    assertThat(run.err())
        .containsOnlyOnce("not used: 'Borough', 'Complaint'")
        .contains("line 5: the place 0, 0", "Skipped 1 bad row", "1 with no time", "line 4");
    replay(REQUESTS, FOR_REQUESTS).fails(2, "line 4", "time is missing", "--skip-bad-rows");
  }

  @Test
  void nullIslandIsAPlaceAmongItsNeighbours() {
    Cli run =
        replay(
            "Time,Duration (s),lat,lng\n2026-06-15 09:00,60,0,0\n2026-06-15 10:00,60,0.1,0.1\n",
            "--fleet",
            1,
            "--speed",
            50,
            "--format",
            "jsonl");

    assertThat(run.jsonLines()).hasSize(2).allMatch(line -> line.has("lat"));
  }

  @Test
  void aMissingFieldListsTheColumnsAndTheOptionToPaste() {
    replay("Ref,Opened At,Closed At\n1,2026-06-15 09:00,2026-06-15 09:30\n", "--fleet", 1)
        .fails(
            2,
            "'Ref', 'Opened At', 'Closed At'",
            "--column time='Opened At'",
            "--column end='Closed At'");
    replay(VISITS, "--fleet", 1, "--column", "taskId=Plaice").fails(2, "no such column", "'Place'");
  }

  @Test
  void aRosterWorksOverMidnightAndTheTotalIsNoTask() {
    Cli run = rostered(VISITS, ROSTER, "--column", "taskId=Place");

    assertThat(assignments(run))
        .containsExactly(
            "Yard Night 19:00 19:50", "Quay Night 19:50 20:20", "Dam Early 03:00 04:15");
    assertThat(run.out()).contains("\"taskId\":\"Park\",\"reason\":\"MISSING_SENSOR\"");
    assertThat(run.err()).contains("'co' and 'CO'", "--fold-case", "row of totals");
    assertThat(assignments(rostered(VISITS, ROSTER, "--fold-case"))).hasSize(4);
  }

  @ParameterizedTest
  @CsvSource({"2026-03-28,420", "2026-06-15,480", "2026-10-24,540"})
  void aShiftOverAClockChangeLastsAsLongAsItReallyDid(String date, int minutes) {
    String roster = "Name,Date,From,To\nNight," + date + ",22:00,06:00\n";
    String tasks = "Date,Time,Minutes\n" + date + ",21:00,%d\n";

    assertThat(assignments(rostered(tasks.formatted(minutes), roster))).hasSize(1);
    assertThat(assignments(rostered(tasks.formatted(minutes + 1), roster))).isEmpty();
  }

  @Test
  void aWorkersLaterShiftIsSentWhenTheOneBeforeEnds() {
    Cli run =
        rostered(
            "Date,Time,Duration\n2026-06-15,08:00,0:45\n2026-06-15,08:01,1:30\n",
            "Name,Date,From,To\nAda,2026-06-15,14:00,16:00\nAda,2026-06-15,09:00,10:00\n");

    assertThat(assignments(run)).containsExactly("1 Ada 07:00 07:45", "2 Ada 12:00 13:30");
    rostered(VISITS, ROSTER + "Night;2026-06-16;04:00;06:00;CO\n")
        .fails(2, "line 4", "overlaps", "line 2");
  }

  @Test
  void tripsTakeTheirLengthFromTwoTimesAndTheirIdFromTheRow() {
    Cli run =
        replay(
            """
            vendor,pickup_at,dropoff_at,fare
            2,2026-06-15 10:30:00,2026-06-15 10:42:00,NaN
            # the meter was reset here
            1,2026-06-15 10:00:00,2026-06-15 10:25:00,18.5
            """,
            "--column",
            "time=pickup_at",
            "--column",
            "end=dropoff_at",
            "--fleet",
            1,
            "--format",
            "jsonl");

    assertThat(assignments(run))
        .containsExactly("2 worker-1 08:00 08:25", "1 worker-1 08:30 08:42");
  }

  @Test
  void aFleetStaysUntilEveryTaskHasEndedAndCountsUntilTheLastFinish() {
    JsonNode backlog =
        replay(
                "Time,Hours\n" + "2026-06-15 08:00,3\n".repeat(6),
                "--fleet",
                1,
                "--confidence",
                0,
                "--format",
                "json")
            .json();
    JsonNode brief =
        replay("Time,Hours\n2026-06-15 08:00,1\n", "--fleet", 1, "--format", "json").json();
    JsonNode month =
        replay(
                "Time,Hours\n2026-06-01 08:00,1\n2026-06-30 08:00,1\n",
                "--fleet",
                1,
                "--format",
                "json")
            .json();

    assertThat(backlog.findValue("served").asInt()).isEqualTo(6);
    assertThat(backlog.findValue("shifts").asInt()).isEqualTo(3);
    assertThat(brief.findValue("meanEfficiency").asDouble()).isGreaterThan(0.99);
    assertThat(month.findValue("served").asInt()).isEqualTo(2);
  }

  @Test
  void aFleetStartsSpreadOverThePlaces() {
    JsonNode figures =
        replay(
"""
Time,Minutes,lat,lon
2026-06-15 08:00,5,48.2,16.3
2026-06-15 08:00,5,47.1,15.4
""",
                "--fleet",
                2,
                "--speed",
                20,
                "--format",
                "json")
            .json();

    assertThat(figures.findValue("served").asInt()).isEqualTo(2);
    assertThat(figures.findValue("meanTravelMinutes").asDouble()).isZero();
  }

  @Test
  void compareSizesAFleetWithAndWithoutExtensionsAndMarksTheBest() {
    List<Object> command =
        List.of(
            "compare",
            "--tasks",
            Cli.example("tables/requests.csv"),
            "--fleet",
            "2,8",
            "--set",
            "deadline=2h",
            "--speed",
            20,
            "--time-zone",
            "UTC");
    JsonNode runs = Cli.run(command, "--format", "json").json();

    assertThat(runs.findValuesAsText("fleet")).containsExactly("2", "2", "8", "8");
    assertThat(runs.get(0).get("served").asInt()).isLessThan(runs.get(2).get("served").asInt());
    assertThat(runs.get(2).get("overtimeMinutes").asDouble()).isPositive();
    assertThat(runs.get(1).get("overtimeMinutes").asDouble()).isZero();
    assertThat(runs.get(3).get("overtimeMinutes").asDouble()).isZero();
    assertThat(Cli.run(command).ok())
        .containsPattern("8 +with extensions +96\\*")
        .doesNotContainPattern("2 +with extensions +\\d+\\*");
  }

  @Test
  void optionsThatDoNotGoTogetherAreNamed() {
    replay(VISITS).fails(2, "--workers FILE, or --fleet N");
    replay(VISITS, "--fleet", "2,3").fails(2, "allocator compare");
    replay(VISITS, "--fleet", 0).fails(2, "--fleet is 0");
    replay(VISITS, "--fleet", 1, "--set", "duration=5m").fails(2, "durationSeconds");
    Cli.run("replay", Cli.example("day.jsonl"), "--fleet", 2).fails(2, "no --tasks");
  }

  @Test
  void aTimeOfDayIsNeverReadAsALength() {
    String roster = "Name,Start,end_time\nAda,2026-06-15 09:00,18:00:00\n";
    String tasks = "Time,Hours\n2026-06-15 08:00,9\n2026-06-15 08:01,1\n";

    rostered(tasks, roster, "--column", "onlineSeconds=end_time")
        .fails(2, "time of day", "--column end='end_time'");
    assertThat(assignments(rostered(tasks, roster))).containsExactly("1 Ada 07:00 16:00");
  }

  @Test
  void aUnitComesFromTheHeaderOrFromAnOption() {
    List<String> quarter = List.of("1 worker-1 06:00 06:15");
    List<Object> options =
        List.of(
            "--fleet",
            1,
            "--format",
            "jsonl",
            "--column",
            "durationSeconds=eta_minutes",
            "--column",
            "durationSeconds=eta");

    assertThat(
            assignments(replay("Time,eta_minutes\n2026-06-15 08:00,15\n", options.subList(0, 6))))
        .isEqualTo(quarter);
    assertThat(
            assignments(
                replay(
                    "Time,eta\n2026-06-15 08:00,0.25\n",
                    options.subList(0, 4),
                    options.subList(6, 8),
                    "--unit",
                    "durationSeconds=hours")))
        .isEqualTo(quarter);
  }

  @Test
  void minutesIntoTheDayAreNot1970() {
    String tasks = "time,durationSeconds\n615,600\n";

    replay(tasks, "--fleet", 1).fails(2, "'615'", "--unit time=");
    Cli.piping("type,taskId,time,durationSeconds\nTaskPublished,a,615,600\n", "replay", "-")
        .fails(2, "'615'", "--unit time=");
    assertThat(
            assignments(
                replay(
                    tasks,
                    "--fleet",
                    1,
                    "--unit",
                    "time=minutes",
                    "--set",
                    "date=2026-06-15",
                    "--format",
                    "jsonl")))
        .containsExactly("1 worker-1 08:15 08:25");
  }

  @Test
  void solveTellsARowOfTotalsFromATaskOfThatName() {
    Path workers = file("workers.csv", "workerId,onlineSeconds\nw,20000\n");
    String tasks = "taskId,durationSeconds\na,1800\nb,3600\nTotal,";

    assertThat(Cli.run("solve", file("sum.csv", tasks + "5400\n"), workers, "--format", "csv").ok())
        .contains("a,")
        .doesNotContain("Total");
    assertThat(Cli.run("solve", file("own.csv", tasks + "900\n"), workers, "--format", "csv").ok())
        .contains("Total");
    Cli.run("solve", file("odd.csv", tasks + "5000\n"), workers)
        .fails(2, "line 4", "row of totals");
  }

  @Test
  void aReadingThatMayNotBeMeantGetsAWarningOrStops() {
    assertThat(replay("Start,Minutes,Deadline\n2026-06-15 08:00,60,2:00\n", "--fleet", 1).err())
        .contains("next day, 18 hours", "a duration as 2h");
    assertThat(replay("Start,End\n2026-06-15 12:30,1:15\n", "--fleet", 1).err())
        .contains("next day, 12 hours");
    assertThat(replay("Start,Duration (min)\n2026-06-15 08:00,5:30\n", "--fleet", 1).err())
        .contains("read as hours and minutes");
    replay("Start,Hours,Minutes\n2026-06-15 08:00,1,30\n", "--fleet", 1)
        .fails(2, "two parts of one length");
  }
}
