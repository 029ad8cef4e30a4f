package allocator.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import allocator.Chromium;
import allocator.cli.Cli;
import allocator.streams.TestCluster;
import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.TimeoutError;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * A seeded mix of taps, lost signals, lost answers, reloads and edits. Whatever their timing, the
 * page and the service must end in agreement. {@code -Dseed} and {@code -Dsteps} choose another
 * run.
 */
@Tag("external")
class HurriedWorkerIT {
  private static final long SEED = Long.getLong("seed", 1);
  private static final int STEPS = Integer.getInteger("steps", 70);

  /** Notes each answer to a task that the page takes, each Undo, and each thing that it says. */
  private static final String WITNESS =
      """
      const note = (...line) => localStorage.seen = JSON.stringify([...JSON.parse(localStorage.seen ?? '[]'), line]);
      const said = new WeakSet();
      addEventListener('DOMContentLoaded', () => {
        document.body.addEventListener('click', ({target}) => {
          if (target.textContent === 'Undo') note('undo', target.previousSibling.textContent.replace(/, at .*/, ''));
        }, true);
        new MutationObserver(() => {
          for (const line of document.querySelectorAll('#bar p, .notice p'))
            if (!said.has(line)) { said.add(line); note('said', line.textContent); }
        }).observe(document.body, {childList: true, subtree: true});
      });
      const trueFetch = fetch;
      window.fetch = async (url, options) => {
        const answer = await trueFetch(url, options);
        if (options?.method && localStorage.loseAnswer) {
          delete localStorage.loseAnswer;
          throw new TypeError('the answer was lost');
        }
        return answer;
      };
      """;

  private final Random random = new Random(SEED);
  private final List<String> tasks = new ArrayList<>();
  private final List<String> story = new ArrayList<>();

  private Office office;
  private Tab ana;

  @Test
  void thePageAndTheServiceEndInAgreement() {
    try (Chromium browser = new Chromium();
        Served served =
            new Served(
                TestCluster.fresh(), "one", Served.guarded(Office.TOKEN, null), Office.ROUTES)) {
      office = new Office(served, "town");
      ana = new Tab(browser.open(Tab.phoneAt(45)));
      ana.page().addInitScript(WITNESS);
      ana.open(office.link("ana", 86_400)).startShift("12").awaitOfflineCopy();
      for (int step = 0; step < STEPS; step++) {
        step(step);
        ana.page().waitForTimeout(random.nextInt(400));
      }

      ana.signal(true);
      ana.page().evaluate("() => delete localStorage.loseAnswer");
      await()
          .pollInSameThread()
          .atMost(TestCluster.PATIENCE)
          .untilAsserted(this::assertSameStanding);
      assertEveryDoneIsAccountedFor();
      assertThat(browser.errors).allMatch(error -> error.startsWith("Failed to load resource"));
    }
  }

  private void step(int step) {
    if (office.get("").path("waitingTasks").asInt() < 2) {
      tasks.add("t" + step);
      office.publish("t" + step, 60, "'lat':45.00" + random.nextInt(10) + ",'lon':7");
    }
    String held = office.worker("ana").at("/queue/0/taskId").asText(tasks.get(tasks.size() - 1));
    int choice = random.nextInt(20);
    story.add(step + ":" + choice + "@" + held);
    switch (choice) {
      case 0, 1, 2, 3, 4 -> pressDone("result " + step);
      case 5 -> tap("#current", "Decline");
      case 6 -> undo();
      case 7 -> tap("#current", "Running late");
      case 8 -> tap("#notices", "Dismiss");
      case 9 -> ana.signal(false);
      case 10, 11, 12 -> ana.signal(true);
      case 13, 14 -> ana.page().reload();
      case 15 -> ana.page().evaluate("() => localStorage.loseAnswer = 1");
      case 16 -> office.edit(held, "'payload':'edit " + step + "'");
      case 17 -> office.edit(held, random.nextBoolean() ? "'priority':5" : "'assignTo':'ben'");
      case 18 -> office.cancel(held);
      default -> {
        ana.hide(true);
        ana.hide(false);
      }
    }
    if (office.task(held).has("assignTo")
        || office.task(held).path("reason").asText().equals("DECLINED")) {
      office.cancel(held);
    }
  }

  /** Returns false if the page offers no such button just now. */
  private boolean tap(String within, String label) {
    try {
      ana.button(within, label)
          .click(new Locator.ClickOptions().setTimeout(1_500).setClickCount(1 + random.nextInt(2)));
      return true;
    } catch (TimeoutError e) {
      return false;
    }
  }

  private void pressDone(String result) {
    try {
      ana.page()
          .locator("#result textarea")
          .fill(result, new Locator.FillOptions().setTimeout(1_500));
    } catch (TimeoutError e) {
      return;
    }
    tap("#current", "Done");
    if (ana.page().locator("dialog[open]").count() > 0) {
      ana.press("Yes, it is done");
    }
    if (random.nextBoolean()) {
      ana.hide(true);
      ana.hide(false);
    }
  }

  private void undo() {
    tap(ana.page().locator("#bar button").count() > 0 ? "#bar" : "#unsent", "Undo");
  }

  private void assertSameStanding() {
    JsonNode worker = office.worker("ana");
    assertThat(ana.text("#status")).as("%s", story).isEqualTo("● Connected");
    assertThat(ana.text("#unsent")).isEmpty();
    assertThat(worker.path("state").asText()).isEqualTo("ONLINE");
    assertThat(worker.path("queue"))
        .as("a free worker has work: %s, %s", worker, story)
        .isNotEmpty();
    assertThat(ana.page().locator("#task h2").allInnerTexts())
        .containsExactly(worker.at("/queue/0/taskId").asText());
    assertThat(String.join("", ana.page().locator("#task .payload").allInnerTexts()))
        .isEqualTo(worker.at("/queue/0/payload").asText());
    assertThat(ana.text("#times").contains("Running late")).isEqualTo(worker.has("freeAt"));
  }

  /**
   * The service has a completion exactly where the page said that a Done counted, and no Done went
   * unanswered.
   */
  private void assertEveryDoneIsAccountedFor() {
    List<String> seen =
        Cli.parse((String) ana.page().evaluate("() => localStorage.seen"))
            .valueStream()
            .map(line -> line.get(0).asText() + " " + line.get(1).asText())
            .toList();
    int counted = 0;
    for (String task : tasks) {
      boolean completed = office.history(task).contains("COMPLETED ana");
      List<String> lines =
          seen.stream()
              .filter(line -> line.matches(".*(Done:|Done for) " + task + "\\b.*"))
              .toList();
      assertThat(lines.contains("said Your Done for " + task + " counted."))
          .as("%s: %s in %s", task, lines, story)
          .isEqualTo(completed);
      if (!lines.isEmpty()) {
        assertThat(lines.get(lines.size() - 1))
            .as("%s", story)
            .matches("undo .*|said Your Done .*");
      }
      if (completed) {
        assertThat(lines.get(0)).isEqualTo("said Done: " + task);
        counted++;
      }
    }
    assertThat(counted).as("%s", story).isPositive();
  }
}
