package allocator.cli;

import static org.assertj.core.api.Assertions.assertThat;

import allocator.streams.DispatchService;
import allocator.streams.TestCluster;
import allocator.wire.Cluster;
import allocator.wire.Topic;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** What the package holds, its launcher, and its Java examples. */
@DisabledOnOs(OS.WINDOWS)
class PackageIT {
  private static Installation installed;

  @BeforeAll
  static void unpack() throws Exception {
    installed = Installation.unpack();
  }

  @Test
  void itHoldsWhatAUserNeedsAndNothingOfTheTests() throws Exception {
    List<String> files = installed.run("cd home; find . -type f | cut -c3-").lines().toList();
    assertThat(files)
        .contains(
            "bin/allocator.cmd",
            "completion/allocator.bash",
            "schemas/src/main/avro/tasks.avsc",
            "schemas/asyncapi.yaml",
            "examples/day.jsonl",
            "README.md",
            "docs/figures.md",
            "docs/guides/dispatch.md",
            "docs/guides/console.png",
            "docs/reference/operations.md")
        .noneMatch(
            file ->
                file.matches(
                    "(?i).*(junit|assertj|jqwik|test|playwright|jmh|ortools|timefold|node_modules).*"));
    assertThat(
            installed
                .run(
                    "\"$JAVA_HOME/bin/jar\" -tf \"$TARGET\"/allocator-*.zip | grep -v '/$' | cut"
                        + " -d/ -f2-")
                .lines())
        .containsExactlyInAnyOrderElementsOf(files);
    assertThat(installed.run("./allocator --version"))
        .matches("allocator \\d+\\.\\d+\\.\\d+\\s*")
        .isEqualTo(installed.run("cd home; ./allocator --version"));
  }

  @Test
  void aSecondCommandStartsFromAnArchiveAndOneThatIsDamagedDoesNoHarm() throws Exception {
    String output =
        installed.run(
            """
            solve() { ./allocator solve examples/tasks.csv examples/workers.csv --format csv; }
            solve > first
            for second in $(seq 120); do [ -f cache/allocator/classes/*.jsa ] || sleep 0.5; done
            (export JAVA_OPTS=-Xlog:class+load:file=loaded; solve) | cmp first -
            grep -m 1 -F '(top)' loaded
            archive=$(ls cache/allocator/classes/*.jsa)
            head -c 3000000 "$archive" > torn
            mv -f torn "$archive"
            solve 2>&1 | cmp first -
            """);

    assertThat(output.lines()).singleElement().asString().contains("shared objects file");
  }

  @Test
  void aWarningOfJavasOwnStaysOutOfTheOutput() throws Exception {
    String output =
        installed.run(
            """
            solve() { ./allocator solve examples/tasks.csv examples/workers.csv --format csv; }
            (export JAVA_OPTS='-Xmx64m -XX:MaxNewSize=128m -Xlog:gc:file=gc.log'; solve > warned)
            (export JAVA_OPTS='-Xms128m -Xmx64m'; solve >> warned) || true
            solve | cmp warned -
            """);

    assertThat(output).contains("[warning]", "MaxNewSize", "Initial heap size");
  }

  @Test
  void aMissingOrOldJavaGetsOneLine() throws Exception {
    assertThat(installed.run("JAVA_HOME=nowhere ./allocator demo || echo $?").lines())
        .satisfiesExactly(
            line -> assertThat(line).contains("no Java found"),
            line -> assertThat(line).isEqualTo("1"));
    assertThat(
            installed
                .run(
                    "mkdir -p old/bin; printf '#!/bin/sh\\n"
                        + "echo openjdk version \\\\\"1.8.0_402\\\\\" >&2' > old/bin/java; chmod +x"
                        + " old/bin/java; JAVA_HOME=old ./allocator demo || true")
                .lines())
        .singleElement()
        .asString()
        .contains("needs Java 17", "is version 8");
  }

  @Test
  void theJavaExamplesNeedOnlyTheirOwnArtifacts() throws Exception {
    String java =
        "\"$JAVA_HOME/bin/java\" -cp \"$(ls home/lib/* | grep -E '/(jspecify|%s)-[0-9]' | tr '\\n"
            + "' :)\" examples/java/src/main/java/example/";
    assertThat(installed.run(String.format(java, "allocator-core") + "SolveRound.java"))
        .contains("(ELASTIC)", "efficiency 1.0 of at most 1.0");

    Cluster cluster = TestCluster.fresh();
    try (DispatchService unused =
            TestCluster.start(TestCluster.options(cluster, TestCluster.QUICK));
        Launched subscriber =
            installed.start(
                String.format(java, "schemas|avro|jackson-[a-z]+|kafka-clients|slf4j-api")
                    + String.join(
                        " ",
                        "Subscriber.java",
                        cluster.bootstrapServers(),
                        cluster.registryUrls(),
                        cluster.name(Topic.ASSIGNMENTS)),
                Map.of())) {
      TestCluster.publish(
          cluster,
          "{'type':'WorkerOnline','workerId':'w','onlineSeconds':600}",
          "{'type':'TaskPublished','taskId':'t','durationSeconds':60}");
      subscriber.awaitOutput("t is assigned to w from 2");
    }
  }
}
