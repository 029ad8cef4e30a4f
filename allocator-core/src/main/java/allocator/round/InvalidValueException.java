package allocator.round;

/** A value that the model does not allow. The message names the field, the value and the fix. */
public final class InvalidValueException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  private final String field;

  /** Says "{@code field} is {@code value}; expected {@code expected}". */
  public InvalidValueException(String field, Object value, String expected) {
    super(field + " is " + value + "; expected " + expected);
    this.field = field;
  }

  /** Returns the field's name, as files and events spell it. */
  public String field() {
    return field;
  }
}
