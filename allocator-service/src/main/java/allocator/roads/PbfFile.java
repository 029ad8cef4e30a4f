package allocator.roads;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.zip.DeflaterInputStream;
import java.util.zip.InflaterInputStream;
import org.openstreetmap.osmosis.osmbinary.Fileformat;
import org.openstreetmap.osmosis.osmbinary.Osmformat.HeaderBlock;
import org.openstreetmap.osmosis.osmbinary.Osmformat.PrimitiveBlock;

/** An OpenStreetMap PBF file, as blocks. GraphHopper would take a cut one for a smaller map. */
record PbfFile(Path path) implements MapFile {
  /** The format's own limits. */
  private static final int MOST_HEADER_BYTES = 64 << 10;

  private static final int MOST_BLOCK_BYTES = 32 << 20;

  private static final String HEADER = "OSMHeader";
  private static final String DATA = "OSMData";

  static {
    // Protobuf warns that GraphHopper's parser is too old for hostile input. A map is its
    // operator's own choice.
    System.setProperty("com.google.protobuf.use_unsafe_pre22_gencode", "true");
  }

  static boolean startsWith(byte[] start) {
    return start.length >= 15 && new String(start, 6, 9, UTF_8).equals(HEADER);
  }

  @Override
  public long packedMegabytes() {
    return megabytes();
  }

  @Override
  public Path tidied(Path folder) throws IOException {
    PbfObjects objects = new PbfObjects();
    forEachBlock(objects::see);
    if (objects.areTidy()) {
      return path;
    }
    Path copy = folder.resolve("tidied.osm.pbf");
    try (DataOutputStream out =
        new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(copy)))) {
      write(
          out,
          HEADER,
          HeaderBlock.newBuilder().addRequiredFeatures("OsmSchema-V0.6").build().toByteArray());
      for (PbfObjects.Kind kind : PbfObjects.Kind.values()) {
        forEachBlock(
            block -> {
              PrimitiveBlock part = PbfObjects.only(kind, block);
              if (part.getPrimitivegroupCount() > 0) {
                write(out, DATA, part.toByteArray());
              }
            });
      }
    } catch (UncheckedIOException e) {
      throw new IOException(e.getMessage(), e);
    }
    return copy;
  }

  static void write(DataOutputStream out, String type, byte[] data) {
    try (InputStream packed = new DeflaterInputStream(new ByteArrayInputStream(data))) {
      byte[] blob =
          Fileformat.Blob.newBuilder()
              .setRawSize(data.length)
              .setZlibData(ByteString.readFrom(packed))
              .build()
              .toByteArray();
      byte[] header =
          Fileformat.BlobHeader.newBuilder()
              .setType(type)
              .setDatasize(blob.length)
              .build()
              .toByteArray();
      out.writeInt(header.length);
      out.write(header);
      out.write(blob);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Throws unless every block is whole, and unpacks. */
  private void forEachBlock(Consumer<PrimitiveBlock> action) {
    long at = 0;
    try (DataInputStream in =
        new DataInputStream(new BufferedInputStream(Files.newInputStream(path)))) {
      for (long size = Files.size(path); at < size; ) {
        byte[] start = read(in, in.readInt(), MOST_HEADER_BYTES);
        Fileformat.BlobHeader header = Fileformat.BlobHeader.parseFrom(start);
        byte[] block = read(in, header.getDatasize(), MOST_BLOCK_BYTES);
        ByteString data = unpacked(Fileformat.Blob.parseFrom(block));
        if (header.getType().equals(DATA)) {
          action.accept(PrimitiveBlock.parseFrom(data));
        }
        at += 4 + start.length + block.length;
      }
    } catch (IOException e) {
      String how = e instanceof EOFException ? "cut off" : "damaged";
      throw refusal("the file is " + how + " in the block at byte " + at + "; download it again");
    }
  }

  private ByteString unpacked(Fileformat.Blob blob) throws IOException {
    if (blob.hasRaw()) {
      return blob.getRaw();
    }
    if (!blob.hasZlibData()) {
      throw refusal("its blocks are not packed with zlib; rewrite it with 'osmium cat'");
    }
    try (InputStream data = new InflaterInputStream(blob.getZlibData().newInput())) {
      return ByteString.readFrom(data);
    }
  }

  private static byte[] read(DataInputStream in, int length, int most) throws IOException {
    if (length < 0 || length > most) {
      throw new IOException("a length is out of range");
    }
    byte[] bytes = new byte[length];
    in.readFully(bytes);
    return bytes;
  }
}
