package allocator.http.access;

import allocator.files.text.Durations;
import allocator.round.InvalidValueException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/**
 * How long a token holds.
 *
 * @param expiresAt its end
 * @param sparedUpToMillis a revocation of this time or earlier came before the token, and leaves it
 *     standing; 0 if every revocation ends it
 */
public record Term(Instant expiresAt, long sparedUpToMillis) {
  /** A revocation is kept this long, so it outlasts every token that it ends. */
  static final Duration LONGEST_LIFE = Duration.ofDays(366);

  /** For a maker that cannot read the revocations, and so must go by its clock. */
  public static Term byClock(Duration life) {
    return lasting(life, System.currentTimeMillis());
  }

  static Term lasting(Duration life, long sparedUpToMillis) {
    if (life.toSeconds() < 1 || life.compareTo(LONGEST_LIFE) > 0) {
      throw new InvalidValueException("expires", Durations.format(life), "from 1s to 366 days");
    }
    return new Term(Instant.now().plus(life).truncatedTo(ChronoUnit.SECONDS), sparedUpToMillis);
  }
}
