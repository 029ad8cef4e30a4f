package allocator.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import allocator.avro.AssignmentEvent;
import allocator.avro.OutcomeEvent;
import allocator.files.Sorter;
import allocator.streams.clients.TopicReader;
import allocator.wire.Cluster;
import allocator.wire.Topic;
import java.util.function.Consumer;

/**
 * The rows of all that the outcomes topic holds now, in time order. Any outcome may restate an
 * earlier one, so the whole topic is read before the first row is known. The length is then known
 * too, and by it a reader can tell a file that was cut off.
 */
public final class Export implements AutoCloseable {
  /** For each of its two sorts. */
  private static final long ROOM_BYTES = Math.min(8 << 20, Runtime.getRuntime().maxMemory() / 64);

  private final ExportFormat format;
  private final Sorter byTime = new Sorter(ROOM_BYTES);
  private long rows;
  private long rowBytes;
  private long unreadable;
  private boolean wroteRow;

  private Export(ExportFormat format) {
    this.format = format;
  }

  public static Export read(Cluster cluster, Selection selection, ExportFormat format) {
    Export export = new Export(format);
    boolean whole = false;
    try (Histories histories = new Histories(selection, ROOM_BYTES)) {
      export.read(cluster, Topic.OUTCOMES, each -> histories.add((OutcomeEvent) each));
      if (histories.needsDecisions()) {
        export.read(cluster, Topic.ASSIGNMENTS, each -> histories.add((AssignmentEvent) each));
      }
      histories.forEachRow(export::add);
      whole = true;
      return export;
    } finally {
      if (!whole) {
        export.close();
      }
    }
  }

  /** Returns the size of the whole text in UTF-8. */
  public long bytes() {
    return (format.head + format.foot).getBytes(UTF_8).length
        + rowBytes
        + Math.max(0, rows - 1) * format.between.length();
  }

  /** Returns how many records were passed over because they do not decode. */
  public long unreadableRecords() {
    return unreadable;
  }

  /** Gives the text, in pieces of UTF-8 that each hold whole characters. */
  public void writeTo(Consumer<byte[]> out) {
    byte[] between = format.between.getBytes(UTF_8);
    out.accept(format.head.getBytes(UTF_8));
    wroteRow = false;
    byTime.forEach(
        row -> {
          if (wroteRow) {
            out.accept(between);
          }
          out.accept(row.bytes());
          wroteRow = true;
        });
    out.accept(format.foot.getBytes(UTF_8));
  }

  @Override
  public void close() {
    byTime.close();
  }

  private void read(Cluster cluster, Topic topic, Consumer<Object> envelopes) {
    try (TopicReader reader = new TopicReader(cluster, topic, true)) {
      reader.readWhatWasThere(entry -> envelopes.accept(entry.envelope()));
      unreadable += reader.skipped();
    }
  }

  private void add(Row row) {
    byte[] text = format.text(row).getBytes(UTF_8);
    byTime.add(new Sorter.Item("", row.time().toEpochMilli(), 0, text));
    rows++;
    rowBytes += text.length;
  }
}
