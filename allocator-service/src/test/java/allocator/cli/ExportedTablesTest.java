package allocator.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables as spreadsheets and other programs export them. */
class ExportedTablesTest {
  private static final List<Object> OPTIONS =
      List.of("--fleet", 1, "--time-zone", "UTC", "--format", "jsonl");
  private static final String AT_EIGHT = "<c s='1'><v>46188.3333333333</v></c>";
  private static final String MINUTE = "<c><v>60</v></c>";

  @TempDir Path folder;

  private static Cli replay(String table, Object... options) {
    return Cli.piping(table, "replay", "--tasks", "-", OPTIONS, List.of(options));
  }

  private static Cli replay(Path book) {
    return Cli.run("replay", "--tasks", book, OPTIONS);
  }

  private static String first(Cli run, String field) {
    return run.jsonLines().get(0).path(field).asText();
  }

  private static String texts(String cells) {
    return Stream.of(cells.split(",", -1))
        .map(text -> "<c t='inlineStr'><is><t>" + text + "</t></is></c>")
        .collect(Collectors.joining());
  }

  /** Its styles are 1 for a time, 2 for a date, 3 for a Chinese clock, and 4 and 5 for ids. */
  private Path book(boolean styled, String header, String rows) throws IOException {
    Map<String, String> parts = new HashMap<>();
    String style =
        "<Override PartName='/xl/styles.xml' ContentType='application/"
            + "vnd.openxmlformats-officedocument.spreadsheetml.styles+xml'/>";
    parts.put("[Content_Types].xml", "<Types>" + (styled ? style : "") + "</Types>");
    parts.put(
        "xl/workbook.xml",
        "<workbook xmlns:r='http://schemas.openxmlformats.org/officeDocument/2006/relationships'>"
            + "<sheets><sheet name='Jobs' sheetId='1' r:id='a'/></sheets></workbook>");
    parts.put(
        "xl/_rels/workbook.xml.rels",
        "<Relationships><Relationship Id='a' Target='worksheets/sheet1.xml'/></Relationships>");
    parts.put(
        "xl/worksheets/sheet1.xml",
        "<worksheet><sheetData><row>"
            + texts(header)
            + "</row>"
            + rows
            + "</sheetData></worksheet>");
    if (styled) {
      parts.put(
          "xl/styles.xml",
          """
          <styleSheet><numFmts><numFmt numFmtId='164' formatCode='0000'/>
          <numFmt numFmtId='165' formatCode='"J-"000'/></numFmts><cellXfs><xf numFmtId='0'/>
          <xf numFmtId='22'/><xf numFmtId='14'/><xf numFmtId='32'/><xf numFmtId='164'/>
          <xf numFmtId='165'/></cellXfs></styleSheet>
          """);
    }
    Path file = folder.resolve("jobs.xlsx");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
      for (Map.Entry<String, String> part : parts.entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(part.getValue().getBytes(UTF_8));
      }
    }
    return file;
  }

  private Path book(String header, String cells) throws IOException {
    return book(true, header, "<row>" + cells + "</row>");
  }

  @Test
  void aFormulaWithNoValueIsRefusedOnlyWhereItIsRead() throws IOException {
    String cells = AT_EIGHT + MINUTE + "<c><f>A2+1</f><v/></c>";
    replay(book("time,duration,deadline", cells)).fails(2, "row 2", "'deadline'", "formula");
    assertThat(replay(book("time,duration,cost", cells)).ok()).contains("TaskAssigned");
  }

  @Test
  void aFormulaThatGaveEmptyTextIsAnEmptyCell() throws IOException {
    String cells = AT_EIGHT + MINUTE + "<c t='str'><f>T(1)</f><v></v></c>";
    assertThat(replay(book("time,duration,deadline", cells)).ok()).contains("TaskAssigned");
  }

  @Test
  void hiddenRowsAreReadWithAWarning() throws IOException {
    Cli run =
        replay(book(true, "time,duration", "<row hidden='1'>" + AT_EIGHT + MINUTE + "</row>"));
    assertThat(run.ok()).contains("TaskAssigned");
    assertThat(run.err()).containsOnlyOnce("row 2: this row is hidden");
  }

  @ParameterizedTest
  @CsvSource({"4,7,0007", "4,123456,123456", "5,12,J-012"})
  void cellsReadAsTheyAreShown(int style, int number, String id) throws IOException {
    String cells = "<c s='" + style + "'><v>" + number + "</v></c>" + AT_EIGHT + MINUTE;
    Cli run = replay(book("taskId,time,duration,payload", cells + texts("a_x000D_b_x005F_x0041_")));
    assertThat(first(run, "taskId")).isEqualTo(id);
    assertThat(first(run, "payload")).isEqualTo("a\rb_x0041_");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<c s='2' t='d'><v>2026-06-15T00:00:00</v></c><c s='3' t='d'><v>17:59:59.9999999</v></c>",
        "<c s='2'><v>46188</v></c><c s='3'><v>0.75</v></c>"
      })
  void isoCellsAndEastAsianFormatsAreTimes(String cells) throws IOException {
    assertThat(first(replay(book("date,time,duration", cells + MINUTE)), "start"))
        .startsWith("2026-06-15T18:00");
  }

  @Test
  void aWorkbookNeedsNoStyles() throws IOException {
    Path file = book(false, "time,duration", "<row>" + texts("2026-06-15 08:00,5m") + "</row>");
    assertThat(first(replay(file), "start")).startsWith("2026-06-15T08:00");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "time|5 Jun 2026 18:00",
        "time|Friday, June 5th, 2026 at 6:00 PM",
        "time|Fri, 05 Jun 2026 20:00:00 +0200",
        "time|05.06.2026 18:00",
        "time|2026/6/5 下午6:00",
        "time|2026. 6. 5. 오후 6:00:00",
        "time|46178.75",
        "date|46178,75",
        "date;time|46178;18:00",
        "date;time|05-Jun-2026;6 pm",
        "date;time|2026年6月5日;18時00分"
      })
  void aDateThatCanMeanOnlyOneDayIsRead(String header, String cells) {
    assertThat(first(replay(header + ";duration\n" + cells + ";5m\n"), "start"))
        .startsWith("2026-06-05T18:00");
  }

  @ParameterizedTest
  @CsvSource({
    "05/06/2026 18:00,ambiguous",
    "31 Jun 2026 18:00,exists",
    "1900-01-01 00:00,placeholder",
    "9999-12-31 00:00,placeholder"
  })
  void aDoubtfulDateIsRefused(String time, String cause) {
    replay("time,duration\n" + time + ",5m\n").fails(2, "line 2", cause);
  }

  @Test
  void aFormatWithNoYearIsExplained() {
    replay("time,duration\n15/06 08:00,5m\n", "--time-format", "dd/MM HH:mm").fails(2, "its year");
  }

  @Test
  void aDateYearsFromTheOthersIsPointedOut() {
    assertThat(replay("time,duration\n2026-06-15 08:00,5m\n2020-06-15 08:00,5m\n").err())
        .contains("span 6 years", "line 3");
  }

  @ParameterizedTest
  @ValueSource(strings = {"Duration", "Visit length"})
  void theHintJoinsADateAndItsClock(String length) {
    replay("Visit Date,Visit Time," + length + "\n2026-06-15,09:30,5m\n")
        .fails(2, "--column date='Visit Date' --column time='Visit Time'");
  }

  @Test
  void aStartWithNoClockGetsAWarning() {
    assertThat(replay("time,duration\n2026-06-15,5m\n").err()).contains("read as midnight");
  }

  @Test
  void theFirstColumnNeedsNoName() {
    Cli run = replay(",made,duration\n0,2026-06-15 08:00,5m\n", "--set", "time=2026-06-15T09:00Z");
    assertThat(first(run, "start")).startsWith("2026-06-15T09:00");
  }

  @ParameterizedTest
  @CsvSource({"[min],5.5", "mm:ss,5:30", "s,３３０．０"})
  void aRowOfUnitsCounts(String unit, String length) {
    assertThat(replay("time,Duration\nUTC," + unit + "\n2026-06-15 08:00," + length + "\n").ok())
        .isEqualTo(replay("time,Duration\n2026-06-15 08:00,330\n").ok());
  }

  @Test
  void aRowOfDashesIsPassedOver() {
    assertThat(replay("time,Duration\n----,-\n2026-06-15 08:00,5m\n").jsonLines()).hasSize(1);
  }

  @Test
  void anUnknownUnitIsRefused() {
    replay("time,Duration\nUTC,weeks\n2026-06-15 08:00,1\n").fails(2, "line 2", "'weeks'");
  }

  private static Cli placed(String cell) {
    String table = "time,duration,Spot\n2026-06-15 08:00,5m,\"" + cell + "\"\n";
    return replay(table, "--column", "place=Spot", "--speed", 20, "--effort", 0.05);
  }

  @ParameterizedTest
  @ValueSource(strings = {"(48.5, -3.25)", "48,5; -3,25", "48.5° N 3.25° W", "POINT (-3.25 48.5)"})
  void aPlaceMayStandInOneCell(String cell) {
    Cli run = placed(cell);
    assertThat(first(run, "lat") + " " + first(run, "lon")).isEqualTo("48.5 -3.25");
  }

  @ParameterizedTest
  @ValueSource(strings = {"48,5", "[3.25, 48.5]", "High Street"})
  void aDoubtfulPlaceIsRefused(String cell) {
    placed(cell).fails(2, "line 2", cell, "a latitude and then a longitude");
  }

  @Test
  void placesWithNoSpeedGetAWarning() {
    assertThat(replay("time,duration,lat,lon\n2026-06-15 08:00,5m,48,3\n").err())
        .contains("counts no travel", "--speed");
  }

  @Test
  void onlyALikeNameIsOffered() {
    replay("", "--column", "battery=x").fails(2, "taskId", "workerId");
    replay("", "--column", "dedline=x").fails(2, "such as deadline");
  }

  @Test
  void anEventsEnvelopeIsNoUnusedColumn() {
    String event =
        """
        {"type":"TaskPublished","zone":"south","time":"2026-06-15T08:00Z","durationSeconds":60}
        """;
    Cli run = replay(event);
    assertThat(run.ok()).contains("TaskAssigned");
    assertThat(run.err()).doesNotContain("not used");
    assertThat(replay(event + event.replace("south", "north")).err()).contains("not used: 'zone'");
  }
}
