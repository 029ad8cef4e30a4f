package allocator.roads;

import allocator.files.text.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.codec.digest.DigestUtils;

/** An OpenStreetMap file, in one of its formats. */
sealed interface MapFile permits PbfFile, XmlFile {
  /** Tells the format by the first bytes, whatever the name. */
  static MapFile of(Path path) {
    if (Files.isDirectory(path)) {
      throw new BadInputException(
          path.toString(), "this is a folder; give an .osm.pbf or .osm file");
    }
    try (InputStream in = Files.newInputStream(path)) {
      byte[] start = in.readNBytes(64);
      return PbfFile.startsWith(start) ? new PbfFile(path) : XmlFile.of(path, start);
    } catch (IOException e) {
      throw BadInputException.of(path.toString(), e);
    }
  }

  /** An editor gives new objects negative ids, which GraphHopper refuses. No real id is so high. */
  static long positive(long id) {
    return id < 0 ? (1L << 50) - id : id;
  }

  Path path();

  /**
   * Checks the file, and returns it as GraphHopper needs it: nodes, then ways, then relations, with
   * no negative id. That is the file itself, or a copy in this folder.
   *
   * @throws IOException if the copy cannot be written
   */
  Path tidied(Path folder) throws IOException;

  /** Returns about how large it is as PBF, which the heap that it needs follows. */
  long packedMegabytes();

  default long megabytes() {
    return (path().toFile().length() >> 20) + 1;
  }

  /** Returns its SHA-256. */
  default String checksum() {
    try (InputStream in = Files.newInputStream(path())) {
      return DigestUtils.sha256Hex(in);
    } catch (IOException e) {
      throw BadInputException.of(path().toString(), e);
    }
  }

  default BadInputException refusal(String problem) {
    return new BadInputException(path().toString(), problem);
  }
}
