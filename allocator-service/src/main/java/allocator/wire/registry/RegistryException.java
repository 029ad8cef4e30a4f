package allocator.wire.registry;

import allocator.wire.ServiceException;

/** The registry gave no usable answer. That says nothing about the record that needed it. */
public final class RegistryException extends ServiceException {
  private static final long serialVersionUID = 1;

  private final boolean passing;

  private final boolean forbidden;

  RegistryException(String message, boolean passing) {
    this(message, passing, false);
  }

  RegistryException(String message, boolean passing, boolean forbidden) {
    super(message);
    this.passing = passing;
    this.forbidden = forbidden;
  }

  /** Whether the registry knows the caller, and keeps what it asked for from it. */
  boolean isForbidden() {
    return forbidden;
  }

  /** Whether it looks like an outage, which may pass, and not like a wrong setting. */
  public boolean isPassing() {
    return passing;
  }
}
