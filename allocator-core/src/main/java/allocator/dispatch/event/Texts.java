package allocator.dispatch.event;

import allocator.round.InvalidValueException;
import org.jspecify.annotations.Nullable;

/** The limits on users' own text, which the engine carries and never reads. */
final class Texts {
  private Texts() {}

  static void requireBytes(String field, @Nullable String text, int most) {
    int bytes =
        text == null
            ? 0
            : text.codePoints().map(c -> c < 0x80 ? 1 : c < 0x800 ? 2 : c < 0x10000 ? 3 : 4).sum();
    if (bytes > most) {
      throw new InvalidValueException(
          field,
          bytes + " bytes long",
          "at most " + most + " bytes of UTF-8; send a link to anything larger");
    }
  }

  static void requireCharacters(String field, @Nullable String text, int most) {
    int length = text == null ? 0 : text.codePointCount(0, text.length());
    if (length > most) {
      throw new InvalidValueException(
          field, length + " characters long", "at most " + most + " characters; shorten it");
    }
  }
}
