package allocator.wire.registry;

import allocator.wire.ServiceException;

/** The registry gave no usable answer. That says nothing about the record that needed it. */
public final class RegistryException extends ServiceException {
  private static final long serialVersionUID = 1;

  private final boolean passing;

  RegistryException(String message, boolean passing) {
    super(message);
    this.passing = passing;
  }

  /** Whether it looks like an outage, which may pass, and not like a wrong setting. */
  public boolean isPassing() {
    return passing;
  }
}
