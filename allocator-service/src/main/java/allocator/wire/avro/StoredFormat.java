package allocator.wire.avro;

import allocator.avro.AssignmentEvent;
import allocator.avro.BookmarkState;
import allocator.avro.HeadState;
import allocator.avro.LessonState;
import allocator.avro.PolicySettings;
import allocator.avro.RoutedInput;
import allocator.avro.TaskState;
import allocator.avro.WorkerState;
import allocator.wire.ServiceException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.specific.SpecificDatumReader;

/**
 * A value that only the service reads. It needs no registry.
 *
 * <pre>
 * value = format byte, the fields of format 1 as Avro binary, tail*
 * tail  = a later format's number, the fields that it added as Avro binary
 * </pre>
 *
 * <p>A tail is left out while its fields have their defaults. The first byte is the earliest format
 * that may read the value: 1, unless an essential field is set. A release stops at the first tail
 * that it does not know, so two releases can share a zone during an upgrade. See {@link Formats}.
 */
public final class StoredFormat<T extends IndexedRecord> {
  public static final StoredFormat<TaskState> TASK = of(TaskState.getClassSchema());
  public static final StoredFormat<WorkerState> WORKER = of(WorkerState.getClassSchema());
  public static final StoredFormat<LessonState> LESSON = of(LessonState.getClassSchema());
  public static final StoredFormat<HeadState> HEAD = of(HeadState.getClassSchema());
  public static final StoredFormat<PolicySettings> SETTINGS = of(PolicySettings.getClassSchema());
  public static final StoredFormat<RoutedInput> ROUTED = of(RoutedInput.getClassSchema());
  public static final StoredFormat<AssignmentEvent> DECISION = of(AssignmentEvent.getClassSchema());
  public static final StoredFormat<BookmarkState> BOOKMARK = of(BookmarkState.getClassSchema());

  private static final DecoderFactory DECODERS =
      new DecoderFactory().configureDecoderBufferSize(256);

  private final int latest;
  private final Layout writer;
  private final DatumReader<T> reader;
  private final List<AddedFields> tails;

  /** Reads and writes as a release of the {@code latest} format does. */
  StoredFormat(Schema schema, int latest) {
    this.latest = latest;
    writer = new Layout(schema, 1);
    reader = new SpecificDatumReader<>(Formats.asOf(schema, 1), schema, AvroWriter.model());
    tails = AddedFields.upTo(schema, latest);
  }

  private static <T extends IndexedRecord> StoredFormat<T> of(Schema schema) {
    return new StoredFormat<>(schema, Formats.CURRENT);
  }

  public byte[] write(T value) {
    List<AddedFields> used = new ArrayList<>(tails.size());
    int earliestReader = 1;
    for (AddedFields tail : tails) {
      AddedFields.Use use = tail.useIn(value);
      if (use != AddedFields.Use.NONE) {
        used.add(tail);
        earliestReader = use == AddedFields.Use.ESSENTIAL ? tail.format : earliestReader;
      }
    }
    return AvroWriter.write(
        new byte[] {(byte) earliestReader},
        (same, out) -> {
          writer.write(value, out);
          for (AddedFields tail : used) {
            out.writeInt(tail.format);
            tail.write(value, out);
          }
        },
        value);
  }

  public T read(byte[] bytes) {
    return read(bytes, latest);
  }

  /** Reads the value as a release of that format would: later fields get their defaults. */
  public T read(byte[] bytes, int format) {
    if (bytes.length == 0 || bytes[0] < 1 || bytes[0] > latest) {
      throw new ServiceException(
          "a stored value has format "
              + (bytes.length == 0 ? "none" : bytes[0])
              + ", but this release reads formats up to "
              + latest
              + "; run the release that wrote it, or a later one");
    }
    try {
      // Given the length, Avro refuses an array that is too short for today's elements, though it
      // has the earlier, smaller ones. A stream of another class hides the length.
      BinaryDecoder in =
          DECODERS.binaryDecoder(new ByteArrayInputStream(bytes, 1, bytes.length - 1) {}, null);
      T value = reader.read(null, in);
      while (!in.isEnd()) {
        int tail = in.readInt();
        if (tail > Math.min(format, latest)) {
          break;
        }

        tails.get(tail - 2).read(value, in);
      }
      return value;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns what a release of that format knows of the value. */
  public T asOf(T value, int format) {
    return format >= latest ? value : read(write(value), format);
  }

  /**
   * The same as bytes, for comparing. Avro's own equality fails on a timestamp in a list that it
   * has read.
   */
  public byte[] bytesAsOf(T value, int format) {
    return write(asOf(value, format));
  }
}
