package allocator.http.stream;

import allocator.http.access.HttpProblem;
import allocator.http.access.Query;
import allocator.streams.clients.Loop;
import allocator.streams.clients.TopicBounds;
import allocator.streams.clients.TopicReader;
import allocator.wire.Cluster;
import allocator.wire.Topic;
import io.javalin.http.Context;
import jakarta.servlet.ServletOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The server-sent streams of one topic. One reader follows its end for all of them. A second
 * serves, in turn, those that resume from earlier or have fallen behind. An event's id is its
 * position in the topic, so any instance can resume any stream.
 */
final class TopicStreams implements AutoCloseable {
  private static final long HEARTBEAT_NANOS = TimeUnit.SECONDS.toNanos(5);
  private static final Duration POLL = Duration.ofMillis(500);

  private final Set<Subscriber> subscribers = ConcurrentHashMap.newKeySet();
  private final Deque<Subscriber> turns = new ArrayDeque<>();
  private final Semaphore places;
  private final BooleanSupplier reachesKafka;
  private final Executor threads;
  private final int maxStreams;
  private final TopicBounds bounds;
  private final Loop following;
  private final Loop catchingUp;
  private volatile long[] live;

  /** All before {@link #live} had been written by then. It is set first, and read last. */
  private volatile long writtenBy;

  private long lastHeartbeat = System.nanoTime();

  /** {@code places} holds what is left of the instance's {@code maxStreams}, over all topics. */
  TopicStreams(
      Cluster cluster,
      Topic topic,
      Semaphore places,
      int maxStreams,
      BooleanSupplier reachesKafka,
      Executor threads) {
    this.reachesKafka = reachesKafka;
    this.threads = threads;
    this.maxStreams = maxStreams;
    this.places = places;
    bounds = new TopicBounds(cluster, topic);
    TopicReader head = TopicReader.following(cluster, topic);
    TopicReader past = new TopicReader(cluster, topic, false);
    live = head.positions();
    writtenBy = Math.max(System.currentTimeMillis(), bounds.latestTime());
    following = new Loop("streams", head, () -> follow(head));
    catchingUp = new Loop("resumed streams", past, () -> catchUp(past));
  }

  /** Returns the id from which a stream has all that is not yet committed. */
  String position() {
    return new Cursor(live, writtenBy).toString();
  }

  void open(Context request, Query query, BooleanSupplier accessEnded) throws IOException {
    String zone = query.optional("zone");
    String worker = query.optional("worker");
    String resumed = request.header("Last-Event-ID");
    // The first test spares a refused stream the wait for Kafka.
    long[] start =
        places.availablePermits() == 0
            ? null
            : start(resumed == null || resumed.isEmpty() ? query.optional("from") : resumed);
    if (start == null || !places.tryAcquire()) {
      throw new HttpProblem(
          503,
          "this instance has its most streams open, "
              + maxStreams
              + "; try another, or raise --http-max-streams");
    }
    request.contentType("text/event-stream").header("X-Accel-Buffering", "no");
    ServletOutputStream out = request.res().getOutputStream();
    Subscriber subscriber =
        new Subscriber(
            out,
            start,
            Math.max(writtenBy, System.currentTimeMillis()),
            item ->
                (zone == null || zone.equals(item.zone))
                    && (worker == null || item.workerIds.contains(worker)),
            accessEnded,
            threads);
    request.future(
        () -> {
          subscribers.add(subscriber);
          out.setWriteListener(subscriber);
          catchingUp.wake();
          return subscriber.ended.thenRun(
              () -> {
                subscribers.remove(subscriber);
                places.release();
              });
        });
  }

  @Override
  public void close() {
    following.close();
    catchingUp.close();
    subscribers.forEach(Subscriber::end);
    bounds.close();
  }

  private long[] start(@Nullable String id) {
    if (id == null) {
      return live;
    }
    if (!reachesKafka.getAsBoolean()) {
      throw new HttpProblem(503, "Kafka does not answer; try again");
    }
    if (id.equals("beginning")) {
      return bounds.first();
    }
    Cursor cursor = Cursor.parse(id, live.length);
    long[] position = cursor.offsets();
    boolean held = !isBefore(position, bounds.first()) && !isBefore(bounds.end(), position);
    if (!held
        || (cursor.writtenBy() != null
            && bounds.hasLaterRecordBefore(position, cursor.writtenBy()))) {
      throw new HttpProblem(
          410,
          "the topic does not hold the events after this id: retention deleted them, the topic was"
              + " restored from a backup, or the id is another service's; start again with"
              + " ?from=beginning or with no id");
    }
    return position;
  }

  private void follow(TopicReader reader) {
    Batch batch = new Batch(reader, POLL);
    if (!batch.isEmpty()) {
      subscribers.forEach(subscriber -> subscriber.offer(batch));
      writtenBy = Math.max(writtenBy, batch.writtenBy);
      live = batch.to;
    }
    if (System.nanoTime() - lastHeartbeat > HEARTBEAT_NANOS) {
      lastHeartbeat = System.nanoTime();
      subscribers.forEach(Subscriber::heartbeat);
    }
  }

  private void catchUp(TopicReader reader) {
    if (turns.isEmpty()) {
      subscribers.stream().filter(each -> each.wantsFrom(live) != null).forEach(turns::add);
    }
    Subscriber next = turns.poll();
    if (next == null) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(subscribers.isEmpty() ? 1_000 : 20));
      return;
    }
    long[] position = next.wantsFrom(live);
    if (position == null || next.ended.isDone()) {
      return;
    }
    reader.seek(position);
    Batch batch = new Batch(reader, POLL);
    if (isBefore(position, bounds.first())) {
      // Retention overtook it, and the reader has skipped ahead. Its next request is told so.
      next.end();
    } else {
      subscribers.forEach(subscriber -> subscriber.offer(batch));
    }
  }

  private static boolean isBefore(long[] position, long[] other) {
    return IntStream.range(0, Math.min(position.length, other.length))
        .anyMatch(i -> position[i] < other[i]);
  }
}
