package allocator.files.geojson;

import allocator.files.text.BadInputException;
import allocator.files.text.JsonText;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.Closeable;
import java.io.IOException;
import java.io.Reader;
import java.util.HashSet;
import java.util.Set;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * The features of a file, one at a time. They may stand in collections, in an array, or one after
 * another, and their members may come in any order.
 */
public final class Features implements Closeable {
  /** How to get GeoJSON that can be read from any other map file. */
  public static final String CONVERT =
      "export it as GeoJSON in EPSG:4326, as with 'ogr2ogr -t_srs EPSG:4326 new.geojson FILE'";

  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(
              JsonReadFeature.ALLOW_YAML_COMMENTS,
              JsonReadFeature.ALLOW_JAVA_COMMENTS,
              JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
              JsonReadFeature.ALLOW_RS_CONTROL_CHAR)
          .build();

  private final String name;
  private final JsonParser parser;
  private int count;

  public Features(String name, Reader text) throws IOException {
    this.name = name;
    parser = JSON.createParser(text);
  }

  /**
   * Whether text starts as GeoJSON does. A type alone is too little, since an export of tickets may
   * have the type "Feature".
   */
  public static boolean start(String head) {
    Set<String> members = new HashSet<>();
    String type = null;
    boolean nestedGeometry = false;
    boolean cut = false;
    try (JsonParser json = JSON.createParser(head)) {
      int depth = json.nextToken() == JsonToken.START_ARRAY && json.nextToken() != null ? 2 : 1;
      while (json.getParsingContext().getNestingDepth() >= depth && json.nextToken() != null) {
        int below = json.getParsingContext().getNestingDepth() - depth;
        if (json.hasToken(JsonToken.FIELD_NAME) && below == 0) {
          members.add(json.getText());
          type = json.getText().equals("type") ? json.nextTextValue() : type;
        } else if (json.hasToken(JsonToken.FIELD_NAME) && below == 2) {
          nestedGeometry |= json.getText().equals("geometry");
        }
      }
    } catch (IOException e) {
      cut = true;
    }
    boolean drawn = members.contains("coordinates") || members.contains("geometries");
    if (type == null) {
      return (members.contains("features") && nestedGeometry)
          || (cut && !members.contains("time") && (drawn || members.contains("geometry")));
    }
    return type.equalsIgnoreCase("FeatureCollection")
        || (type.equalsIgnoreCase("Feature") && members.contains("geometry"))
        || (Geometries.isType(type) && drawn);
  }

  /** Returns the next one, or null at the end. */
  public @Nullable Feature next() {
    try {
      for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
        if (token == JsonToken.START_OBJECT) {
          Feature feature = object();
          if (feature != null) {
            return feature;
          }
        } else if (token == JsonToken.FIELD_NAME) {
          // What a collection says after its features.
          String member = parser.getText();
          parser.nextToken();
          passOver(member);
        } else if (token.isScalarValue() && token != JsonToken.VALUE_NULL) {
          throw new BadInputException(
              here(),
              "expected a feature such as {\"type\": \"Feature\", ...}, but found "
                  + BadInputException.quote(parser.getText()));
        }
      }
      return null;
    } catch (IOException e) {
      throw JsonText.explain(here(), e);
    }
  }

  /** Names a feature's place for a message. */
  public String place(long number, long line) {
    return name + ", line " + line + ", feature " + number;
  }

  @Override
  public void close() throws IOException {
    parser.close();
  }

  /** Reads the object just entered. For a collection it stops at the features, and returns null. */
  private @Nullable Feature object() throws IOException {
    int line = parser.currentTokenLocation().getLineNr();
    ObjectNode members = JSON.createObjectNode();
    String id = null;
    String properties = "{}";
    for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
      JsonToken token = parser.nextToken();
      if (key.equals("features") && token == JsonToken.START_ARRAY && !members.has("geometry")) {
        return null;
      } else if (key.equals("id") && (token.isNumeric() || token == JsonToken.VALUE_STRING)) {
        id = StringUtils.stripToNull(parser.getText());
      } else if (key.equals("properties") && token == JsonToken.START_OBJECT) {
        properties = JsonText.spelling(parser);
      } else if (key.matches("type|geometry|coordinates|geometries")) {
        members.set(key, JSON.readTree(parser));
      } else {
        passOver(key);
      }
    }
    String type = members.path("type").asText();
    if (type.equalsIgnoreCase("Feature") || members.has("geometry")) {
      Geometries.requireDegrees(members.path("geometry").path("crs"), name + ", line " + line);
      return new Feature(++count, line, id, properties, members.path("geometry"));
    } else if (Geometries.isType(type)) {
      return new Feature(++count, line, id, properties, members);
    }
    String found = type.isEmpty() ? "no type" : "the type " + BadInputException.quote(type);
    throw new BadInputException(
        name + ", line " + line,
        type.equalsIgnoreCase("FeatureCollection")
            ? "this collection has no list called \"features\"; export it again"
            : "this object has "
                + found
                + "; expected a GeoJSON Feature, FeatureCollection or geometry, so "
                + CONVERT);
  }

  private void passOver(String member) throws IOException {
    if (member.equals("crs")) {
      String place = here();
      Geometries.requireDegrees(JSON.readTree(parser), place);
    } else {
      parser.skipChildren();
    }
  }

  private String here() {
    return name + ", line " + parser.currentLocation().getLineNr();
  }
}
