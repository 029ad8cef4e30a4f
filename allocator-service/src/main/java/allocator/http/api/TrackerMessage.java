package allocator.http.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import allocator.files.columns.ReadOptions;
import allocator.files.rows.Times;
import allocator.files.text.BadInputException;
import allocator.round.InvalidValueException;
import allocator.round.Place;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.jspecify.annotations.Nullable;

/**
 * What a tracker app sent: OwnTracks' JSON, or the OsmAnd protocol as parameters or as JSON. The
 * forms are told apart by their content, since apps label them loosely.
 *
 * @param parameters those of the query, and of a body that is a form
 * @param json a body that is JSON, or else a missing node
 * @param flaw why the body cannot be read, if it cannot
 */
record TrackerMessage(Map<String, String> parameters, JsonNode json, @Nullable String flaw) {
  static final int MOST_BYTES = 128 << 10;

  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Pattern LOCAL_TIME =
      Pattern.compile("\\d{4}-\\d\\d-\\d\\d \\d\\d:\\d\\d:\\d\\d");

  /** Where the phone was, and when. */
  record Fix(long timeMillis, Place place) {}

  static TrackerMessage of(@Nullable String query, byte[] body) {
    Map<String, String> parameters = new HashMap<>();
    addParameters(query == null ? "" : query, parameters);
    if (body.length > MOST_BYTES) {
      return new TrackerMessage(
          parameters, MissingNode.getInstance(), "the body is larger than 128 KiB");
    }
    String text = new String(body, UTF_8).strip();
    if (!text.startsWith("{") && !text.startsWith("[")) {
      addParameters(text, parameters);
      return new TrackerMessage(parameters, MissingNode.getInstance(), null);
    }
    try {
      return new TrackerMessage(parameters, JSON.readTree(text), null);
    } catch (IOException e) {
      // The parser's own words may quote the token.
      return new TrackerMessage(
          parameters, MissingNode.getInstance(), "the body is not well-formed JSON");
    }
  }

  @Nullable String deviceId() {
    return json.hasNonNull("device_id")
        ? json.path("device_id").asText()
        : parameters.getOrDefault("id", parameters.get("deviceid"));
  }

  /**
   * Returns its fixes, oldest first. One with no time is dated now. {@code onFault} hears of each
   * that should have been one and cannot be read.
   */
  List<Fix> fixes(long nowMillis, Consumer<String> onFault) {
    if (flaw != null) {
      onFault.accept(flaw);
    }
    List<Fix> fixes = new ArrayList<>();
    for (JsonNode part : parts()) {
      try {
        Fix fix = part.isMissingNode() ? ofParameters(nowMillis) : ofJson(part, nowMillis);
        if (fix != null) {
          fixes.add(fix);
        }
      } catch (InvalidValueException e) {
        onFault.accept(String.valueOf(e.getMessage()));
      }
    }
    fixes.sort(Comparator.comparingLong(Fix::timeMillis));
    return fixes;
  }

  /** Leaves out the content, which may hold the token. */
  @Override
  public String toString() {
    return "a tracker's message";
  }

  private List<JsonNode> parts() {
    JsonNode content = json.has("location") ? json.path("location") : json;
    return content.isArray() ? content.valueStream().toList() : List.of(content);
  }

  private @Nullable Fix ofParameters(long nowMillis) {
    if (parameters.getOrDefault("valid", "").matches("false|0")) {
      return null;
    }
    String time = parameters.get("timestamp");
    String both = parameters.get("location");
    return both == null
        ? fix(parameters.get("lat"), parameters.get("lon"), time, nowMillis)
        : fix(
            StringUtils.substringBefore(both, ','),
            StringUtils.substringAfter(both, ','),
            time,
            nowMillis);
  }

  private static @Nullable Fix ofJson(JsonNode part, long nowMillis) {
    return switch (part.path("_type").asText()) {
      case "" ->
          fix(
              text(part.at("/coords/latitude")),
              text(part.at("/coords/longitude")),
              text(part.path("timestamp")),
              nowMillis);
      case "location" ->
          fix(text(part.path("lat")), text(part.path("lon")), text(part.path("tst")), nowMillis);
      case "encrypted" ->
          throw new InvalidValueException(
              "_type",
              "'encrypted'",
              "a plain location; clear the app's encryption key, and rely on TLS");
      // A waypoint has a lat and a lon too, but they are not the phone's.
      default -> null;
    };
  }

  private static @Nullable Fix fix(
      @Nullable String lat, @Nullable String lon, @Nullable String time, long nowMillis) {
    Place place = Place.ofNullable(degrees("lat", lat), degrees("lon", lon));
    return place == null ? null : new Fix(time == null ? nowMillis : millisOf(time), place);
  }

  private static @Nullable Double degrees(String field, @Nullable String text) {
    if (text == null) {
      return null;
    }
    double degrees = NumberUtils.toDouble(text, Double.NaN);
    if (Double.isNaN(degrees)) {
      throw BadInputException.invalid(field, text, "a number of degrees");
    }
    return degrees;
  }

  /** The protocol has one form of a time with no offset, which is taken for UTC. */
  private static long millisOf(String time) {
    return Times.parse(
        "timestamp", LOCAL_TIME.matcher(time).matches() ? time + "Z" : time, ReadOptions.STRICT);
  }

  private static @Nullable String text(JsonNode value) {
    return value.isMissingNode() || value.isNull() ? null : value.asText();
  }

  private static void addParameters(String form, Map<String, String> parameters) {
    for (String pair : StringUtils.split(form, '&')) {
      String value = StringUtils.substringAfter(pair, '=');
      if (!value.isEmpty()) {
        parameters.putIfAbsent(StringUtils.substringBefore(pair, '='), decode(value));
      }
    }
  }

  private static String decode(String value) {
    try {
      return URLDecoder.decode(value, UTF_8);
    } catch (IllegalArgumentException e) {
      // A stray % in a value that is never read must not cost the fix.
      return value;
    }
  }
}
