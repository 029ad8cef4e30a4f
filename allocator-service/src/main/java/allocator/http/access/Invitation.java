package allocator.http.access;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * That a worker was given a link. It holds nothing from which the token could be made.
 *
 * @param term the token's; null on a service without tokens, whose links never end
 * @param by the dispatcher who made it, if that has a name
 */
public record Invitation(
    Grantee.OfWorker worker,
    Scope scope,
    Instant madeAt,
    @Nullable Term term,
    @Nullable String by) {
  boolean hasExpired(Instant now) {
    return term != null && !term.expiresAt().isAfter(now);
  }
}
