package allocator.http.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import org.junit.jupiter.api.Test;

class InvitedTest {
  private static final Grantee.OfWorker ANNA = new Grantee.OfWorker("a/b", "anna ü");

  private static Invitation madeAt(long seconds, long lifeSeconds) {
    return new Invitation(
        ANNA,
        Scope.WORKER,
        Instant.ofEpochSecond(seconds),
        new Term(Instant.now().plusSeconds(lifeSeconds), 7),
        "ben");
  }

  @Test
  void theLatestRecordHoldsInAnyOrderUntilItExpires() {
    String key = InvitationRecords.keyOf(ANNA, Scope.WORKER);
    Invitation latest = madeAt(2, 600);
    try (Invited invited = new Invited(null, () -> true)) {
      invited.take(key, InvitationRecords.valueOf(latest));
      invited.take(key, InvitationRecords.valueOf(madeAt(1, 600)));
      invited.take(key, "not JSON".getBytes(UTF_8));
      assertThat(invited.in("a/b")).containsExactly(latest);

      invited.take(key, InvitationRecords.valueOf(madeAt(3, -1)));
      assertThat(invited.in("a/b")).isEmpty();
    }
  }

  @Test
  void aServiceWithNoTokenKeepsOnlySoMany() {
    try (Invited invited = new Invited(null, () -> true)) {
      for (int i = 0; i <= Invited.MOST; i++) {
        invited.add(new Grantee.OfWorker("z", "w" + i), Scope.WORKER, null, null);
      }

      assertThat(invited.in("z").stream().map(each -> each.worker().workerId()).toList())
          .hasSizeLessThan(Invited.MOST)
          .contains("w" + Invited.MOST)
          .doesNotContain("w0");
    }
  }
}
