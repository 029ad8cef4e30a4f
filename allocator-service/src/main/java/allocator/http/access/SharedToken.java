package allocator.http.access;

/** A token that the service was given. It names no one, and lasts until it is changed. */
public enum SharedToken implements Caller {
  /** It also stands for every caller of a service that has no token. */
  MAIN,
  READ;

  @Override
  public boolean mayWrite() {
    return this == MAIN;
  }
}
