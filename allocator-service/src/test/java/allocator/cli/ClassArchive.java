package allocator.cli;

import static java.util.stream.Collectors.joining;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;

/**
 * An archive of the classes that a service loads, which saves each launched process seconds of CPU.
 * The first launch of a build has it made in the background, from a run of the demo.
 */
final class ClassArchive {
  private static final List<String> PATHS =
      List.of(System.getProperty("java.class.path").split(File.pathSeparator));
  private static final List<String> JARS =
      PATHS.stream().filter(path -> path.endsWith(".jar")).toList();

  /** An archive holds for a class path that starts with its own jars. */
  static final String CLASS_PATH =
      Stream.concat(JARS.stream(), PATHS.stream().filter(path -> !JARS.contains(path)))
          .collect(joining(File.pathSeparator));

  private ClassArchive() {}

  /** Returns the JVM's options for it, which are none until it is there. */
  static List<String> options() throws IOException {
    Path service =
        FileUtils.toFile(Main.class.getProtectionDomain().getCodeSource().getLocation()).toPath();
    if (!Files.isRegularFile(service)) {
      return List.of();
    }
    Path archive =
        service.resolveSibling("classes-" + Files.getLastModifiedTime(service).toMillis() + ".jsa");
    if (Files.exists(archive)) {
      return List.of("-XX:SharedArchiveFile=" + archive, "-Xlog:cds*=off");
    }
    if (new File(archive + ".claimed").createNewFile()) {
      make(archive);
    }
    return List.of();
  }

  private static void make(Path archive) throws IOException {
    File part = new File(archive + ".part");
    List<String> command = new ArrayList<>(Launched.QUICK_JVM);
    command.addAll(
        List.of(
            "-Xmx512m",
            "-XX:ArchiveClassesAtExit=" + part,
            "-cp",
            String.join(File.pathSeparator, JARS),
            Main.class.getName(),
            "demo"));
    var unused =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start()
            .onExit()
            .thenApply(done -> done.exitValue() == 0 && part.renameTo(archive.toFile()));
  }
}
