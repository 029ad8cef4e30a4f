package allocator.streams;

import allocator.wire.ServiceException;

/** The answer is not known just now, as during a rebalance. Asking again soon will do. */
public final class UnavailableException extends ServiceException {
  private static final long serialVersionUID = 1;

  public UnavailableException(String message) {
    super(message);
  }
}
