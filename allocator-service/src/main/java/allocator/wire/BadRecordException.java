package allocator.wire;

/** A record that is itself bad: trying again cannot help. The message says what is wrong. */
public final class BadRecordException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public BadRecordException(String message) {
    super(message);
  }
}
