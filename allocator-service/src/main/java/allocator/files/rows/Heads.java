package allocator.files.rows;

import java.io.IOException;
import java.io.PushbackReader;
import java.util.stream.Collectors;

/** The start of a text, which tells its form. */
final class Heads {
  static final int CHARS = 16 * 1024;

  private Heads() {}

  /**
   * Reads the start of the text and puts it back. A failure here is met again later, at its line.
   */
  static String peek(PushbackReader text) throws IOException {
    char[] head = new char[CHARS];
    int length = 0;
    try {
      for (int count = 0; count >= 0 && length < head.length; length += Math.max(0, count)) {
        count = text.read(head, length, head.length - length);
      }
    } catch (IOException e) {
      if (length == 0) {
        throw e;
      }
    }
    text.unread(head, 0, length);
    return new String(head, 0, length);
  }

  static boolean isJson(String head) {
    String start =
        head.lines()
            .map(String::strip)
            .dropWhile(line -> line.isEmpty() || line.startsWith("#") || line.startsWith("//"))
            .collect(Collectors.joining("\n"));
    // A title may start with a bracket too, so an array must go on as one of objects would.
    return start.startsWith("{") || start.matches("(?s)\\[\\s*([\\[\\]{].*)?");
  }
}
