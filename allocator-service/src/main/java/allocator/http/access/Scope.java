package allocator.http.access;

import allocator.files.text.BadInputException;
import java.time.Duration;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What a worker's token is for. */
public enum Scope {
  WORKER,
  POSITION;

  /** With no text it is {@link #WORKER}. */
  public static Scope parse(@Nullable String text) {
    if (text == null) {
      return WORKER;
    }
    for (Scope scope : values()) {
      if (scope.toString().equalsIgnoreCase(text)) {
        return scope;
      }
    }
    throw BadInputException.invalid("scope", text, "worker or position");
  }

  /** A link is opened for each shift, but a tracker app is set up once. */
  public Duration usualLife() {
    return this == WORKER ? Duration.ofHours(12) : Duration.ofDays(30);
  }

  public MadeToken tokenOf(Grantee.OfWorker worker, Term term) {
    return this == WORKER ? new WorkerToken(worker, term) : new PositionToken(worker, term);
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
