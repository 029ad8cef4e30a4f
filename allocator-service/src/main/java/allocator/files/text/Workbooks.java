package allocator.files.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import allocator.output.Printable;
import allocator.wire.ServiceException;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.List;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.lang3.StringUtils;

/** Checks that a workbook can be read in bounded time and memory, before its reader sees it. */
public final class Workbooks {
  private static final long MOST_UNPACKED = 1L << 30;

  /** The reader streams a sheet, but holds the other parts, such as the shared text. */
  private static final long MOST_HELD = 128L << 20;

  private static final int MOST_IN_A_ROW = 4 << 20;

  private static final int ROW = 'r' << 16 | 'o' << 8 | 'w';

  /**
   * What a workbook asks of its reader.
   *
   * @param hasStyles whether it declares formats, which one that a script wrote may not
   * @param needsMending whether it may have cells that {@link MendedWorkbook} changes
   */
  record Traits(boolean hasStyles, boolean needsMending) {}

  private Workbooks() {}

  static boolean isSheet(ZipArchiveEntry part) {
    return part.getName().matches("/?xl/worksheets/[^/]*\\.xml");
  }

  static Traits check(String name, File file) {
    try (ZipFile zip = ZipFile.builder().setFile(file).get()) {
      List<ZipArchiveEntry> parts = Collections.list(zip.getEntries());
      if (parts.stream().noneMatch(part -> part.getName().matches("/?xl/workbook\\d*\\.xml"))) {
        throw new BadInputException(
            name,
            "this is a zip archive, but no .xlsx workbook; unpack it, or save the sheet as .xlsx or"
                + " CSV");
      }
      if (parts.stream().mapToDouble(ZipArchiveEntry::getSize).sum() > (double) MOST_UNPACKED) {
        throw tooLarge(name, "it unpacks to more than 1 GiB");
      }
      for (ZipArchiveEntry part : parts) {
        boolean sheet = part.getName().matches("/?xl/worksheets/[^/]*");
        if (!sheet
            && part.getName().matches("/?(xl/)?(_rels/)?[^/]*")
            && part.getSize() > MOST_HELD) {
          String quoted = BadInputException.quote(part.getName());
          throw tooLarge(name, "its part " + quoted + " unpacks to more than 128 MiB");
        }
      }
      boolean needsMending = false;
      for (ZipArchiveEntry part : parts) {
        try (InputStream in = zip.getInputStream(part)) {
          needsMending |= scan(name, in, part.getSize(), isSheet(part));
        }
      }
      return new Traits(hasStyles(zip, parts), needsMending);
    } catch (IOException e) {
      throw damaged(name, e);
    }
  }

  /** Says that the library could not read it. */
  public static BadInputException damaged(String place, Exception cause) {
    return new BadInputException(
        place,
        "the workbook is damaged or cut off; save it again, or save the sheet as CSV ("
            + Printable.of(StringUtils.abbreviate(ServiceException.rootMessage(cause), 120))
            + ")");
  }

  private static boolean hasStyles(ZipFile zip, List<ZipArchiveEntry> parts) throws IOException {
    ZipArchiveEntry types = zip.getEntry("[Content_Types].xml");
    if (types == null) {
      throw new IOException("it has no [Content_Types].xml");
    }
    try (InputStream in = zip.getInputStream(types)) {
      if (new String(in.readNBytes(MOST_IN_A_ROW), UTF_8).contains("spreadsheetml.styles+xml")) {
        return true;
      }
    }
    // Without its formats, its dates and clocks would pass for plain numbers.
    if (parts.stream().anyMatch(part -> part.getName().endsWith("xl/styles.xml"))) {
      throw new IOException("[Content_Types].xml does not list its styles");
    }
    return false;
  }

  /** Whether these eight bytes end with the type of an ISO date, or with an empty value. */
  private static boolean isToMend(long bytes) {
    return switch ((int) (bytes & 0xffff)) {
      case 'd' << 8 | '"', 'd' << 8 | '\'' ->
          endsWith(bytes, "t=\"d\"") || endsWith(bytes, "t='d'");
      case '/' << 8 | '>' -> endsWith(bytes, "v/>") || endsWith(bytes, "v />");
      case '>' << 8 | '<' -> endsWith(bytes, "<v><") || endsWith(bytes, "<x:v><");
      default -> false;
    };
  }

  private static boolean endsWith(long bytes, String text) {
    for (int i = 0; i < text.length(); i++) {
      if (((bytes >>> (8 * i)) & 0xff) != text.charAt(text.length() - 1 - i)) {
        return false;
      }
    }
    return true;
  }

  /**
   * A stated size may be false, so it is checked against what comes. Returns whether the part may
   * need mending.
   */
  private static boolean scan(String name, InputStream in, long stated, boolean sheet)
      throws IOException {
    byte[] buffer = new byte[1 << 16];
    long total = 0;
    long rowStart = 0;
    int last = 0;
    long recent = 0;
    boolean needsMending = false;
    for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
      for (int i = 0; sheet && i < count; i++) {
        last = last << 8 | (buffer[i] & 0xff);
        recent = (recent << 8) | (buffer[i] & 0xff);
        needsMending |= isToMend(recent);
        rowStart =
            (last & 0xffffff) == ROW && (last >> 24 == '<' || last >> 24 == ':')
                ? total + i
                : rowStart;
      }
      total += count;
      if (total > stated) {
        throw tooLarge(name, "it unpacks to more than it says");
      }
      if (sheet && total - rowStart > MOST_IN_A_ROW) {
        throw tooLarge(name, "one of its rows unpacks to more than 4 MiB");
      }
    }
    return needsMending;
  }

  private static BadInputException tooLarge(String name, String why) {
    return new BadInputException(
        name, why + ", which is the limit of a workbook; save the sheet as CSV");
  }
}
