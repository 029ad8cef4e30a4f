package allocator.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import allocator.Chromium;
import com.microsoft.playwright.Browser;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.TimeoutError;
import com.microsoft.playwright.options.AriaRole;
import com.microsoft.playwright.options.WaitForSelectorState;
import java.io.IOException;
import java.util.List;

/** One of our pages, in a user's hands. */
record Tab(Page page) {
  static Browser.NewContextOptions phoneAt(double lat) {
    return phone().setGeolocation(lat, 7).setPermissions(List.of("geolocation", "notifications"));
  }

  static Browser.NewContextOptions phone() {
    return new Browser.NewContextOptions()
        .setViewportSize(375, 720)
        .setIsMobile(true)
        .setHasTouch(true);
  }

  Tab open(String link) {
    page.navigate(link);
    return this;
  }

  static Browser.NewContextOptions desk() {
    return new Browser.NewContextOptions()
        .setViewportSize(1240, 800)
        .setTimezoneId("Asia/Kolkata")
        .setLocale("en-GB");
  }

  Tab signIn(String link, String token) {
    open(link);
    page.getByLabel("Token").fill(token);
    page.keyboard().press("Enter");

    page.locator("#search").waitFor();
    return this;
  }

  /** Fills a field of the form that is open. */
  void fill(String name, String value) {
    field(name).fill(value);
  }

  Locator field(String name) {
    return page.locator(":is(dialog[open], .drawer):visible [name=" + name + "]").first();
  }

  /** Waits until a click on the same spot no longer counts as part of the last one. */
  void pause() {
    page.waitForTimeout(750);
  }

  Tab startShift(String hours) {
    page.getByLabel("How many hours?").fill(hours);
    press("Start shift");
    see("#shift", "It ends at");
    return this;
  }

  Locator button(String within, String label) {
    return page.locator(within)
        .getByRole(AriaRole.BUTTON, new Locator.GetByRoleOptions().setName(label).setExact(true))
        .first();
  }

  void press(String label) {
    press("body", label);
  }

  void press(String within, String label) {
    button(within, label).click();
  }

  void pressTwice(String within, String label) {
    pressAgain(within, label, 1, 200);
  }

  /** The further taps land on the same spot, whatever is there by then. */
  void pressAgain(String within, String label, int more, int pauseMillis) {
    Locator button = button(within, label);
    // The page makes the pauses, since a busy machine would stretch those of the test.
    button.evaluate(
        """
        (node, [more, pause]) => node.addEventListener('click', ({clientX, clientY}) => {
          const again = () => {
            const target = document.elementFromPoint(clientX, clientY) ?? document.body;
            target.dispatchEvent(new PointerEvent('pointerup', {bubbles: true}));
            target.click();
          };
          window.tapped = Promise.all(Array.from({length: more}, (_, i) =>
            new Promise(resolve => setTimeout(() => resolve(again()), pause * (i + 1)))));
        }, {once: true})
        """,
        List.of(more, pauseMillis));
    button.click();
    page.evaluate("() => window.tapped");
  }

  void see(String selector, String words) {
    await(selector, words, WaitForSelectorState.VISIBLE);
  }

  void seeNo(String selector, String words) {
    await(selector, words, WaitForSelectorState.HIDDEN);
  }

  String text(String selector) {
    return page.locator(selector).innerText();
  }

  void signal(boolean on) {
    page.context().setOffline(!on);
  }

  /**
   * A browser under test shows every page, so this does what it would tell a page in the
   * background.
   */
  void hide(boolean hidden) {
    page.evaluate(
        """
        hidden => {
          Object.defineProperty(document, 'hidden', {value: hidden, configurable: true});
          document.dispatchEvent(new Event('visibilitychange'));
        }
        """,
        hidden);
  }

  void awaitOfflineCopy() {
    page.waitForFunction("() => navigator.serviceWorker.controller !== null");
  }

  /** Leaves a picture, and checks that the page can be used by all and fits its screen. */
  void inspect(String name) throws IOException {
    Chromium.screenshot(page, name);
    Chromium.assertAccessible(page);
    assertThat(
            page.evaluate(
                "() => document.documentElement.scrollWidth <="
                    + " document.documentElement.clientWidth"))
        .isEqualTo(true);
  }

  private void await(String selector, String words, WaitForSelectorState state) {
    try {
      page.locator(selector)
          .filter(new Locator.FilterOptions().setHasText(words))
          .first()
          .waitFor(new Locator.WaitForOptions().setState(state));
    } catch (TimeoutError e) {
      throw new AssertionError(
          selector + " with '" + words + "' is not " + state + " in:\n" + text("body"), e);
    }
  }
}
