package allocator.cli;

import static java.util.Objects.requireNonNullElse;

import allocator.cli.launch.Resources;
import allocator.cli.options.ClusterOptions;
import allocator.forward.Forwarder;
import allocator.forward.Forwarding;
import allocator.forward.Receiver;
import allocator.wire.Topic;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "forward",
    header = "Post a topic's committed records to a webhook.",
    description =
        "Each goes as flat JSON, signed by the Standard Webhooks rules. A zone's records come in"
            + " order and at least once. It prints a line that starts with 'ready' once it has its"
            + " position.",
    footer = {
      "",
      "Example:",
      "  ALLOCATOR_WEBHOOK_SECRET=whsec_... allocator forward outcomes --to"
          + " https://example.org/hooks"
    })
final class ForwardCommand implements Runnable {
  @ParentCommand Main main;

  @Parameters(paramLabel = "TOPIC", description = "assignments or outcomes.")
  Topic topic = Topic.OUTCOMES;

  @Option(
      names = "--to",
      paramLabel = "URL",
      required = true,
      description = "The receiver. A user and password in it are sent as basic authentication.")
  String url = "";

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description =
          "What its position is kept under, as the consumer group <prefix>allocator-forward-NAME."
              + " Each receiver needs its own. Default: the topic, such as outcomes.")
  @Nullable String name;

  @Option(names = "--zone", paramLabel = "ZONE", description = "Only this zone.")
  @Nullable String zone;

  @Option(
      names = "--from-beginning",
      description = "If the name is new, start with the oldest record that Kafka has.")
  boolean fromBeginning;

  @Option(
      names = "--skip-lost",
      description = "Go on past records that were deleted or cannot be read, and name them.")
  boolean skipLost;

  @Option(
      names = "--request-timeout",
      paramLabel = "TIME",
      description = "How long the receiver has to answer. Default: 15s.")
  Duration timeout = Duration.ofSeconds(15);

  @Option(
      names = "--webhook-secret",
      paramLabel = "SECRET",
      description =
          "whsec_ and base64. Give it as ALLOCATOR_WEBHOOK_SECRET, which process lists do not"
              + " show.")
  @Nullable String secret;

  @Mixin ClusterOptions where;

  @Override
  public void run() {
    Forwarding job =
        new Forwarding(
            where.cluster(main.configuration),
            topic,
            requireNonNullElse(name, topic.toString()),
            zone,
            fromBeginning,
            skipLost,
            new Receiver(url, secret, timeout),
            note -> main.terminal.note(Instant.now().truncatedTo(ChronoUnit.SECONDS) + " " + note));
    try (Resources resources = new Resources()) {
      resources
          .add(() -> new Forwarder(job))
          .run(() -> main.terminal.lineNow("ready group=" + job.group() + " to=" + job.receiver()));
    }
  }
}
