package allocator.files.text;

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

  private Workbooks() {}

  static void check(String name, File file) {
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
      for (ZipArchiveEntry part : parts) {
        try (InputStream in = zip.getInputStream(part)) {
          scan(name, in, part.getSize(), part.getName().matches("/?xl/worksheets/[^/]*\\.xml"));
        }
      }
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

  /** A stated size may be false, so it is checked against what comes. */
  private static void scan(String name, InputStream in, long stated, boolean sheet)
      throws IOException {
    byte[] buffer = new byte[1 << 16];
    long total = 0;
    long rowStart = 0;
    int last = 0;
    for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
      for (int i = 0; sheet && i < count; i++) {
        last = last << 8 | (buffer[i] & 0xff);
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
  }

  private static BadInputException tooLarge(String name, String why) {
    return new BadInputException(
        name, why + ", which is the limit of a workbook; save the sheet as CSV");
  }
}
