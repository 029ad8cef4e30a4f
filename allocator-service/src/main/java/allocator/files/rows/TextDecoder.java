package allocator.files.rows;

import static java.nio.charset.StandardCharsets.UTF_8;

import allocator.files.columns.ReadOptions;
import allocator.files.text.InputFile;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Bytes to text. A byte-order mark decides; then zero bytes, which give UTF-16 away; then UTF-8,
 * with Windows-1252 for whatever is not valid in it.
 */
public final class TextDecoder extends Reader {
  private static final Charset WINDOWS = Charset.forName("windows-1252");

  private final InputStream in;
  private final CharsetDecoder decoder;
  private final @Nullable Runnable onWindows;
  private final ByteBuffer bytes = ByteBuffer.allocate(1 << 14).flip();
  private final CharBuffer chars = CharBuffer.allocate(1 << 14).flip();
  private boolean ended;
  private boolean warned;
  private @Nullable IOException pending;

  private TextDecoder(InputStream in, Charset charset, @Nullable Runnable onWindows) {
    this.in = in;
    this.decoder = charset.newDecoder();
    this.onWindows = onWindows;
  }

  public static Reader open(String name, BufferedInputStream in, ReadOptions options)
      throws IOException {
    for (Charset marked :
        List.of(
            UTF_8,
            Charset.forName("UTF-32LE"),
            Charset.forName("UTF-32BE"),
            StandardCharsets.UTF_16LE,
            StandardCharsets.UTF_16BE)) {
      byte[] mark = "\ufeff".getBytes(marked);
      if (InputFile.startsWith(
          in, IntStream.range(0, mark.length).map(i -> mark[i] & 0xff).toArray())) {
        in.skipNBytes(mark.length);
        return new TextDecoder(in, marked, null);
      }
    }
    if (options.encoding() != null) {
      return new TextDecoder(in, options.encoding(), null);
    }
    in.mark(2);
    byte[] start = in.readNBytes(2);
    in.reset();
    if (start.length == 2 && (start[0] == 0) != (start[1] == 0)) {
      return new TextDecoder(
          in, start[0] == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE, null);
    }
    return new TextDecoder(
        in,
        UTF_8,
        options.strict()
            ? null
            : () ->
                options.warn(
                    name
                        + ": not UTF-8, so read as Windows-1252; if it is something else, give"
                        + " --encoding"));
  }

  @Override
  public int read(char[] target, int offset, int length) throws IOException {
    while (!chars.hasRemaining()) {
      // A failure waits until the text before it is read, so that its line can be named.
      if (pending != null) {
        throw pending;
      }
      if (ended && !bytes.hasRemaining()) {
        return -1;
      }
      decodeMore();
    }
    int count = Math.min(length, chars.remaining());
    chars.get(target, offset, count);
    return count;
  }

  private void decodeMore() throws IOException {
    bytes.compact();
    int count = ended ? -1 : in.read(bytes.array(), bytes.position(), bytes.remaining());
    ended = count < 0;
    bytes.position(bytes.position() + Math.max(0, count)).flip();
    chars.clear();
    while (decoder.decode(bytes, chars, ended).isError() && chars.hasRemaining()) {
      if (onWindows == null) {
        pending =
            new IOException("the text is not valid " + decoder.charset() + "; save it as UTF-8");
        break;
      }
      if (!warned) {
        warned = true;
        onWindows.run();
      }
      chars.put(new String(new byte[] {bytes.get()}, WINDOWS));
    }
    chars.flip();
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
