package allocator.files;

import static java.util.Comparator.comparingLong;

import allocator.avro.AvroClasses;
import allocator.avro.RoutedInput;
import allocator.dispatch.event.ZoneInput;
import allocator.wire.ServiceException;
import allocator.wire.avro.FrozenUnions;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.IntConsumer;
import java.util.function.ObjLongConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.IOUtils;

/**
 * Sorts events by time in bounded memory, with ties in the order in which they came. What does not
 * fit goes to temporary files as sorted runs, which each reading merges.
 */
public final class EventSorter implements AutoCloseable {
  private static final int BYTES_BESIDE_EACH = 64;

  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Held(long time, long position, byte[] bytes) {}

  private record Run(Path file, int count) {}

  private record Head(Held event, int run) {}

  private final long mostBytes;
  private final List<Held> held = new ArrayList<>();
  private final List<Run> runs = new ArrayList<>();
  private final SpecificDatumWriter<RoutedInput> writer;
  private final SpecificDatumReader<RoutedInput> reader;
  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
  private final BinaryEncoder encoder = EncoderFactory.get().binaryEncoder(bytes, null);
  private long heldBytes;

  public EventSorter() {
    this(Math.min(32 << 20, Runtime.getRuntime().maxMemory() / 8));
  }

  EventSorter(long mostBytes) {
    this.mostBytes = mostBytes;
    AvroClasses.trust();
    writer = new SpecificDatumWriter<>(RoutedInput.class);
    reader = new SpecificDatumReader<>(RoutedInput.class);
  }

  /** Takes an event, and where it stands in its file. */
  public void add(ZoneInput event, long position) {
    try {
      bytes.reset();
      RoutedInput routed = FrozenUnions.toRouted(event);
      routed.setTopic("");
      routed.setValue(ByteBuffer.allocate(0));
      writer.write(routed, encoder);
      encoder.flush();
      held.add(new Held(event.input().time(), position, bytes.toByteArray()));
      heldBytes += bytes.size() + BYTES_BESIDE_EACH;
      if (heldBytes > mostBytes) {
        spill();
      }
    } catch (IOException e) {
      throw failed(e);
    }
  }

  /** Gives each event with its position. */
  public void forEach(ObjLongConsumer<ZoneInput> handler) {
    held.sort(comparingLong(Held::time));
    List<DataInputStream> files = new ArrayList<>();
    try {
      List<Iterator<Held>> sources = new ArrayList<>();
      for (Run run : runs) {
        DataInputStream in =
            new DataInputStream(new BufferedInputStream(Files.newInputStream(run.file), 1 << 15));
        files.add(in);
        sources.add(Stream.generate(() -> read(in)).limit(run.count).iterator());
      }
      sources.add(held.iterator());
      merge(sources, handler);
    } catch (IOException e) {
      throw failed(e);
    } finally {
      files.forEach(IOUtils::closeQuietly);
    }
  }

  @Override
  public void close() {
    runs.forEach(run -> FileUtils.deleteQuietly(run.file.toFile()));
  }

  private void merge(List<Iterator<Held>> sources, ObjLongConsumer<ZoneInput> handler)
      throws IOException {
    PriorityQueue<Head> heads =
        new PriorityQueue<>(
            Comparator.<Head>comparingLong(head -> head.event.time).thenComparingInt(Head::run));
    IntConsumer refill =
        run -> {
          if (sources.get(run).hasNext()) {
            heads.add(new Head(sources.get(run).next(), run));
          }
        };
    IntStream.range(0, sources.size()).forEach(refill);
    BinaryDecoder decoder = null;
    for (Head head = heads.poll(); head != null; head = heads.poll()) {
      decoder = DecoderFactory.get().binaryDecoder(head.event.bytes, decoder);
      RoutedInput routed = reader.read(null, decoder);
      handler.accept(
          new ZoneInput(routed.getZone(), FrozenUnions.fromRouted(routed)), head.event.position);
      refill.accept(head.run);
    }
  }

  private void spill() throws IOException {
    held.sort(comparingLong(Held::time));
    Path file = Files.createTempFile("allocator-", ".sorted");
    file.toFile().deleteOnExit();
    runs.add(new Run(file, held.size()));
    try (DataOutputStream out =
        new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file), 1 << 16))) {
      for (Held event : held) {
        out.writeLong(event.time);
        out.writeLong(event.position);
        out.writeInt(event.bytes.length);
        out.write(event.bytes);
      }
    }
    held.clear();
    heldBytes = 0;
  }

  private static Held read(DataInputStream in) {
    try {
      return new Held(in.readLong(), in.readLong(), in.readNBytes(in.readInt()));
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
