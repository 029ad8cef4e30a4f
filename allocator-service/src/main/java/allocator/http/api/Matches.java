package allocator.http.api;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Comparator;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;

/** The best matches of a search so far. */
final class Matches {
  static final int MOST = 30;

  private static final Set<String> ENDED = Set.of("COMPLETED", "CANCELLED", "EXPIRED", "OFFLINE");

  record Match(String zone, String kind, String id, String state) {}

  /** As it was typed, without its outer spaces. */
  final String text;

  private final String folded;

  /** It holds one more than is shown, to know that there are more. */
  private final TreeSet<Match> best;

  private boolean more;
  private boolean partial;

  Matches(String typed) {
    text = typed.strip();
    folded = fold(typed);
    best =
        new TreeSet<>(
            Comparator.<Match>comparingInt(match -> rankOf(match.id))
                .thenComparing(match -> ENDED.contains(match.state))
                .thenComparing(match -> !match.id.equals(text))
                .thenComparing(Match::id)
                .thenComparing(Match::zone)
                .thenComparing(Match::kind));
  }

  boolean fits(String id) {
    return fold(id).contains(folded);
  }

  /** Of an id that fits: 0 if it is the text, 1 if it starts with it, and else 2. */
  int rankOf(String id) {
    String whole = fold(id);
    return whole.equals(folded) ? 0 : whole.startsWith(folded) ? 1 : 2;
  }

  /** Takes it if its id fits. */
  void offer(Match match) {
    if (fits(match.id) && best.add(match) && best.size() > MOST + 1) {
      best.pollLast();
    }
  }

  /** Takes another instance's answer. */
  void addAll(ObjectNode answer) {
    for (JsonNode each : answer.path("matches")) {
      offer(
          new Match(
              each.path("zone").asText(),
              each.path("kind").asText(),
              each.path("id").asText(),
              each.path("state").asText()));
    }
    more |= answer.path("more").asBoolean();
    partial |= answer.path("partial").asBoolean();
  }

  /** Whether an ended task that only has the text within its id could not be shown. */
  boolean isFull() {
    return best.size() > MOST;
  }

  /** Notes that some ids were not looked at. */
  void markPartial() {
    partial = true;
  }

  ObjectNode toJson() {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    ArrayNode list = json.putArray("matches");
    best.stream()
        .limit(MOST)
        .forEach(
            match ->
                list.addObject()
                    .put("zone", match.zone)
                    .put("kind", match.kind)
                    .put("id", match.id)
                    .put("state", match.state));
    json.put("more", more || isFull());
    return partial ? json.put("partial", true) : json;
  }

  private static String fold(String id) {
    return id.strip().toLowerCase(Locale.ROOT);
  }
}
