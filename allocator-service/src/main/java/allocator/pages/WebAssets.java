package allocator.pages;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** The files that the reports and the dashboard are made of. */
public final class WebAssets {
  public static final String LIBRARY = "echarts.js";

  private WebAssets() {}

  public static String text(String name) {
    String path =
        name.equals(LIBRARY)
            ? "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.min.js"
            : "/allocator/web/" + name;
    try (InputStream in = requireNonNull(WebAssets.class.getResourceAsStream(path), path)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
