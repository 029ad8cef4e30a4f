package allocator.files.text;

import allocator.output.Printable;
import allocator.round.InvalidValueException;
import allocator.wire.ServiceException;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** Input that cannot be used. The message names the place, the value and the fix. */
public final class BadInputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final @Nullable String field;

  public BadInputException(String place, String problem) {
    this(place, null, problem);
  }

  public BadInputException(String place, @Nullable String field, String problem) {
    super(place + ": " + problem);
    this.field = field;
  }

  public BadInputException(String place, InvalidValueException invalid) {
    this(place, invalid.field(), String.valueOf(invalid.getMessage()));
  }

  private BadInputException(BadInputException first, String advice) {
    super(first.getMessage() + ". " + advice);
    field = first.field;
  }

  /** Returns the same with one more sentence. */
  public BadInputException adding(String advice) {
    return new BadInputException(this, advice);
  }

  /** Returns the field at fault, if it is one field. */
  public @Nullable String field() {
    return field;
  }

  /** Says why a file could not be read or written. */
  public static BadInputException of(String place, IOException failure) {
    return new BadInputException(
        place,
        failure instanceof NoSuchFileException
            ? "no such file or folder; check the path"
            : failure instanceof AccessDeniedException
                ? "permission denied"
                : failure instanceof EOFException
                    ? "the file is cut off here; copy or export it again"
                    : ServiceException.rootMessage(failure));
  }

  /** Quotes a value from the input, cut short and with nothing that a terminal would act on. */
  public static String quote(String value) {
    return "'" + Printable.of(StringUtils.abbreviate(value, 60)) + "'";
  }

  /** Refuses a field's text, which it quotes. Whoever catches that knows the place. */
  public static InvalidValueException invalid(String field, String text, String expected) {
    return new InvalidValueException(field, quote(text), expected);
  }
}
