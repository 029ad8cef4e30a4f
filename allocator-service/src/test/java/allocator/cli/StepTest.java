package allocator.cli;

import static org.assertj.core.api.Assertions.assertThat;

import allocator.cli.console.Terminal;
import allocator.streams.TestCluster;
import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.io.PipedReader;
import java.io.PipedWriter;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StepTest {
  private static final String ONLINE =
      "{'type':'WorkerOnline','time':'2026-03-02T08:00:00Z','workerId':'w','onlineSeconds':7200}";

  private static String task(String id, String clock) {
    return "{'type':'TaskPublished','time':'2026-03-02T"
        + clock
        + "Z','taskId':'"
        + id
        + "','durationSeconds':60}";
  }

  private static String tick(String clock) {
    return "{'type':'Tick','time':'2026-03-02T" + clock + "Z'}";
  }

  private static Cli step(String... lines) {
    return Cli.piping(String.join("\n", lines).replace('\'', '"'), "step");
  }

  @Test
  void eachTickFollowsTheDecisionsBeforeItAndAnEarlierEventCountsFromTheClock() {
    Cli run =
        step(
            ONLINE,
            task("a", "08:00:01"),
            tick("08:00:04"),
            tick("08:10:00"),
            task("b", "08:01:00"),
            tick("08:10:05"));

    assertThat(TestCluster.brief(run.jsonLines(), "type", "time"))
        .containsExactly(
            "Tick 2026-03-02T08:00:04Z",
            "TaskAssigned 2026-03-02T08:00:05Z",
            "Tick 2026-03-02T08:10:00Z",
            "TaskAssigned 2026-03-02T08:10:05Z",
            "Tick 2026-03-02T08:10:05Z");
  }

  @Test
  void itDecidesAsAReplayDoes() {
    List<Object> policy = List.of("--speed", 25, "--on-time", 0.8, "--effort", 0.1);
    String log =
        Cli.run("simulate", "--duration", "1h", "--workers", 5, "--work-spread", 0.4, policy).ok();

    List<String> stepped =
        Cli.piping(log + "{\"type\":\"Tick\",\"time\":\"2027-01-01T00:00:00Z\"}", "step", policy)
            .ok()
            .lines()
            .toList();

    assertThat(stepped.subList(0, stepped.size() - 1))
        .hasSizeGreaterThan(20)
        .isEqualTo(
            Cli.piping(log, "replay", "-", "--format", "jsonl", policy).ok().lines().toList());
  }

  @Test
  void aBadLineIsNamedAndSkipped() {
    Cli run =
        step(
            ONLINE,
            "{'type':'TaskPub",
            "",
            "{'type':'Tick'}",
            task("a", "08:00:01").replace("60", "-1"),
            "x".repeat(70_000),
            "{'type':'TaskCompleted','time':'2026-03-02T08:00:02Z','workerId':'w','taskId':'z'}",
            task("b", "08:00:02"),
            tick("08:00:05"));

    assertThat(run.err().lines())
        .zipSatisfy(
            List.of(
                "line 2: .*cut off",
                "line 4: .*time",
                "line 5: .*durationSeconds",
                "line 6: .*64 KiB",
                "line 7: rejected"),
            (line, words) -> assertThat(line).containsPattern(words));
    assertThat(run.jsonLines())
        .hasSize(2)
        .first()
        .matches(first -> first.get("taskId").asText().equals("b"));
  }

  @Test
  void itAnswersATickWhileItsInputStaysOpen() throws Exception {
    PipedOutputStream simulator = new PipedOutputStream();
    PipedWriter out = new PipedWriter();
    BufferedReader answers = new BufferedReader(new PipedReader(out));
    Terminal terminal =
        new Terminal(
            new PipedInputStream(simulator),
            new PrintWriter(new BufferedWriter(out)),
            new PrintWriter(new StringWriter()),
            Map.of(),
            false);
    CompletableFuture<Integer> status =
        CompletableFuture.supplyAsync(() -> Main.run(new String[] {"step"}, terminal));

    simulator.write((tick("08:00:00").replace('\'', '"') + "\n").getBytes(StandardCharsets.UTF_8));
    simulator.flush();

    assertThat(answers.readLine()).contains("Tick");
    simulator.close();
    assertThat(status.get()).isZero();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--on-time 90 | from 0.5 to 0.99, such as 0.9",
        "--on-time 0.4 | from 0.5 to 0.99",
        "--on-time often | such as 0.9",
        "--on-time 0.9 --mode fill | leave out --mode fill",
        "--on-time 0.9 --completion assumed | leave out --completion assumed",
        "--on-time 0,9 | 0.5 to 0.99"
      })
  void aLevelThatCannotBeUsedNamesTheFix(String options, String fix) {
    Cli.piping("", "step", List.of(options.split(" ", -1))).fails(2, fix);
  }
}
