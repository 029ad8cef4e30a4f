package allocator.export;

import static java.util.Comparator.comparing;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import allocator.avro.AssignmentEvent;
import allocator.avro.OutcomeEvent;
import allocator.cli.Cli;
import allocator.releases.Fixtures;
import allocator.wire.Topic;
import allocator.wire.json.FlatJson;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Times are seconds since the epoch. A row is shown as its time, status, worker and result. */
class RowsTest {
  private final List<JsonNode> outcomes = new ArrayList<>();
  private final List<JsonNode> decisions = new ArrayList<>();

  @Test
  void aReadingThatIsStatedAgainIsOneRowAsItWasLastStated() {
    ended(20, "COMPLETED", "'assumed':true", workers(work("ana", 10, 20), work("bo", 10, 19, "7")));
    assertThat(rows()).containsExactly("19 COMPLETED bo 7", "20 COMPLETED ana assumed");

    ended(25, "COMPLETED", workers(work("ana", 10, 24, "8"), work("bo", 10, 19, "7")));
    assertThat(rows()).containsExactly("19 COMPLETED bo 7", "24 COMPLETED ana 8");
  }

  @Test
  void rowsStayWhenATaskReopensAndWhenItsIdComesBack() {
    ended(20, "COMPLETED", "'assumed':true", workers(work("ana", 10, 20)));
    ended(30, "CANCELLED", "'revision':1");
    ended(50, "COMPLETED", "'revision':2", workers(work("ana", 40, 50)));
    ended(70, "EXPIRED", "'publishedAt':" + at(60));
    ended(90, "EXPIRED", "'publishedAt':" + at(80));

    assertThat(rows())
        .containsExactly(
            "20 COMPLETED ana assumed",
            "30 CANCELLED",
            "50 COMPLETED ana",
            "70 EXPIRED",
            "90 EXPIRED");
  }

  @Test
  void aLateResultIsOneRowUnlessItIsAReadingsOwn() {
    ended(20, "COMPLETED", workers(work("ana", 10, 20, "7")));
    String late = late(work("ana", 10, 20, "7"), work("ana", 10, 22, "9"), work("bo", 5, 30, "7"));
    ended(50, "COMPLETED", "'revision':1", workers(work("cy", 40, 50)), late);
    ended(60, "COMPLETED", "'revision':2", workers(work("cy", 40, 50)), late);

    assertThat(rows())
        .containsExactly(
            "20 COMPLETED ana 7",
            "22 COMPLETED ana 9 late",
            "30 COMPLETED bo 7 late",
            "50 COMPLETED cy");
  }

  @Test
  void anEndingWithNothingIsOneRowThatKeepsItsTimeUntilAResultComes() {
    ended(10, "CANCELLED", "'publishedAt':null");
    ended(20, "CANCELLED", "'revision':1");
    ended(30, "CANCELLED", "'revision':2");
    assertThat(rows()).containsExactly("10 CANCELLED");

    ended(40, "CANCELLED", "'revision':2", late(work("ana", 5, 39, "7")));
    assertThat(rows()).containsExactly("39 CANCELLED ana 7 late");
  }

  @Test
  void anExpiryThatBecomesACompletionIsOnlyTheReading() {
    ended(20, "EXPIRED");
    ended(30, "COMPLETED", workers(work("ana", 10, 19)));
    ended(20, "EXPIRED", "'taskId':'next','reason':'PREDECESSOR_ENDED'");
    ended(50, "COMPLETED", "'taskId':'next','revision':1", workers(work("bo", 40, 50)));

    assertThat(rows()).containsExactly("19 COMPLETED ana", "50 COMPLETED bo");
  }

  @Test
  void aSiteHasNoRowOfItsOwnAndSelectsItsVisits() {
    ended(20, "COMPLETED", "'taskId':'t~1','seriesId':'t'", workers(work("ana", 10, 20)));
    ended(30, "COMPLETED", "'repeatSeconds':60");
    ended(40, "EXPIRED", "'taskId':'other'");

    assertThat(rows(new Selection(null, "t", null, Period.ALWAYS)))
        .containsExactly("20 COMPLETED ana");
  }

  @Test
  void anUndoingTakesBackOneReadingHoweverOftenItIsHeardOf() {
    ended(20, "COMPLETED", "'assumed':true", workers(work("ana", 10, 20)));
    ended(40, "COMPLETED", "'assumed':true,'revision':1", workers(work("ana", 30, 40)));
    decided(45, "AssignmentRevoked", "ana");
    assertThat(rows()).containsExactly("20 COMPLETED ana assumed");

    String undone = "'undone':[{'workerId':'ana','time':" + at(45) + "}]";
    ended(60, "COMPLETED", "'revision':2", undone, workers(work("bo", 50, 60)));
    ended(70, "COMPLETED", "'revision':3", undone, workers(work("bo", 50, 60)));
    assertThat(rows()).containsExactly("20 COMPLETED ana assumed", "60 COMPLETED bo");

    decisions.clear();
    assertThat(rows()).containsExactly("20 COMPLETED ana assumed", "60 COMPLETED bo");
  }

  @Test
  void anUndoneReadingThatIsReportedAfterAllStands() {
    ended(20, "COMPLETED", "'assumed':true", workers(work("ana", 10, 20)));
    decided(25, "AssignmentRevoked", "ana");
    String undone = "'undone':[{'workerId':'ana','time':" + at(25) + "}]";
    ended(30, "COMPLETED", undone, workers(work("ana", 10, 22, "7")));

    assertThat(rows()).containsExactly("22 COMPLETED ana 7");
  }

  @Test
  void theRevocationOfALaterAssignmentUndoesNothing() {
    ended(20, "COMPLETED", "'assumed':true", workers(work("ana", 10, 20)));
    decided(25, "AssignmentRevoked", "bo");
    decided(30, "TaskAssigned", "ana");
    decided(30, "AssignmentRevoked", "ana");

    assertThat(rows()).containsExactly("20 COMPLETED ana assumed");
  }

  @Test
  void aRenewalInTheInstantOfAnAssumedCompletionNeitherUndoesItNorHidesItsUndoing() {
    decided(30, "AssignmentRevoked", "ana").put("reason", "REVISED");
    decided(30, "TaskAssigned", "ana").setAll(object("'start':" + at(10) + ",'end':" + at(20)));
    ended(30, "COMPLETED", "'assumed':true,'revision':1", workers(work("ana", 10, 20)));
    assertThat(rows()).containsExactly("20 COMPLETED ana assumed");

    decided(35, "AssignmentRevoked", "ana");
    assertThat(rows()).isEmpty();
  }

  @Test
  void release2UndoesAReadingByLeavingItOutAndRelease3MayRestateIt() {
    String ana = "{'workerId':'ana','start':" + at(10) + ",'end':" + at(20) + "}";
    String bo = "{'workerId':'bo','start':" + at(30) + ",'end':" + at(40) + "}";
    ended(20, "COMPLETED", "'assumed':true", workers(ana));
    ended(40, "COMPLETED", "'assumed':true", workers(bo));
    assertThat(rows()).containsExactly("40 COMPLETED bo assumed");

    ended(45, "COMPLETED", workers(work("bo", 29, 44, "7")));
    assertThat(rows()).containsExactly("44 COMPLETED bo 7");
  }

  @Test
  void whatRelease2WroteGivesEachOfItsReadingsOnce() {
    for (String run : List.of("assumed", "reported", "roads")) {
      outcomes.clear();
      decisions.clear();
      read(run + ".outcomes").forEach(outcomes::add);
      read(run + ".assignments").forEach(decisions::add);
      List<String> stated = new ArrayList<>();
      for (JsonNode outcome : outcomes) {
        String task = outcome.get("zone").asText() + " " + outcome.get("taskId").asText() + " ";
        stated.removeIf(reading -> reading.startsWith(task));
        outcome.path("workers").forEach(work -> stated.add(task + work.get("end").asText()));
      }
      if (run.equals("assumed")) {
        // The one reading that its task's last outcome lacks: a revision had the work done again.
        stated.add("Zoë t173 2026-12-24T18:56:32Z");
      }

      assertThat(select(Selection.ALL).stream().filter(row -> row.work() != null))
          .map(row -> row.zone() + " " + row.task().getTaskId() + " " + row.time())
          .hasSizeGreaterThan(50)
          .containsExactlyInAnyOrderElementsOf(stated);
    }
  }

  @Test
  void adjacentPeriodsShareOutTheRowsOfAnIdThatIsUsedWithoutEnd() {
    for (int i = 1; i <= 1_200; i++) {
      ended(
          i + 5,
          "COMPLETED",
          "'revision':" + i,
          workers(work("ana", i - 1, i)),
          late(work("bo", 0, 0, "7")));
    }
    Instant cut = Instant.ofEpochSecond(600);

    assertThat(rows(new Selection(null, null, null, new Period(Instant.MIN, cut))))
        .hasSize(600)
        .containsOnlyOnce("0 COMPLETED bo 7 late");
    assertThat(rows(new Selection(null, null, null, new Period(cut, Instant.MAX))))
        .isEqualTo(IntStream.rangeClosed(600, 1_200).mapToObj(i -> i + " COMPLETED ana").toList());
  }

  private static Stream<JsonNode> read(String file) {
    return Fixtures.lines(Fixtures.RELEASE_2.resolve("runs/broker-" + file + ".jsonl.gz")).stream()
        .map(Cli::parse);
  }

  private void ended(int time, String status, String... fields) {
    ObjectNode outcome =
        record(time, "TaskEnded", "'status':'" + status + "','publishedAt':" + at(0));
    outcomes.add(outcome.setAll(object(String.join(",", fields))));
  }

  private ObjectNode decided(int time, String type, String worker) {
    ObjectNode decision =
        record(time, type, "'eventId':'e','round':1,'reason':'DECLINED','phase':'INITIAL'")
            .put("workerId", worker)
            .setAll(object("'start':" + at(time) + ",'end':" + at(time + 10)));
    decisions.add(decision);
    return decision;
  }

  private static ObjectNode record(int time, String type, String fields) {
    return object("'zone':'z','taskId':'t','time':" + at(time) + "," + fields).put("type", type);
  }

  private static ObjectNode object(String fields) {
    return (ObjectNode) Cli.parse(("{" + fields + "}").replace('\'', '"'));
  }

  private static String workers(String... works) {
    return "'workers':[" + String.join(",", works) + "]";
  }

  private static String late(String... works) {
    return "'lateResults':[" + String.join(",", works) + "]";
  }

  private static String work(String worker, int start, int end, String... result) {
    return String.format(
        "{'workerId':'%s','plannedStart':%s,'start':%s,'end':%s%s}",
        worker,
        at(start),
        at(start),
        at(end),
        result.length == 0 ? "" : ",'result':'" + result[0] + "'");
  }

  private static String at(int seconds) {
    return "'" + Instant.ofEpochSecond(seconds) + "'";
  }

  private List<String> rows() {
    return rows(Selection.ALL);
  }

  private List<String> rows(Selection selection) {
    return select(selection).stream()
        .map(
            row ->
                Stream.of(
                        row.time().getEpochSecond(),
                        row.task().getStatus(),
                        row.work() == null ? null : row.work().getWorkerId(),
                        row.work() == null ? null : row.work().getResult(),
                        row.isAssumed() ? "assumed" : null,
                        row.late() ? "late" : null)
                    .flatMap(Stream::ofNullable)
                    .map(String::valueOf)
                    .collect(joining(" ")))
        .toList();
  }

  /** With so little room that the sort goes through files. */
  private List<Row> select(Selection selection) {
    List<Row> rows = new ArrayList<>();
    try (Histories histories = new Histories(selection, 500)) {
      outcomes.forEach(
          json -> histories.add((OutcomeEvent) FlatJson.toEnvelope(Topic.OUTCOMES.schema(), json)));
      decisions.forEach(
          json ->
              histories.add(
                  (AssignmentEvent) FlatJson.toEnvelope(Topic.ASSIGNMENTS.schema(), json)));
      histories.forEachRow(rows::add);
    }
    rows.sort(comparing(Row::time));
    return rows;
  }
}
