package allocator.wire;

import static java.util.Objects.requireNonNullElse;

import org.apache.commons.lang3.exception.ExceptionUtils;

/** A failure that an operator can act on. The message says it all, so no stack trace is shown. */
public class ServiceException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public ServiceException(String message) {
    super(message);
  }

  public ServiceException(String message, Throwable cause) {
    super(message, cause);
  }

  /** Returns the innermost message, which is where libraries put the useful words. */
  public static String rootMessage(Throwable failure) {
    String message = failure.getClass().getSimpleName();
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      message = requireNonNullElse(cause.getMessage(), message);
    }
    return message;
  }

  /** Whether the failure, or any of its causes, is of this kind. */
  public static boolean isDueTo(Throwable failure, Class<? extends Throwable> kind) {
    return ExceptionUtils.indexOfType(failure, kind) >= 0;
  }
}
