package allocator.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import allocator.wire.ServiceException;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Predicate;
import org.apache.avro.Schema;
import org.apache.commons.lang3.ArrayUtils;

/**
 * The registry's contents. Each change is a line of JSON, forced to disk before it is answered, and
 * a start reads the lines again. Thread-safe.
 */
final class SchemaCatalog implements AutoCloseable {
  /** The subject under which the default compatibility level is kept. */
  static final String GLOBAL = "";

  private static final int MAX_DEPTH = 100;
  static final ObjectMapper JSON =
      JsonMapper.builder(
              JsonFactory.builder()
                  .streamReadConstraints(
                      StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).build())
                  .build())
          .build();

  /**
   * A distinct schema. Its text is the one first registered, and its form is Avro's own printing.
   */
  record Entry(int id, UUID guid, String text, JsonNode references, Schema schema, String form) {}

  private final FileChannel file;
  private final List<Entry> entries = new ArrayList<>();
  private final Map<String, List<Entry>> subjects = new TreeMap<>();
  private final Map<String, Compatibility> levels =
      new HashMap<>(Map.of(GLOBAL, Compatibility.BACKWARD));

  SchemaCatalog(Path path) throws IOException {
    byte[] bytes = Files.exists(path) ? Files.readAllBytes(path) : new byte[0];
    // A line that a crash cut short was never answered, so it is dropped.
    int whole = ArrayUtils.lastIndexOf(bytes, (byte) '\n') + 1;
    for (String line : new String(bytes, 0, whole, UTF_8).lines().toList()) {
      apply(JSON.readTree(line));
    }
    file =
        FileChannel.open(path, StandardOpenOption.CREATE, StandardOpenOption.WRITE)
            .truncate(whole)
            .position(whole);
  }

  synchronized List<String> subjects() {
    return List.copyOf(subjects.keySet());
  }

  synchronized List<Entry> versions(String subject) {
    List<Entry> versions = subjects.get(subject);
    if (versions == null) {
      throw new RegistryError(40401, "Subject '" + subject + "' not found.");
    }
    return List.copyOf(versions);
  }

  synchronized Entry version(String subject, String version) {
    List<Entry> versions = versions(subject);
    boolean latest = version.equals("latest") || version.equals("-1");
    if (!latest && !version.matches("[1-9][0-9]{0,8}")) {
      throw new RegistryError(42202, "The version must be a positive number, or 'latest'.");
    }
    int number = latest ? versions.size() : Integer.parseInt(version);
    if (number > versions.size()) {
      throw new RegistryError(40402, "Version " + number + " not found.");
    }
    return versions.get(number - 1);
  }

  synchronized Entry find(Predicate<Entry> test) {
    return entries.stream()
        .filter(test)
        .findFirst()
        .orElseThrow(() -> new RegistryError(40403, "Schema not found"));
  }

  synchronized Entry lookUp(String subject, JsonNode request) {
    List<Entry> versions = versions(subject);
    Entry wanted = entryFor(request);
    return find(entry -> entry.id == wanted.id && versions.contains(entry));
  }

  synchronized Entry register(String subject, JsonNode request) throws IOException {
    Entry entry = entryFor(request);
    List<Entry> versions = subjects.getOrDefault(subject, List.of());
    if (!versions.contains(entry)) {
      List<String> objections = objections(subject, request, versions);
      if (!objections.isEmpty()) {
        throw new RegistryError(
            409,
            "Schema being registered is incompatible with an earlier schema for subject \""
                + subject
                + "\", details: "
                + objections);
      }
      record(change(subject).put("schema", entry.text).set("references", entry.references));
    }
    return entry;
  }

  synchronized List<String> objections(String subject, JsonNode request, List<Entry> versions) {
    return level(subject)
        .objections(entryFor(request).schema, versions.stream().map(Entry::schema).toList());
  }

  synchronized Compatibility level(String subject) {
    return requireNonNull(levels.getOrDefault(subject, levels.get(GLOBAL)));
  }

  synchronized void setLevel(String subject, Compatibility level) throws IOException {
    record(change(subject).put("compatibility", level.name()));
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  private static ObjectNode change(String subject) {
    return JSON.createObjectNode().put("format", 1).put("subject", subject);
  }

  private void record(JsonNode change) throws IOException {
    ByteBuffer line = UTF_8.encode(change + "\n");
    while (line.hasRemaining()) {
      file.write(line);
    }
    file.force(true);
    apply(change);
  }

  private void apply(JsonNode change) throws IOException {
    if (change.path("format").asInt() != 1) {
      throw new IOException(
          "it has a line of format " + change.path("format") + ", and this release reads format 1");
    }
    String subject = change.path("subject").asText();
    if (change.has("compatibility")) {
      levels.put(subject, Compatibility.parse(change.path("compatibility").asText()));
      return;
    }
    Entry entry = entryFor(change);
    if (entry.id > entries.size()) {
      entries.add(entry);
    }
    subjects.computeIfAbsent(subject, name -> new ArrayList<>()).add(entry);
  }

  /** Returns the known entry for this schema, or the one that it would become. */
  private Entry entryFor(JsonNode request) {
    if (!request.path("schema").isTextual()
        || !request.path("schemaType").asText("AVRO").equals("AVRO")) {
      throw RegistryError.invalidSchema(
          "expected a JSON object whose 'schema' is the text of an Avro schema");
    }
    String text = request.path("schema").asText();
    JsonNode references =
        request.path("references").isArray() ? request.path("references") : JSON.createArrayNode();
    try {
      // Read once under our limit on depth, because Avro's parser recurses.
      JSON.readTree(text);
      Schema.Parser parser = new Schema.Parser();
      addReferences(parser, references, new HashSet<>());
      Schema schema = parser.parse(text);
      String form = schema.toString() + references;
      for (Entry known : entries) {
        if (known.form.equals(form)) {
          return known;
        }
      }
      UUID guid = UUID.nameUUIDFromBytes(form.getBytes(UTF_8));
      return new Entry(entries.size() + 1, guid, text, references, schema, form);
    } catch (IOException | RuntimeException e) {
      throw RegistryError.invalidSchema(ServiceException.rootMessage(e));
    }
  }

  private void addReferences(Schema.Parser parser, JsonNode references, Set<Integer> seen) {
    for (JsonNode reference : references) {
      Entry entry = version(reference.path("subject").asText(), reference.path("version").asText());
      if (seen.add(entry.id)) {
        addReferences(parser, entry.references, seen);
        parser.parse(entry.text);
      }
    }
  }
}
