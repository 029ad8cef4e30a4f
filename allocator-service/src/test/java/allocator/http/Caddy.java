package allocator.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import allocator.Chromium;
import allocator.cli.Cli;
import allocator.streams.TestCluster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** A real proxy on loopback, set up as the guide says, but with a certificate of its own making. */
final class Caddy implements AutoCloseable {
  static final String HOST = "fleet.test";

  /** What a browser needs to find that name on loopback, and to trust that certificate. */
  static final List<String> BROWSER_FLAGS =
      List.of("--host-resolver-rules=MAP " + HOST + " 127.0.0.1", "--ignore-certificate-errors");

  private final Process process;

  Caddy(int port, int servicePort) throws IOException {
    Path folder = TestCluster.folder("caddy");
    String guide = Files.readString(Cli.ROOT.resolve("docs/guides/dispatch.md"));
    String site =
        StringUtils.substringBetween(guide, "```caddyfile\n", "```")
            .replace("fleet.example.org", HOST + ":" + port)
            .replace(":8080", ":" + servicePort);
    Files.writeString(
        folder.resolve("Caddyfile"),
        """
        {
          admin off
          default_bind 127.0.0.1
          local_certs
          skip_install_trust
          auto_https disable_redirects
        }
        """
            + site);
    Path log = folder.resolve("log");
    ProcessBuilder caddy =
        new ProcessBuilder(Chromium.onPath("caddy").toString(), "run")
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    Stream.of("HOME", "XDG_DATA_HOME", "XDG_CONFIG_HOME")
        .forEach(name -> caddy.environment().put(name, folder.toString()));
    process = caddy.start();
    await()
        .atMost(TestCluster.PATIENCE)
        .untilAsserted(
            () -> assertThat(Files.readString(log)).contains("certificate obtained successfully"));
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
