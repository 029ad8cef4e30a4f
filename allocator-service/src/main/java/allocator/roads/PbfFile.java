package allocator.roads;

import static java.nio.charset.StandardCharsets.UTF_8;

import allocator.files.text.BadInputException;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.util.HexFormat;
import java.util.zip.InflaterInputStream;
import org.apache.commons.codec.digest.DigestUtils;
import org.openstreetmap.osmosis.osmbinary.Fileformat;

/** An OpenStreetMap PBF file, as bytes. GraphHopper would take a cut one for a smaller map. */
record PbfFile(Path path) {
  /** The format's own limits. */
  private static final int MOST_HEADER_BYTES = 64 << 10;

  private static final int MOST_BLOCK_BYTES = 32 << 20;

  static {
    // Protobuf warns that GraphHopper's parser is too old for hostile input. A map is its
    // operator's own choice.
    System.setProperty("com.google.protobuf.use_unsafe_pre22_gencode", "true");
  }

  /** Returns its SHA-256. */
  String checksum() {
    if (Files.isDirectory(path)) {
      throw refusal("this is a folder; give an .osm.pbf file");
    }
    try (DigestInputStream in =
        new DigestInputStream(Files.newInputStream(path), DigestUtils.getSha256Digest())) {
      byte[] start = in.readNBytes(15);
      if (start.length < 15 || !new String(start, 6, 9, UTF_8).equals("OSMHeader")) {
        throw refusal(
            "this is not an OpenStreetMap PBF file; download the .osm.pbf form, or convert it with"
                + " 'osmium cat'");
      }
      in.transferTo(OutputStream.nullOutputStream());
      return HexFormat.of().formatHex(in.getMessageDigest().digest());
    } catch (IOException e) {
      throw BadInputException.of(path.toString(), e);
    }
  }

  /** Throws unless every block is whole, and unpacks. */
  void check() {
    long at = 0;
    try (DataInputStream in =
        new DataInputStream(new BufferedInputStream(Files.newInputStream(path)))) {
      for (long size = Files.size(path); at < size; ) {
        byte[] header = read(in, in.readInt(), MOST_HEADER_BYTES);
        byte[] block =
            read(in, Fileformat.BlobHeader.parseFrom(header).getDatasize(), MOST_BLOCK_BYTES);
        Fileformat.Blob blob = Fileformat.Blob.parseFrom(block);
        if (blob.hasZlibData()) {
          try (InputStream data = new InflaterInputStream(blob.getZlibData().newInput())) {
            data.transferTo(OutputStream.nullOutputStream());
          }
        } else if (!blob.hasRaw()) {
          throw refusal("its blocks are not packed with zlib; rewrite it with 'osmium cat'");
        }
        at += 4 + header.length + block.length;
      }
    } catch (IOException e) {
      String how = e instanceof EOFException ? "cut off" : "damaged";
      throw refusal("the file is " + how + " in the block at byte " + at + "; download it again");
    }
  }

  long megabytes() {
    return (path.toFile().length() >> 20) + 1;
  }

  BadInputException refusal(String problem) {
    return new BadInputException(path.toString(), problem);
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
