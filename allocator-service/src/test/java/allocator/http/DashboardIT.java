package allocator.http;

import static org.assertj.core.api.Assertions.assertThat;

import allocator.Chromium;
import allocator.embedded.Ports;
import allocator.http.access.HttpOptions;
import allocator.streams.TestCluster;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("external")
class DashboardIT {
  private static final String MARKUP = "<img src=x onerror=alert(1)>";

  /** Types into a form, and sends it with the Enter key. */
  private static void submit(Page page, String form, String field, String value) {
    Locator input = page.locator("form[aria-label=" + form + "] input[name=" + field + "]");
    input.fill(value);
    input.press("Enter");
    page.locator("#sent").getByText("for " + value + ".").waitFor();
  }

  private static void awaitTimeline(Page page, String words) {
    page.locator("#timeline[aria-label*='" + words + "'] canvas").waitFor();
  }

  @Test
  void theFormsDispatchAndTheTimelineFollows() {
    try (Chromium browser = new Chromium()) {
      Page page = browser.page;
      try (Served served = new Served(TestCluster.fresh())) {
        page.navigate(served.url("/"));
        page.getByText("Nothing here yet").waitFor();
        browser.screenshot("dashboard-empty");

        submit(page, "Worker", "workerId", "van-1");
        for (String task : List.of("a", "b", MARKUP)) {
          submit(page, "Task", "taskId", task);
        }
        awaitTimeline(page, "2 initial tasks and 0 extensions");
        page.locator("#reasons[aria-label*='NO_CAPACITY 1']").waitFor();
        submit(page, "Report", "workerId", "van-1");
        awaitTimeline(page, "2 initial tasks and 1 extensions");

        page.locator("#search input").fill(MARKUP);
        page.keyboard().press("Tab");
        page.keyboard().press("Space");
        page.getByText("Task " + MARKUP + " is with van-1").waitFor();
        served.publish(
            "{'type':'TaskCompleted','zone':'"
                + MARKUP
                + "','workerId':'w','taskId':'"
                + MARKUP
                + "'}");
        page.locator("#rejected td").getByText(MARKUP).first().waitFor();
        assertThat(page.locator("img").count()).isZero();
        browser.screenshot("dashboard");
        browser.assertFitsAPhone();
        browser.screenshot("dashboard-phone");
        assertThat(browser.errors).isEmpty();
        assertThat(browser.requests).allMatch(url -> url.startsWith(served.url("/")));
      }
      page.getByText("Disconnected").waitFor();
      browser.screenshot("dashboard-disconnected");
    }
  }

  @Test
  void aServiceWithATokenAsksForIt() {
    try (Chromium browser = new Chromium();
        Served served =
            new Served(
                TestCluster.fresh(),
                "one",
                new HttpOptions(Ports.LOOPBACK, Ports.anyFree(), "secret", null, 1))) {
      browser.page.navigate(served.url("/"));
      browser.page.getByLabel("Token").fill("secret");
      browser.page.keyboard().press("Enter");
      browser.page.getByText("Nothing here yet").waitFor();
      assertThat(browser.requests).noneMatch(url -> url.contains("secret"));
    }
  }
}
