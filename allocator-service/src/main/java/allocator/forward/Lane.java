package allocator.forward;

import allocator.avro.AssignmentEvent;
import allocator.avro.OutcomeEvent;
import allocator.wire.BadRecordException;
import allocator.wire.avro.WireDecoder;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.apache.commons.lang3.ObjectUtils;
import org.apache.commons.lang3.concurrent.BasicThreadFactory;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Sends the records of one partition, each only after the one before it was taken. It has a thread
 * of its own, so that the consumer keeps its place in the group however long the receiver hangs.
 */
final class Lane {
  private static final int FAILURES_UNTIL_STUCK = 3;
  private static final Duration BETWEEN_COMPLAINTS = Duration.ofMinutes(1);

  private final Forwarding job;
  private final WireDecoder decoder;
  private final CountDownLatch stopped = new CountDownLatch(1);
  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(
          BasicThreadFactory.builder().namingPattern("forward").daemon(true).build());
  private CompletableFuture<?> batch = CompletableFuture.completedFuture(null);
  private volatile long next;
  private volatile @Nullable RuntimeException failure;

  Lane(Forwarding job, WireDecoder decoder, long start) {
    this.job = job;
    this.decoder = decoder;
    next = start;
  }

  /** Returns the offset before which the receiver has taken everything. */
  long next() {
    return next;
  }

  /** Whether it has sent all that it was given. Throws if it has given up. */
  boolean isIdle() {
    boolean done = batch.isDone();
    RuntimeException why = failure;
    if (why != null) {
      throw why;
    }
    return done;
  }

  /**
   * Takes more while it is idle: all the records that lie before {@code end}, which may be none.
   */
  void send(List<ConsumerRecord<byte[], byte[]>> records, long end) {
    if (records.isEmpty()) {
      next = end;
    } else {
      batch = CompletableFuture.runAsync(() -> sendAll(records, end), thread);
    }
  }

  /** Lets it start no more attempts. */
  void stop() {
    stopped.countDown();
    thread.shutdown();
  }

  /** Gives an attempt that is under way until then to be answered, which spares a repeat. */
  void awaitStop(Instant until) {
    try {
      thread.awaitTermination(
          Duration.between(Instant.now(), until).toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    thread.shutdownNow();
  }

  private void sendAll(List<ConsumerRecord<byte[], byte[]>> records, long end) {
    try {
      for (ConsumerRecord<byte[], byte[]> record : records) {
        next = record.offset();
        Message message = messageOf(record);
        if (message != null && !deliver(message, placeOf(record))) {
          return;
        }
      }
      next = end;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (RuntimeException | Error e) {
      // A batch that is done with no failure counts as sent.
      failure = e instanceof RuntimeException known ? known : new IllegalStateException(e);
    }
  }

  /** Returns null for a record that is not to be sent. */
  private @Nullable Message messageOf(ConsumerRecord<byte[], byte[]> record) {
    try {
      Object envelope = decoder.decode(record.value(), record.headers());
      String zone =
          envelope instanceof OutcomeEvent outcome
              ? outcome.getZone()
              : ((AssignmentEvent) envelope).getZone();
      return job.zone() == null || job.zone().equals(zone) ? Message.of(record, envelope) : null;
    } catch (BadRecordException e) {
      job.lose(placeOf(record) + " cannot be read: " + e.getMessage(), "go on without it");
      return null;
    }
  }

  /** Tries until the receiver takes it. Returns false if the lane was stopped first. */
  private boolean deliver(Message message, String place) throws InterruptedException {
    Receiver receiver = job.receiver();
    Instant since = Instant.now().truncatedTo(ChronoUnit.SECONDS);
    Instant complainAt = since;
    Duration pause = Duration.ZERO;
    for (int attempt = 1; waitOut(pause); attempt++) {
      String fault = receiver.post(message);
      if (fault == null) {
        if (attempt > 1) {
          job.notes().accept(receiver + " took " + place + " at attempt " + attempt);
        }
        return true;
      }
      pause = ObjectUtils.max(Pauses.after(attempt), receiver.rest());
      String words =
          String.format(
              Locale.ROOT, "%s %s; trying again in %.1fs", receiver, fault, pause.toMillis() / 1e3);
      if (attempt == 1) {
        job.notes().accept(place + ": " + words);
      } else if (attempt >= FAILURES_UNTIL_STUCK && !Instant.now().isBefore(complainAt)) {
        complainAt = Instant.now().plus(BETWEEN_COMPLAINTS);
        job.notes()
            .accept(
                String.format(
                    "stuck at %s since %s, after %s attempts: %s", place, since, attempt, words));
      }
    }
    return false;
  }

  /** Also waits for as long as the receiver has asked of any lane. Returns false once stopped. */
  private boolean waitOut(Duration pause) throws InterruptedException {
    Duration left = pause;
    do {
      if (stopped.await(left.toNanos(), TimeUnit.NANOSECONDS)) {
        return false;
      }
      left = job.receiver().rest();
    } while (!left.isZero());
    return true;
  }

  private static String placeOf(ConsumerRecord<?, ?> record) {
    return "offset " + record.offset() + " of " + record.topic() + "-" + record.partition();
  }
}
