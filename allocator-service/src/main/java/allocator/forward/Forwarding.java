package allocator.forward;

import allocator.files.text.BadInputException;
import allocator.streams.clients.OwnTopics;
import allocator.wire.Cluster;
import allocator.wire.ServiceException;
import allocator.wire.Topic;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What a forwarder is to do.
 *
 * @param cluster where the topic is
 * @param topic what it sends
 * @param name what its position is kept under
 * @param zone the only zone that it sends, or null for all
 * @param fromBeginning whether a new name starts with the oldest record, and not at the end
 * @param skipLost whether it may go on past records that can no longer be sent
 * @param receiver where it sends them
 * @param notes hears what its operator should know, from any thread
 */
public record Forwarding(
    Cluster cluster,
    Topic topic,
    String name,
    @Nullable String zone,
    boolean fromBeginning,
    boolean skipLost,
    Receiver receiver,
    Consumer<String> notes) {

  public Forwarding {
    if (topic != Topic.ASSIGNMENTS && topic != Topic.OUTCOMES) {
      throw BadInputException.invalid("TOPIC", topic.toString(), "assignments or outcomes");
    }
    if (!name.matches("[A-Za-z0-9._-]{1,80}")) {
      throw BadInputException.invalid(
          "--name", name, "up to 80 letters, digits, dots, dashes or underscores");
    }
  }

  public String group() {
    return new OwnTopics(cluster).forwardGroup(name);
  }

  String topicName() {
    return cluster.name(topic);
  }

  /** Stops the forwarder at a loss, unless its operator has accepted that. */
  void lose(String loss, String wayOn) {
    if (!skipLost) {
      throw new ServiceException(loss + ". To " + wayOn + ", start it once with --skip-lost");
    }
    notes.accept(loss + "; --skip-lost lets it " + wayOn);
  }
}
