package allocator.http.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.time.DateTimeException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * An invitation as a record of the access topic. Its key is {@code invitation/worker/ZONE/ID/SCOPE}
 * and its value is JSON. A later version may add fields, but must keep these.
 */
final class InvitationRecords {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String KIND = "invitation/worker/";
  private static final int VERSION = 1;

  private InvitationRecords() {}

  static String keyOf(Grantee.OfWorker worker, Scope scope) {
    return KIND
        + URLEncoder.encode(worker.zone(), UTF_8)
        + "/"
        + URLEncoder.encode(worker.workerId(), UTF_8)
        + "/"
        + scope;
  }

  /** Only a service with tokens has the topic, so it has a term. */
  static byte[] valueOf(Invitation invitation) {
    Term term = requireNonNull(invitation.term());
    return JSON.createObjectNode()
        .put("version", VERSION)
        .put("madeAt", invitation.madeAt().toString())
        .put("expiresAt", term.expiresAt().toString())
        .put("sparedUpTo", Instant.ofEpochMilli(term.sparedUpToMillis()).toString())
        .put("by", invitation.by())
        .removeNulls()
        .toString()
        .getBytes(UTF_8);
  }

  /** Returns null for a record of another kind, or one that cannot be read. */
  static @Nullable Invitation read(String key, byte[] value) {
    String[] parts = key.split("/", -1);
    if (!key.startsWith(KIND) || parts.length != 5) {
      return null;
    }
    try {
      JsonNode json = JSON.readTree(value);
      return new Invitation(
          new Grantee.OfWorker(
              URLDecoder.decode(parts[2], UTF_8), URLDecoder.decode(parts[3], UTF_8)),
          Scope.parse(parts[4]),
          timeOf(json, "madeAt"),
          new Term(timeOf(json, "expiresAt"), timeOf(json, "sparedUpTo").toEpochMilli()),
          json.path("by").textValue());
    } catch (IOException | DateTimeException | IllegalArgumentException | ArithmeticException e) {
      // No one's access rests on it, and the revocations behind it must still be read.
      return null;
    }
  }

  private static Instant timeOf(JsonNode json, String field) {
    return Instant.parse(json.path(field).asText());
  }
}
