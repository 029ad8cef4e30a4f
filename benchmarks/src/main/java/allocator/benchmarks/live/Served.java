package allocator.benchmarks.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import allocator.dispatch.settings.Settings;
import allocator.embedded.Ports;
import allocator.streams.ServiceOptions;
import allocator.wire.Cluster;
import com.sun.tools.attach.AttachNotSupportedException;
import com.sun.tools.attach.VirtualMachine;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import javax.management.remote.JMXConnector;
import javax.management.remote.JMXConnectorFactory;
import javax.management.remote.JMXServiceURL;

/** {@code serve} in a process of its own, so that any release can be measured alike. */
final class Served implements AutoCloseable {
  final Cluster cluster;
  private final int port = Ports.anyFree();
  private final HttpClient http = HttpClient.newHttpClient();
  private final Process process;
  private final JMXConnector jmx;
  private final StreamClock clock;

  /** Returns once it is ready. {@code java} is the command up to the main class. */
  @SuppressWarnings("BanJNDI") // The address is that of our own child process.
  Served(Rig rig, List<String> java, String... policy) throws IOException {
    ServiceOptions options = rig.options(Settings.DEFAULT);
    cluster = options.cluster();
    List<String> command = new ArrayList<>(java);
    command.addAll(
        List.of(
            "allocator.cli.Main",
            "serve",
            "--bootstrap-server=" + cluster.bootstrapServers(),
            "--schema-registry=" + cluster.registryUrls(),
            "--topic-prefix=" + cluster.prefix(),
            "--data-dir=" + options.stateFolder(),
            "--http-port=" + port));
    command.addAll(List.of(policy));
    process = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    try {
      if (process.inputReader(UTF_8).lines().noneMatch(line -> line.startsWith("ready"))) {
        throw new IOException("the service ended before it was ready");
      }
      jmx = JMXConnectorFactory.connect(new JMXServiceURL(agentOf(process)));
      clock =
          new StreamClock(
              ManagementFactory.getPlatformMXBean(
                  jmx.getMBeanServerConnection(), ThreadMXBean.class));
    } catch (IOException e) {
      process.destroyForcibly();
      throw e;
    }
  }

  /**
   * Returns the CPU time of the stream threads so far, with that of the solves that they wait for.
   */
  double streamMicros() {
    return clock.micros();
  }

  /** Returns the CPU time of the whole process so far. */
  double processMicros() {
    return (double) process.info().totalCpuDuration().orElseThrow().toNanos() / 1000;
  }

  /** Returns how many events have reached their zones. */
  long applied() {
    HttpRequest scrape =
        HttpRequest.newBuilder(URI.create("http://" + Ports.LOOPBACK + ":" + port + "/metrics"))
            .build();
    return http.sendAsync(scrape, HttpResponse.BodyHandlers.ofLines())
        .join()
        .body()
        .filter(line -> line.startsWith("allocator_events_total"))
        .mapToLong(
            line -> Math.round(Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1))))
        .sum();
  }

  /** Asks seldom, since each answer costs the service some work. */
  void awaitApplied(long events) {
    Rig.waitUntil(() -> applied() >= events, Duration.ofMillis(200));
  }

  @Override
  public void close() throws IOException {
    try {
      jmx.close();
    } finally {
      process.destroy();
      process.onExit().join();
    }
  }

  private static String agentOf(Process process) throws IOException {
    try {
      VirtualMachine machine = VirtualMachine.attach(String.valueOf(process.pid()));
      String address = machine.startLocalManagementAgent();
      machine.detach();
      return address;
    } catch (AttachNotSupportedException e) {
      throw new IOException(e);
    }
  }
}
