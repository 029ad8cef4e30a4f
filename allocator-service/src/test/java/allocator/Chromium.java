package allocator;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserContext;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** A real browser with a first page, which notes every console error and every request. */
public final class Chromium implements AutoCloseable {
  public final Page page;
  public final List<String> errors = new ArrayList<>();
  public final List<String> requests = new ArrayList<>();
  private final Playwright playwright;
  private final Browser browser;

  public Chromium(String... flags) {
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
    browser =
        playwright
            .chromium()
            .launch(
                new BrowserType.LaunchOptions()
                    .setArgs(List.of(flags))
                    .setExecutablePath(chosen != null ? Path.of(chosen) : onPath("chromium")));
    page = open(new Browser.NewContextOptions().setViewportSize(1240, 800));
  }

  /** Opens another page, which shares no storage with the others. */
  public Page open(Browser.NewContextOptions options) {
    return openTab(browser.newContext(options));
  }

  /**
   * Opens another page, which shares its storage and its connections with those of that context.
   */
  public Page openTab(BrowserContext context) {
    Page page = context.newPage();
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
    return page;
  }

  /** Leaves a picture in target/screenshots, for a person to look at. */
  public void screenshot(String name) {
    screenshot(page, name);
  }

  public static void screenshot(Page page, String name) {
    page.screenshot(
        new Page.ScreenshotOptions()
            .setFullPage(true)
            .setPath(Path.of("target", "screenshots", name + ".png")));
  }

  /** Asserts that axe finds nothing serious. */
  public static void assertAccessible(Page page) throws IOException {
    page.evaluate(
        "() => {" + Files.readString(Path.of("../node_modules/axe-core/axe.min.js")) + "}");
    assertThat(
            (List<?>)
                page.evaluate(
                    "async () => (await axe.run({preload: false})).violations.filter(each =>"
                        + " /serious|critical/.test(each.impact)).map(each => each.id + ' ' +"
                        + " each.nodes[0].html)"))
        .isEmpty();
  }

  public void assertFitsAPhone() {
    page.setViewportSize(360, 740);
    page.waitForFunction("document.documentElement.scrollWidth <= innerWidth");
  }

  @Override
  public void close() {
    playwright.close();
  }

  public static Path onPath(String program) {
    return Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
        .map(folder -> Path.of(folder, program))
        .filter(Files::isExecutable)
        .findFirst()
        .orElseThrow(() -> new AssertionError(program + " is not on the PATH"));
  }
}
