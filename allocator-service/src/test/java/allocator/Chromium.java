package allocator;

import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** A real browser with one page, which notes every console error and every request. */
public final class Chromium implements AutoCloseable {
  public final Page page;
  public final List<String> errors = new ArrayList<>();
  public final List<String> requests = new ArrayList<>();
  private final Playwright playwright;

  public Chromium() {
    playwright =
        Playwright.create(
            new Playwright.CreateOptions()
                .setEnv(
                    Map.of(
                        "PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD",
                        "1",
                        "PLAYWRIGHT_NODEJS_PATH",
                        onPath("node").toString())));
    String chosen = System.getenv("CHROMIUM");
    page =
        playwright
            .chromium()
            .launch(
                new BrowserType.LaunchOptions()
                    .setExecutablePath(chosen != null ? Path.of(chosen) : onPath("chromium")))
            .newPage();
    page.setViewportSize(1240, 800);
    page.setDefaultTimeout(60_000);
    page.onConsoleMessage(
        message -> {
          if (message.type().equals("error")) {
            errors.add(message.text());
          }
        });
    page.onPageError(errors::add);
    page.onDialog(
        dialog -> {
          errors.add("a dialog opened");
          dialog.dismiss();
        });
    page.onRequest(request -> requests.add(request.url()));
  }

  /** Leaves a picture in target/screenshots, for a person to look at. */
  public void screenshot(String name) {
    page.screenshot(
        new Page.ScreenshotOptions()
            .setFullPage(true)
            .setPath(Path.of("target", "screenshots", name + ".png")));
  }

  public void assertFitsAPhone() {
    page.setViewportSize(360, 740);
    page.waitForFunction("document.documentElement.scrollWidth <= innerWidth");
  }

  @Override
  public void close() {
    playwright.close();
  }

  private static Path onPath(String program) {
    return Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
        .map(folder -> Path.of(folder, program))
        .filter(Files::isExecutable)
        .findFirst()
        .orElseThrow(() -> new AssertionError(program + " is not on the PATH"));
  }
}
