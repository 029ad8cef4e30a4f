package allocator.cli;

import allocator.avro.JournalEvent;
import allocator.streams.clients.TopicReader;
import allocator.wire.Cluster;
import allocator.wire.Topic;
import java.util.function.BiConsumer;
import java.util.function.Supplier;

/** A journal that can be read more than once. Each entry comes with a way to name its place. */
interface JournalSource {
  void forEach(BiConsumer<JournalEvent, Supplier<String>> handler);

  /** Reads the journal topic, up to what was committed when each reading began. */
  static JournalSource of(Cluster cluster) {
    return handler -> {
      try (TopicReader reader = new TopicReader(cluster, Topic.JOURNAL, true)) {
        reader.readWhatWasThere(
            entry ->
                handler.accept(
                    (JournalEvent) entry.envelope(),
                    () ->
                        String.format(
                            "%s, partition %s, offset %s",
                            cluster.name(Topic.JOURNAL), entry.partition(), entry.offset())));
      }
    };
  }
}
