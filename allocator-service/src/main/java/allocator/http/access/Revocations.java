package allocator.http.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URLEncoder;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * When each grantee's tokens were last revoked. Thread-safe.
 *
 * <p>Instances' clocks differ, so they do not say which of a token and a revocation came first. A
 * new token names its grantee's last revocation, and each revocation is dated after the one before.
 *
 * <p>A record's key is {@code revocation/worker/ZONE/ID} or {@code revocation/person/NAME}, and one
 * that starts otherwise is skipped. Its value is JSON with a {@code version} and a {@code time}. A
 * later version may add fields, but must keep that one.
 */
public final class Revocations {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String KIND = "revocation/";
  private static final int VERSION = 1;

  private final Map<String, Long> millisByKey = new ConcurrentHashMap<>();
  private final AccessTopic topic;
  private final BooleanSupplier reachesKafka;

  /** The topic must not have been started. */
  public Revocations(AccessTopic topic, BooleanSupplier reachesKafka) {
    this.topic = topic;
    this.reachesKafka = reachesKafka;
    topic.addReader(this::take);
  }

  /** Whether made tokens can be judged yet. */
  public boolean areRead() {
    return topic.isRead();
  }

  /** Returns the term of a token that is made now. With Kafka away it goes by the clock. */
  public Term termFor(Grantee grantee, Duration life) {
    boolean current = reachesKafka.getAsBoolean() && topic.isFollowed() && topic.catchUp();
    long last = lastOf(keyOf(grantee));
    return Term.lasting(life, current ? last : Math.max(last, System.currentTimeMillis()));
  }

  /** Ends the grantee's tokens, and returns when. Once it has returned, Kafka has the record. */
  public Instant revoke(Grantee grantee, Caller by) {
    if (!reachesKafka.getAsBoolean()) {
      throw new HttpProblem(503, "Kafka does not answer, so nothing was revoked; try again");
    }
    topic.requireUsable();
    if (!topic.catchUp()) {
      throw new HttpProblem(
          503,
          "this instance has yet to read " + topic.name() + ", so nothing was revoked; try again");
    }
    String key = keyOf(grantee);
    Instant time = Instant.ofEpochMilli(Math.max(System.currentTimeMillis(), lastOf(key) + 1));
    topic.write(
        Map.of(
            key,
            JSON.createObjectNode()
                .put("version", VERSION)
                .put("time", time.toString())
                .put("by", by.personName())
                .removeNulls()
                .toString()
                .getBytes(UTF_8)));
    millisByKey.merge(key, time.toEpochMilli(), Math::max);
    return time;
  }

  /** Returns a warning if Kafka would forget a revocation too soon. */
  public @Nullable String shortfall() {
    return topic.shortfall();
  }

  /** Throws if the token is revoked, or may be. */
  void requireStanding(MadeToken token) {
    if (!areRead()) {
      throw new HttpProblem(
          503,
          "this instance has yet to read from "
              + topic.name()
              + " which tokens are revoked; try again");
    }
    long last = lastOf(keyOf(token.grantee()));
    if (last > token.term().sparedUpToMillis()) {
      throw HttpProblem.revoked(Instant.ofEpochMilli(last));
    }
  }

  /** Returns a test of whether it is revoked, cheap enough for each event of a stream. */
  BooleanSupplier watch(MadeToken token) {
    String key = keyOf(token.grantee());
    return () -> lastOf(key) > token.term().sparedUpToMillis();
  }

  /** Whether the token that went with it is revoked. */
  public boolean haveEnded(Invitation invitation) {
    Term term = invitation.term();
    return term != null && lastOf(keyOf(invitation.worker())) > term.sparedUpToMillis();
  }

  private long lastOf(String key) {
    return millisByKey.getOrDefault(key, 0L);
  }

  private void take(String key, byte @Nullable [] value, long writtenAtMillis) {
    if (value == null) {
      millisByKey.remove(key);
    } else if (key.startsWith(KIND)) {
      millisByKey.merge(key, millisOf(value, writtenAtMillis), Math::max);
    }
  }

  private static long millisOf(byte[] value, long writtenAtMillis) {
    try {
      return Instant.parse(JSON.readTree(value).path("time").asText()).toEpochMilli();
    } catch (IOException | DateTimeParseException | ArithmeticException e) {
      // Its key still says whose tokens were to end.
      return writtenAtMillis;
    }
  }

  private static String keyOf(Grantee grantee) {
    return grantee instanceof Grantee.OfWorker worker
        ? KIND + "worker/" + encode(worker.zone()) + "/" + encode(worker.workerId())
        : KIND + "person/" + encode(((Grantee.OfPerson) grantee).name());
  }

  private static String encode(String id) {
    return URLEncoder.encode(id, UTF_8);
  }
}
