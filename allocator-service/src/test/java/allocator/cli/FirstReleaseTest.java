package allocator.cli;

import static org.assertj.core.api.Assertions.assertThat;

import allocator.avro.AvroClasses;
import allocator.cli.console.Terminal;
import allocator.embedded.DataFolder;
import allocator.embedded.EmbeddedRegistry;
import allocator.pages.WebAssets;
import allocator.releases.Fixtures;
import allocator.round.Assignment;
import allocator.round.InvalidValueException;
import allocator.round.Phase;
import allocator.round.Place;
import allocator.round.Plan;
import allocator.round.Policy;
import allocator.round.Reason;
import allocator.round.Round;
import allocator.round.Task;
import allocator.round.Unassigned;
import allocator.round.Worker;
import allocator.solver.Solver;
import allocator.wire.Cluster;
import allocator.wire.Topic;
import allocator.wire.registry.RegistryClient;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What the first release wrote and offered still works. Its fixtures are never edited. */
class FirstReleaseTest {
  private static final Path FIXTURES = Path.of("src/test/resources/release-1");
  private static final List<Class<?>> CORE_API =
      List.of(
          Task.class,
          Worker.class,
          Place.class,
          Policy.class,
          Round.class,
          Plan.class,
          Assignment.class,
          Unassigned.class,
          Phase.class,
          Reason.class,
          InvalidValueException.class,
          Solver.class,
          AvroClasses.class);

  @Test
  void itsJournalReplaysToTheSameBytes() throws IOException {
    assertThat(Cli.run("replay", FIXTURES.resolve("journal.jsonl"), "--format", "jsonl").ok())
        .isEqualTo(Files.readString(FIXTURES.resolve("assignments.jsonl")));
  }

  @ParameterizedTest
  @EnumSource(
      names = {"STATUS", "OUTCOMES"},
      mode = EnumSource.Mode.EXCLUDE)
  void itsReadersAndWritersWorkWithTodaysSchemas(Topic topic) throws IOException {
    Schema frozen =
        new Schema.Parser().parse(FIXTURES.resolve("schemas/" + topic + ".avsc").toFile());
    assertThat(
            SchemaCompatibility.checkReaderWriterCompatibility(topic.schema(), frozen)
                .getResult()
                .getIncompatibilities())
        .isEmpty();
    assertThat(
            SchemaCompatibility.checkReaderWriterCompatibility(frozen, topic.schema())
                .getResult()
                .getIncompatibilities())
        .isEmpty();
  }

  @Test
  void itsDataFolderOpens(@TempDir Path folder) throws IOException {
    FileUtils.copyDirectory(FIXTURES.resolve("data-folder").toFile(), folder.toFile());
    try (DataFolder data = new DataFolder(folder);
        EmbeddedRegistry registry = new EmbeddedRegistry(data.registry(), 0)) {
      assertThat(Files.readString(FIXTURES.resolve("data-folder/allocator.properties")))
          .contains("instance=" + data.instanceId());
      assertThat(
              new RegistryClient(new Cluster("", registry.url(), "", Map.of()))
                  .find("ids/3")
                  .getName())
          .isEqualTo("AssignmentEvent");
    }
  }

  @Test
  void itsCommandsOptionsRoutesAndPublicTypesAreAllStillThere() throws IOException {
    Set<String> surface = new TreeSet<>();
    new Main(Terminal.ofProcess())
        .commandLine()
        .getSubcommands()
        .forEach(
            (name, command) ->
                command
                    .getCommandSpec()
                    .options()
                    .forEach(
                        option -> surface.add("command " + name + " " + option.longestName())));
    new YAMLMapper()
        .readTree(WebAssets.text("openapi.yaml"))
        .get("paths")
        .properties()
        .forEach(
            path ->
                path.getValue()
                    .fieldNames()
                    .forEachRemaining(
                        method -> surface.add("route " + method + " " + path.getKey())));
    for (Class<?> type : CORE_API) {
      Stream.<Member[]>of(type.getConstructors(), type.getDeclaredMethods(), type.getFields())
          .flatMap(Arrays::stream)
          .filter(member -> Modifier.isPublic(member.getModifiers()))
          .forEach(member -> surface.add("java " + member));
    }
    Arrays.stream(Topic.values()).forEach(topic -> addFields(topic.schema(), surface));
    // A later release copies this file into fixtures of its own.
    Files.write(Path.of("target", "surface.txt"), surface);
    assertThat(surface)
        .containsAll(Files.readAllLines(FIXTURES.resolve("surface.txt")))
        .containsAll(Files.readAllLines(Fixtures.RELEASE_2.resolve("surface.txt")));
  }

  private static void addFields(Schema schema, Set<String> surface) {
    switch (schema.getType()) {
      case UNION -> schema.getTypes().forEach(branch -> addFields(branch, surface));
      case ARRAY -> addFields(schema.getElementType(), surface);
      case ENUM ->
          schema
              .getEnumSymbols()
              .forEach(symbol -> surface.add("avro " + schema.getFullName() + "." + symbol));
      case RECORD ->
          schema
              .getFields()
              .forEach(
                  field -> {
                    surface.add("avro " + schema.getFullName() + "." + field.name());
                    addFields(field.schema(), surface);
                  });
      default -> {}
    }
  }
}
