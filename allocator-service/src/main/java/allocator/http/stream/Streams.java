package allocator.http.stream;

import allocator.http.access.HttpProblem;
import allocator.http.access.Query;
import allocator.wire.Cluster;
import allocator.wire.ServiceException;
import allocator.wire.Topic;
import io.javalin.http.Context;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.commons.lang3.StringUtils;

/** An instance's server-sent streams, of assignments and of outcomes, under one limit. */
public final class Streams implements AutoCloseable {
  private final Function<Topic, TopicStreams> opener;
  private final Map<Topic, TopicStreams> byTopic = new ConcurrentHashMap<>();
  private final Semaphore places;
  private final int most;

  public Streams(Cluster cluster, int most, BooleanSupplier reachesKafka, Executor threads) {
    this.most = most;
    places = new Semaphore(most);
    opener = topic -> new TopicStreams(cluster, topic, places, most, reachesKafka, threads);
    // The outcomes' readers start with their first subscriber, since many services have none.
    byTopic.put(Topic.ASSIGNMENTS, opener.apply(Topic.ASSIGNMENTS));
  }

  public int count() {
    return most - places.availablePermits();
  }

  /** Returns the id from which the stream of assignments has all that is not yet committed. */
  public String position() {
    return byTopic.computeIfAbsent(Topic.ASSIGNMENTS, opener).position();
  }

  /**
   * Opens one. {@code admission} throws for a caller that may not, and else gives a test of whether
   * its access has ended since.
   */
  public void open(Topic topic, Context request, Supplier<BooleanSupplier> admission)
      throws IOException {
    try {
      BooleanSupplier accessEnded = admission.get();
      byTopic
          .computeIfAbsent(topic, opener)
          .open(request, new Query(request, "zone", "worker", "from"), accessEnded);
    } catch (HttpProblem | ServiceException e) {
      if ((e instanceof HttpProblem problem && !problem.isUnavailable())
          || !"text/event-stream".equals(request.header("Accept"))) {
        throw e;
      }
      // An EventSource gives up for good at a 503, but comes back to a stream that has ended.
      request
          .contentType("text/event-stream")
          .result(": " + StringUtils.normalizeSpace(e.getMessage()) + "\nretry: 2000\n\n");
    }
  }

  @Override
  public void close() {
    byTopic.values().forEach(TopicStreams::close);
  }
}
