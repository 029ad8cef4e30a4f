package allocator.embedded;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.commons.lang3.StringUtils;

/** The levels at which a registry checks a new version of a subject against the old ones. */
enum Compatibility {
  NONE,
  BACKWARD,
  BACKWARD_TRANSITIVE,
  FORWARD,
  FORWARD_TRANSITIVE,
  FULL,
  FULL_TRANSITIVE;

  static Compatibility parse(String name) {
    return Arrays.stream(values())
        .filter(level -> level.name().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () ->
                new RegistryError(
                    42203,
                    "Invalid compatibility level. Valid values are " + Arrays.toString(values())));
  }

  /** Returns what speaks against the new schema, given the versions so far, oldest first. */
  List<String> objections(Schema fresh, List<Schema> versions) {
    List<String> objections = new ArrayList<>();
    for (Schema old :
        name().endsWith("TRANSITIVE") || versions.isEmpty()
            ? versions
            : versions.subList(versions.size() - 1, versions.size())) {
      if (name().startsWith("BACKWARD") || name().startsWith("FULL")) {
        check(fresh, old, objections);
      }
      if (name().startsWith("FORWARD") || name().startsWith("FULL")) {
        check(old, fresh, objections);
      }
    }
    return objections;
  }

  private static void check(Schema reader, Schema writer, List<String> objections) {
    SchemaCompatibility.checkReaderWriterCompatibility(reader, writer)
        .getResult()
        .getIncompatibilities()
        .forEach(
            found ->
                objections.add(
                    found.getType()
                        + " at "
                        + found.getLocation()
                        + ": "
                        + StringUtils.abbreviate(found.getMessage(), 200)));
  }
}
