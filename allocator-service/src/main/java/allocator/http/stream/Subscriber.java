package allocator.http.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One open stream. It takes from a batch only what continues its own position, so batches may come
 * from any reader in any order, and it sees no gap and no repeat. It never blocks on its socket.
 */
final class Subscriber implements WriteListener {
  /** With this many decisions unsent it takes no more, and reads them from Kafka later. */
  private static final int MOST_QUEUED = 4_000;

  private static final int CHUNK_BYTES = 16 * 1024;

  /** Completes when the stream is over. */
  final CompletableFuture<Void> ended = new CompletableFuture<>();

  private final ServletOutputStream out;
  private final Executor closer;
  private final BooleanSupplier accessEnded;
  private final Predicate<Batch.Item> wanted;
  private final Deque<Batch.Item> queue = new ArrayDeque<>();
  private final long[] taken;
  private final long[] sent;
  private long writtenBy;
  private boolean started;
  private boolean heartbeatDue = true;
  private boolean flushDue;

  Subscriber(
      ServletOutputStream out,
      long[] position,
      long writtenBy,
      Predicate<Batch.Item> wanted,
      BooleanSupplier accessEnded,
      Executor closer) {
    this.accessEnded = accessEnded;
    this.writtenBy = writtenBy;
    this.closer = closer;
    this.out = out;
    this.wanted = wanted;
    taken = position.clone();
    sent = position.clone();
  }

  synchronized void offer(Batch batch) {
    if (queue.size() >= MOST_QUEUED) {
      return;
    }
    writtenBy = Math.max(writtenBy, batch.writtenBy);
    for (Batch.Item item : batch.items) {
      if (batch.from[item.partition] <= taken[item.partition]
          && item.offset >= taken[item.partition]
          && wanted.test(item)) {
        queue.add(item);
      }
    }
    for (int i = 0; i < taken.length; i++) {
      if (batch.from[i] <= taken[i]) {
        taken[i] = Math.max(taken[i], batch.to[i]);
      }
    }
    write();
  }

  /** Returns its position if that lies behind this one and it has room for more, or else null. */
  synchronized long @Nullable [] wantsFrom(long[] live) {
    return queue.isEmpty() && IntStream.range(0, live.length).anyMatch(i -> taken[i] < live[i])
        ? taken.clone()
        : null;
  }

  /** Keeps proxies from closing a quiet stream, and moves its id past what it did not want. */
  synchronized void heartbeat() {
    heartbeatDue = true;
    write();
  }

  @Override
  public synchronized void onWritePossible() {
    started = true;
    write();
  }

  @Override
  public void onError(Throwable failure) {
    end();
  }

  void end() {
    // Completing closes the response, which is not for the threads that feed all the streams.
    var unused = ended.completeAsync(() -> null, closer);
  }

  private void write() {
    if (started && accessEnded.getAsBoolean()) {
      started = false;
      end();
    }
    try {
      while (started
          && (!queue.isEmpty() || heartbeatDue || flushDue)
          && !ended.isDone()
          && out.isReady()) {
        if (queue.isEmpty() && !heartbeatDue) {
          flushDue = false;
          out.flush();
        } else {
          flushDue = true;
          out.write(nextChunk());
        }
      }
    } catch (IOException | IllegalStateException e) {
      started = false;
      end();
    }
  }

  private byte[] nextChunk() {
    ByteArrayOutputStream chunk = new ByteArrayOutputStream(512);
    if (queue.isEmpty()) {
      System.arraycopy(taken, 0, sent, 0, sent.length);
      // Some clients take an id only from a message with data. With no colon, a reader of "data:"
      // lines sees none.
      chunk.writeBytes(
          ("event: heartbeat\nid: " + new Cursor(sent, writtenBy) + "\ndata\n\n").getBytes(UTF_8));
    }
    heartbeatDue = false;
    while (!queue.isEmpty() && chunk.size() < CHUNK_BYTES) {
      Batch.Item item = queue.remove();
      sent[item.partition] = item.offset + 1;
      // JSON escapes line breaks, so no id can start a field of its own.
      chunk.writeBytes(("id: " + new Cursor(sent, writtenBy) + "\ndata: ").getBytes(UTF_8));
      chunk.writeBytes(item.json);
      chunk.write('\n');
      chunk.write('\n');
    }
    return chunk.toByteArray();
  }
}
