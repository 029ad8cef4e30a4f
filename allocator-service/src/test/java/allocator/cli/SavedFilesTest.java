package allocator.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import allocator.avro.AvroClasses;
import allocator.avro.TaskEvent;
import allocator.avro.TaskPublished;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.avro.file.CodecFactory;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.specific.SpecificDatumWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files as people save them read like a clean one, or the message names the cause. */
class SavedFilesTest {
  private static final String CLEAN =
      """
      type,time,workerId,taskId,onlineSeconds,durationSeconds,possibility
      WorkerOnline,2026-03-02T08:00:00Z,Zoë,,1200,,0.25
      TaskPublished,2026-03-02T08:00:01Z,,007,,900,
      TaskPublished,2026-03-02T08:00:07Z,,1e3,,600,
      """;
  private static final String JSON =
      """
      {"type":"WorkerOnline","time":"2026-03-02T08:00:00Z","workerId":"Zoë","onlineSeconds":1200,"possibility":0.25}
      {"type":"TaskPublished","time":1772438401,"taskId":"007","durationSeconds":"15m","deadline":null}
      {"taskId":1e3,"type":"task_published","time":1772438407000,"Duration Seconds":600.0}
      """;

  private static Cli replay(byte[] file, Object... options) {
    return Cli.run(Map.of(), file, "replay", "-", "--format", "jsonl", List.of(options));
  }

  private static Cli replay(String file, Object... options) {
    return replay(file.getBytes(UTF_8), options);
  }

  private static String expected() {
    String outputs = replay(CLEAN).ok();
    assertThat(outputs).contains("\"Zoë\"", "\"007\"", "\"1e3\"", "ELASTIC");
    return outputs;
  }

  static Stream<String> texts() {
    return Stream.of(
        JSON,
        "[\n" + JSON.strip().replace("\n", ",\n") + "\n]",
        JSON.replace(",", ",\n  "),
        CLEAN.replace(',', ';').replace("0.25", "0,25"),
        CLEAN.replace(',', '\t'),
        CLEAN.replace("0.25", "\"0,25\""),
        CLEAN.replace("0.25", "25%"),
        CLEAN.replace("900,", "900,NaN").replace("Zoë,,", "Zoë,NaN,"),
        "# exported by hand\n" + CLEAN.replace("0.25\n", "0.25\n# two tasks, so far\n"),
        CLEAN.replace("900", "0:15"),
        JSON.replace("\"007\"", "\" 007\""),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace('\n', '\r'),
        CLEAN.replace(",", " , "),
        "[Export] of 2 March, by time\n\n" + CLEAN.replace("\n", "\n,,,,,,\n\n"),
        CLEAN.replace("workerId,taskId", "WORKER_ID,Task ID"),
        CLEAN.replace("900", "0:15:00").replace("600", "PT10M").replace("1200", "20 min"),
        CLEAN.replace("T08", " 09").replace("Z,", "+01:00,"),
        CLEAN.replace("Z,", ".000 UTC,"));
  }

  @ParameterizedTest
  @MethodSource("texts")
  void aLayoutOrASpellingChangesNothing(String text) {
    assertThat(replay(text).ok()).isEqualTo(expected());
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM", "windows-1252"})
  void anEncodingChangesNothing(String encoding) {
    assertThat(replay(CLEAN.getBytes(Charset.forName(encoding))).ok()).isEqualTo(expected());
    assertThat(replay(JSON.getBytes(Charset.forName(encoding))).ok()).isEqualTo(expected());
  }

  @Test
  void aMarkOrGzipChangesNothing() throws IOException {
    assertThat(replay(gzip(("\ufeff" + CLEAN).getBytes(UTF_8))).ok()).isEqualTo(expected());
  }

  @Test
  void anAvroContainerIsReadAndACutOneIsRefused() throws IOException {
    AvroClasses.trust();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataFileWriter<TaskEvent> writer =
        new DataFileWriter<>(new SpecificDatumWriter<>(TaskEvent.class))) {
      writer.setCodec(CodecFactory.deflateCodec(6)).create(TaskEvent.getClassSchema(), bytes);
      writer.append(
          new TaskEvent(
              "z",
              Instant.EPOCH,
              new TaskPublished(
                  "t",
                  60,
                  0,
                  Instant.ofEpochSecond(100),
                  List.of("air"),
                  null,
                  null,
                  null,
                  null,
                  0,
                  null,
                  1,
                  null,
                  null,
                  null,
                  null,
                  0)));
    }

    assertThat(replay(gzip(bytes.toByteArray())).ok()).contains("TaskExpired", "00:00:40.001Z");
    replay(Arrays.copyOf(bytes.toByteArray(), bytes.size() - 20)).fails(2, "record 1", "cut off");
  }

  @Test
  void optionsSettleForeignHeadersZonesAndDates() {
    String foreign =
        CLEAN
            .replace("durationSeconds", "trip_time")
            .replace("2026-03-02T08", "02/03/2026 09")
            .replace("Z,", ",");
    List<String> column = List.of("--column", "durationSeconds=trip_time");
    List<String> format = List.of("--time-format", "dd/MM/yyyy HH:mm:ss");

    replay(foreign).fails(2, "line 2", "'02/03/2026 09:00:00'", "ambiguous", "--time-format");
    replay(foreign, format).fails(2, "line 2", "--time-zone");
    replay(foreign, format, "--time-zone", "Europe/Paris")
        .fails(2, "not used: 'trip_time'", "line 3: durationSeconds is missing");
    assertThat(replay(foreign, column, format, "--time-zone", "Europe/Paris").ok())
        .isEqualTo(expected());
    replay(CLEAN.replace("type,", "kind,")).fails(2, "no column for type", "--column type=NAME");
  }

  @Test
  void aMisspeltFieldIsNamedWithTheNearestRightOne() {
    replay(JSON.replace("possibility", "posibility"))
        .fails(2, "line 1", "'posibility'", "did you mean 'possibility'");
    replay(CLEAN.replace("possibility", "posibility"))
        .fails(2, "line 1", "did you mean 'possibility'");
    replay(CLEAN.replace("WorkerOnline", "WorkerOnlin"))
        .fails(2, "line 2", "the nearest is WorkerOnline");
    assertThat(
            replay(CLEAN.replace("possibility", "posibility"), "--ignore-column", "posibility")
                .ok())
        .contains("PossibilityRequested");
  }

  @Test
  void aValueThatCouldBeMisreadIsRefused() {
    replay(CLEAN.replace("1200", "\"1,200\"")).fails(2, "line 2", "'1,200'", "thousands");
    replay(CLEAN.replace("900", "15:00")).fails(2, "line 3", "'15:00'", "0:15:00");
    replay(CLEAN.replace("900", "99999999999"))
        .fails(2, "line 3", "durationSeconds is '99999999999'");
    replay(CLEAN.replace("0.25", "0,25")).fails(2, "line 2", "under no header");
    replay(CLEAN.replace("0.25", "Infinity")).fails(2, "line 2", "possibility is 'Infinity'");
    replay(CLEAN.replace("2026-03-02T08:00:00Z", "46083.33")).fails(2, "line 2", "spreadsheet");
    replay(CLEAN.replace("2026-03-02T08:00:00Z", "2026-10-25 02:30"), "--time-zone", "Europe/Paris")
        .fails(2, "clocks change");
  }

  @Test
  void aCutOffFileNamesTheLine() throws IOException {
    replay(JSON.substring(0, JSON.length() - 20)).fails(2, "line 3", "cut off");
    replay(CLEAN.replace("1e3", "\"1e3")).fails(2, "line 4", "cut off");
    replay(Arrays.copyOf(gzip(JSON.getBytes(UTF_8)), 150)).fails(2, "cut off");
  }

  @Test
  void aLineOrANestingPastTheLimitIsRefused() {
    replay(JSON + "{\"taskId\":\"" + "x".repeat(5 << 20)).fails(2, "line 4", "64 KiB");
    replay(CLEAN + "x".repeat(5 << 20)).fails(2, "line 5", "64 KiB");
    replay("{\"notes\":" + "[".repeat(10_000)).fails(2, "line 1", "deeper than 16");
  }

  private static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream zipped = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(zipped)) {
      out.write(bytes);
    }
    return zipped.toByteArray();
  }
}
