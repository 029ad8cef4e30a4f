package allocator.http.words;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;

/**
 * One cause, told twice.
 *
 * @param explanation for programs and operators; it follows an id, as in "needs lidar, which ..."
 * @param words whole sentences for a dispatcher, with no term of the engine's
 */
public record Account(String explanation, String words) {
  /** Returns the one that was added to this look-up. */
  public static Account in(JsonNode json) {
    return new Account(json.path("explanation").asText(), json.path("words").asText());
  }

  public ObjectNode addTo(ObjectNode json) {
    return json.put("explanation", explanation).put("words", words);
  }
}
