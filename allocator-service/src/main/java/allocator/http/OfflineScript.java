package allocator.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import allocator.pages.WebAssets;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.net.URI;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The service worker that keeps the worker's page on the phone. It names each file of the page, and
 * their version, so that a browser takes a new release whole.
 */
final class OfflineScript {
  private static final String PAGE = "worker/page.html";
  private static final Pattern LINKED = Pattern.compile("\"assets/([^\"]+)\"");
  private static final Pattern IMPORTED =
      Pattern.compile("(?m)^(?:import|}) (?:.* )?\"(\\.[^\"]+)\";$");

  private OfflineScript() {}

  static String text() {
    Set<String> files = new TreeSet<>();
    LINKED.matcher(WebAssets.text(PAGE)).results().forEach(link -> add(link.group(1), files));
    String all =
        Stream.concat(Stream.of(PAGE), files.stream())
            .map(WebAssets::text)
            .collect(Collectors.joining());
    ObjectNode release =
        JsonNodeFactory.instance
            .objectNode()
            .put("version", UUID.nameUUIDFromBytes(all.getBytes(UTF_8)).toString());
    ArrayNode paths = release.putArray("files").add("worker");
    files.forEach(file -> paths.add("assets/" + file));
    return "const RELEASE = " + release + ";\n" + WebAssets.text("offline.js");
  }

  private static void add(String file, Set<String> files) {
    if (files.add(file)) {
      IMPORTED
          .matcher(WebAssets.text(file))
          .results()
          .forEach(link -> add(URI.create(file).resolve(link.group(1)).toString(), files));
    }
  }
}
