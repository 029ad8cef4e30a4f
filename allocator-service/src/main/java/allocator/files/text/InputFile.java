package allocator.files.text;

import java.io.BufferedInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import javax.xml.stream.XMLStreamException;
import org.apache.commons.io.FileUtils;
import org.jspecify.annotations.Nullable;

/**
 * A file that can be read more than once. Standard input and pipes are copied to a temporary one.
 */
public final class InputFile implements AutoCloseable {
  private static final Pattern IN_WORKBOOK = Pattern.compile("(?i)(.+\\.xls[xm])#(.+)");

  private final String name;
  private final Path path;
  private final boolean temporary;
  private @Nullable String sheet;
  private Workbooks.@Nullable Traits traits;
  private @Nullable Path mended;

  private InputFile(String name, Path path, boolean temporary) {
    this.name = name;
    this.path = path;
    this.temporary = temporary;
  }

  /** Takes a path, {@code -} for {@code stdin}, or {@code FILE.xlsx#SHEET}. */
  public static InputFile of(String name, InputStream stdin) {
    try {
      if (name.equals("-")) {
        return copyOf("standard input", stdin);
      }
      Path path = Path.of(name);
      Matcher inBook = IN_WORKBOOK.matcher(name);
      if (inBook.matches() && !Files.exists(path)) {
        InputFile book = of(inBook.group(1), stdin);
        InputFile part = new InputFile(name, book.path, book.temporary);
        part.sheet = inBook.group(2);
        return part;
      }
      if (Files.isDirectory(path)) {
        throw new BadInputException(name, "this is a folder; name a file in it");
      }
      try (InputStream in = Files.newInputStream(path)) {
        return Files.isRegularFile(path) ? new InputFile(name, path, false) : copyOf(name, in);
      }
    } catch (IOException e) {
      throw BadInputException.of(name, e);
    } catch (InvalidPathException e) {
      throw new BadInputException(name, "not a usable path: " + e.getReason());
    }
  }

  /** For a process that runs on, and so must leave nothing to be deleted at its exit. */
  public static InputFile holding(String name, byte[] content) {
    Path copy = null;
    try {
      copy = Files.createTempFile("allocator-", ".input");
      return new InputFile(name, Files.write(copy, content), true);
    } catch (IOException e) {
      FileUtils.deleteQuietly(copy == null ? null : copy.toFile());
      throw new UncheckedIOException(e);
    }
  }

  private static InputFile copyOf(String name, InputStream in) throws IOException {
    Path copy = Files.createTempFile("allocator-", ".input");
    copy.toFile().deleteOnExit();
    try (OutputStream out = Files.newOutputStream(copy)) {
      in.transferTo(out);
    }
    return new InputFile(name, copy, true);
  }

  public String name() {
    return name;
  }

  /** Returns the sheet that its name asks for, if any. */
  public @Nullable String sheet() {
    return sheet;
  }

  /** Whether it is so large that reading it takes seconds. */
  public boolean isLarge() {
    return path.toFile().length() > 4 << 20;
  }

  /** Whether it is a zip archive, as a workbook is. */
  public boolean isZip() throws IOException {
    try (BufferedInputStream in = new BufferedInputStream(Files.newInputStream(path))) {
      return startsWith(in, 'P', 'K', 3, 4);
    }
  }

  /** Returns it as a workbook that is within the limits. */
  public File workbook() {
    if (traits().needsMending() && mended == null) {
      try {
        mended = Files.createTempFile("allocator-", ".xlsx");
        MendedWorkbook.write(path.toFile(), mended);
      } catch (IOException | XMLStreamException e) {
        deleteMended();
        throw Workbooks.damaged(name, e);
      }
    }
    return (mended == null ? path : mended).toFile();
  }

  /** Whether it is a workbook whose cells may have formats. */
  public boolean hasStyles() {
    return traits().hasStyles();
  }

  private Workbooks.Traits traits() {
    if (traits == null) {
      traits = Workbooks.check(name, path.toFile());
    }
    return traits;
  }

  private void deleteMended() {
    if (mended != null) {
      FileUtils.deleteQuietly(mended.toFile());
      mended = null;
    }
  }

  /** Opens it, unzipped if it is gzip. */
  public BufferedInputStream open() throws IOException {
    BufferedInputStream in = new BufferedInputStream(Files.newInputStream(path), 1 << 16);
    if (startsWith(in, 'P', 'K', 3, 4) || startsWith(in, 0xd0, 0xcf, 0x11, 0xe0)) {
      in.close();
      throw new BadInputException(
          name,
          "this is a zip archive, or an old or locked spreadsheet workbook; save the sheet as .xlsx"
              + " or CSV");
    }
    return startsWith(in, 0x1f, 0x8b)
        ? new BufferedInputStream(new GZIPInputStream(in, 1 << 16), 1 << 16)
        : in;
  }

  public static boolean startsWith(BufferedInputStream in, int... magic) throws IOException {
    in.mark(magic.length);
    boolean same = true;
    for (int i = 0; i < magic.length && same; i++) {
      same = in.read() == magic[i];
    }
    in.reset();
    return same;
  }

  @Override
  public void close() {
    deleteMended();
    if (temporary) {
      FileUtils.deleteQuietly(path.toFile());
    }
  }
}
