package allocator.pages;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** The files that the reports and the pages are made of. */
public final class WebAssets {
  public static final String LIBRARY = "echarts.js";

  private WebAssets() {}

  public static boolean has(String name) {
    return WebAssets.class.getResource(pathOf(name)) != null;
  }

  public static String text(String name) {
    try (InputStream in = requireNonNull(WebAssets.class.getResourceAsStream(pathOf(name)), name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String pathOf(String name) {
    return switch (name) {
      case LIBRARY -> "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.min.js";
      case "leaflet.js", "leaflet.css" -> "/META-INF/resources/webjars/leaflet/1.9.4/dist/" + name;
      case "topojson.js" -> "/META-INF/resources/webjars/topojson/1.6.26/topojson.min.js";
      case "world.json" -> "/allocator/web/world/world_50m.json";
      default -> "/allocator/web/" + name;
    };
  }
}
