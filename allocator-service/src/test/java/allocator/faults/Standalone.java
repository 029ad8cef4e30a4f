package allocator.faults;

import allocator.embedded.EmbeddedBroker;
import allocator.embedded.EmbeddedRegistry;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;

/** Runs the broker or the registry as a process of its own. Arguments: which, a folder, a port. */
public final class Standalone {
  private Standalone() {}

  public static void main(String[] args) throws IOException {
    Path folder = Path.of(args[1]);
    int port = Integer.parseInt(args[2]);
    Object unused =
        args[0].equals("broker")
            ? new EmbeddedBroker(
                folder.resolve("kafka"),
                port,
                "PLAINTEXT",
                Map.of("log.cleaner.backoff.ms", "1000"))
            : new EmbeddedRegistry(folder.resolve("registry.jsonl"), port);
    System.out.println("ready");
    // The pipe closes when the test's process ends, however it ends.
    System.in.readAllBytes();
    Runtime.getRuntime().halt(0);
  }
}
