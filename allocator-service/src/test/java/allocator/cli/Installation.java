package allocator.cli;

import static org.assertj.core.api.Assertions.assertThat;

import allocator.streams.TestCluster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** The package as a user gets it: unpacked under a path with a space, and run through a link. */
record Installation(Path folder) {
  /** Unpacks it into {@code home}, beside links that make the folder look like a checkout. */
  static Installation unpack() throws Exception {
    Installation installation = new Installation(TestCluster.folder("with space"));
    installation.run(
        """
        mkdir home
        tar -xzf "$TARGET"/allocator-*.tar.gz -C home --strip-components 1
        ln -s home/bin/allocator allocator
        ln -s home/examples examples
        """);
    return installation;
  }

  Launched start(String script, Map<String, String> environment) throws IOException {
    ProcessBuilder shell = new ProcessBuilder("sh", "-ec", script).directory(folder.toFile());
    shell.environment().put("XDG_CACHE_HOME", folder.resolve("cache").toString());
    shell.environment().putAll(environment);
    shell.environment().put("TARGET", Path.of("target").toAbsolutePath().toString());
    shell.environment().put("JAVA_HOME", System.getProperty("java.home"));
    return new Launched(shell, Files.createTempFile(folder, "shell", ".log"));
  }

  String run(String script) throws Exception {
    return run(script, Map.of());
  }

  /** Returns the output of a script, every command of which must succeed. */
  String run(String script, Map<String, String> environment) throws Exception {
    try (Launched shell = start(script, environment)) {
      assertThat(shell.awaitExit()).as("%s%n%s", script, shell.output()).isZero();
      return shell.output();
    }
  }
}
