package allocator.files;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import allocator.wire.ServiceException;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.compress.utils.BoundedSeekableByteChannelInputStream;
import org.apache.commons.io.IOUtils;

/**
 * Sorts bytes by group and then by time in bounded memory, with ties in the order in which they
 * came. What does not fit goes to temporary files as sorted runs, which each reading merges. The
 * system removes those once they are closed, even by a kill.
 */
public final class Sorter implements AutoCloseable {
  private static final int BYTES_BESIDE_EACH = 96;

  /** A reading holds an item of each run, so this many runs of a size are merged into one. */
  private static final int MOST_RUNS_OF_A_SIZE = 16;

  private static final Comparator<Item> ORDER =
      Comparator.comparing(Item::group).thenComparingLong(Item::time);

  /**
   * One thing to sort.
   *
   * @param group what it is sorted by first
   * @param time what it is sorted by within its group
   * @param tag a number of the caller's, which is only carried
   * @param bytes its content
   */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  public record Item(String group, long time, long tag, byte[] bytes) {}

  private record Run(FileChannel file, long count, int merges) {}

  private record Head(Item item, int source) {}

  private final long mostBytes;
  private final List<Item> held = new ArrayList<>();
  private final List<Run> runs = new ArrayList<>();
  private long heldBytes;
  private boolean isSorted;

  public Sorter(long mostBytes) {
    this.mostBytes = mostBytes;
  }

  public void add(Item item) {
    held.add(item);
    isSorted = false;
    heldBytes += item.bytes.length + 2L * item.group.length() + BYTES_BESIDE_EACH;
    if (heldBytes > mostBytes) {
      spill();
    }
  }

  /** Several threads may read at once, when nothing more is added. */
  public void forEach(Consumer<Item> handler) {
    merge(runs, heldInOrder(), handler);
  }

  private synchronized List<Item> heldInOrder() {
    if (!isSorted) {
      held.sort(ORDER);
      isSorted = true;
    }
    return held;
  }

  @Override
  public void close() {
    runs.forEach(run -> IOUtils.closeQuietly(run.file));
    runs.clear();
    held.clear();
  }

  private void spill() {
    runs.add(write(List.of(), heldInOrder(), 0));
    held.clear();
    heldBytes = 0;
    while (runs.size() >= MOST_RUNS_OF_A_SIZE) {
      // Only neighbours are merged, which keeps ties in order.
      List<Run> last = runs.subList(runs.size() - MOST_RUNS_OF_A_SIZE, runs.size());
      int merges = last.get(0).merges;
      if (merges != last.get(last.size() - 1).merges) {
        return;
      }
      Run merged = write(last, List.of(), merges + 1);
      last.forEach(run -> IOUtils.closeQuietly(run.file));
      last.clear();
      runs.add(merged);
    }
  }

  private static void merge(List<Run> runs, List<Item> rest, Consumer<Item> handler) {
    List<Iterator<Item>> sources = new ArrayList<>();
    runs.forEach(run -> sources.add(itemsOf(run)));
    sources.add(rest.iterator());
    PriorityQueue<Head> heads =
        new PriorityQueue<>(Comparator.comparing(Head::item, ORDER).thenComparingInt(Head::source));
    IntConsumer refill =
        source -> {
          if (sources.get(source).hasNext()) {
            heads.add(new Head(sources.get(source).next(), source));
          }
        };
    IntStream.range(0, sources.size()).forEach(refill);
    for (Head head = heads.poll(); head != null; head = heads.poll()) {
      handler.accept(head.item);
      refill.accept(head.source);
    }
  }

  private static Run write(List<Run> runs, List<Item> rest, int merges) {
    FileChannel file = null;
    try {
      file =
          FileChannel.open(
              Files.createTempFile("allocator-", ".sorted"), READ, WRITE, DELETE_ON_CLOSE);
      var out =
          new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(file), 1 << 16));
      merge(runs, rest, item -> write(item, out));
      out.flush();
      Run run = new Run(file, runs.stream().mapToLong(Run::count).sum() + rest.size(), merges);
      file = null;
      return run;
    } catch (IOException e) {
      throw failed(e);
    } finally {
      IOUtils.closeQuietly(file);
    }
  }

  private static void write(Item item, DataOutputStream out) {
    try {
      out.writeUTF(item.group);
      out.writeLong(item.time);
      out.writeLong(item.tag);
      out.writeInt(item.bytes.length);
      out.write(item.bytes);
    } catch (IOException e) {
      throw failed(e);
    }
  }

  private static Iterator<Item> itemsOf(Run run) {
    try {
      var whole = new BoundedSeekableByteChannelInputStream(0, run.file.size(), run.file);
      var in = new DataInputStream(new BufferedInputStream(whole, 1 << 15));
      return Stream.generate(() -> read(in)).limit(run.count).iterator();
    } catch (IOException e) {
      throw failed(e);
    }
  }

  private static Item read(DataInputStream in) {
    try {
      return new Item(
          in.readUTF(), in.readLong(), in.readLong(), IOUtils.toByteArray(in, in.readInt()));
    } catch (IOException e) {
      throw failed(e);
    }
  }

  private static ServiceException failed(IOException cause) {
    return new ServiceException(
        "cannot sort in the temporary folder "
            + System.getProperty("java.io.tmpdir")
            + ": "
            + ServiceException.rootMessage(cause)
            + "; make room, or name another with JAVA_OPTS=-Djava.io.tmpdir=FOLDER");
  }
}
