package allocator.http.access;

import org.jspecify.annotations.Nullable;

/** Who makes a request, as its token says. */
public sealed interface Caller permits SharedToken, MadeToken {
  /** Returns the person's name, or null if the token is no person's. */
  default @Nullable String personName() {
    return null;
  }

  /** Whether it may publish any event, edit tasks, and invite and revoke workers. */
  default boolean mayWrite() {
    return false;
  }
}
