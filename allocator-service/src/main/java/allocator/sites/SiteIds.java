package allocator.sites;

import allocator.files.geojson.Feature;
import allocator.round.Place;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The ids of sites. A point with a name of its own is called just that. Any other site has its
 * place in its id, so that neither the order of a file nor another file's sites can change or take
 * it.
 */
final class SiteIds {
  /** It leaves room for a place, a count and the number of a visit. */
  private static final int MOST_CHARACTERS = 200;

  /** A geohash this long is a cell of about 5 m. */
  private static final int HASH_LENGTH = 9;

  private static final String HASH_DIGITS = "0123456789bcdefghjkmnpqrstuvwxyz";
  private static final ObjectMapper JSON =
      JsonMapper.builder().enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS).build();

  /**
   * What a feature is called.
   *
   * @param text the start of its sites' ids
   * @param mayStandAlone whether it is a single point's, and more than a count
   */
  record Label(String text, boolean mayStandAlone) {}

  private final Set<String> alone = new HashSet<>();
  private final Map<String, Integer> uses = new HashMap<>();

  SiteIds(List<Label> labels) {
    Set<String> shared = new HashSet<>();
    for (Label label : labels) {
      if (label.mayStandAlone && !alone.add(label.text)) {
        shared.add(label.text);
      }
    }
    alone.removeAll(shared);
    alone.forEach(id -> uses.put(id, 1));
  }

  /** Whether a property of that name may give a label. */
  static boolean isLabel(String property) {
    return property.strip().matches("(?i)id|name");
  }

  /** Editors count their features from 0 or 1 in every file, so a name beats a number. */
  static Label label(
      Feature feature, @Nullable String taskId, @Nullable String prefix, boolean onePoint) {
    JsonNode properties = parse(feature.properties());
    List<String> names =
        Stream.of(feature.id(), property(properties, "id"), property(properties, "name"))
            .filter(Objects::nonNull)
            .toList();
    String own =
        taskId != null
            ? taskId
            : names.stream().filter(name -> !name.matches("\\d+")).findFirst().orElse(null);
    String text = own != null ? own : names.isEmpty() ? null : names.get(0);
    String whole =
        text == null
            ? Objects.requireNonNullElse(prefix, "site")
            : prefix == null ? text : prefix + "-" + text;
    return new Label(usable(whole), onePoint && own != null);
  }

  /** Returns an id that it has not given before. */
  String next(Label label, Place place) {
    if (label.mayStandAlone && alone.contains(label.text)) {
      return label.text;
    }
    String stem = label.text + "-" + geohash(place);
    String id = stem;
    while (uses.putIfAbsent(id, 1) != null) {
      id = stem + "-" + uses.merge(stem, 1, Integer::sum);
    }
    return id;
  }

  /** A tilde marks a visit, and half a character cannot be written. */
  private static String usable(String text) {
    StringBuilder usable = new StringBuilder();
    text.codePoints()
        .limit(MOST_CHARACTERS)
        .map(c -> c == '~' || Character.getType(c) == Character.SURROGATE ? '-' : c)
        .map(c -> Character.isISOControl(c) ? ' ' : c)
        .forEach(usable::appendCodePoint);
    return usable.toString().strip();
  }

  private static @Nullable String property(JsonNode properties, String name) {
    return properties
        .propertyStream()
        .filter(entry -> entry.getKey().strip().equalsIgnoreCase(name))
        .map(Map.Entry::getValue)
        .filter(value -> (value.isTextual() || value.isNumber()) && !value.asText().isBlank())
        .map(value -> value.asText().strip())
        .findFirst()
        .orElse(null);
  }

  private static JsonNode parse(String json) {
    try {
      return JSON.readTree(json);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Its bits halve the longitudes and the latitudes in turn. */
  private static String geohash(Place place) {
    double[] shares = {(place.lon() + 180) / 360, (place.lat() + 90) / 180};
    StringBuilder hash = new StringBuilder();
    int digit = 0;
    for (int bit = 0; bit < 5 * HASH_LENGTH; bit++) {
      int half = shares[bit % 2] >= 0.5 ? 1 : 0;
      shares[bit % 2] = 2 * shares[bit % 2] - half;
      digit = 2 * digit + half;
      if (bit % 5 == 4) {
        hash.append(HASH_DIGITS.charAt(digit));
        digit = 0;
      }
    }
    return hash.toString();
  }
}
