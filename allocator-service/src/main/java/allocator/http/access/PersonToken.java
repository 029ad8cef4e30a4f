package allocator.http.access;

import java.time.Duration;

/** The right of one named person to read every zone, and as a dispatcher to change them. */
public record PersonToken(Grantee.OfPerson grantee, Role role, Term term) implements MadeToken {
  public static final Duration USUAL_LIFE = Duration.ofDays(30);

  @Override
  public String personName() {
    return grantee.name();
  }

  @Override
  public boolean mayWrite() {
    return role == Role.DISPATCHER;
  }
}
