package allocator.http;

import static org.assertj.core.api.Assertions.assertThat;

import allocator.Chromium;
import allocator.streams.TestCluster;
import com.microsoft.playwright.Route;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestInfo;

/** A dispatcher called dora at the console, in a real browser. Each test has its own zone. */
@Tag("external")
abstract class AtTheConsole {
  static final ZoneId DESK_TIME = ZoneId.of("Asia/Kolkata");

  static Served served;
  static Chromium browser;

  Office office;
  Tab dora;

  @BeforeAll
  static void start() {
    served =
        new Served(
            TestCluster.fresh(), "one", Served.guarded(Office.TOKEN, "read-secret"), Office.ROUTES);
    browser = new Chromium();
  }

  @AfterAll
  static void stop() {
    browser.close();
    served.close();
  }

  @BeforeEach
  void sitDown(TestInfo test) {
    office = new Office(served, test.getTestMethod().orElseThrow().getName());
    dora =
        new Tab(
            browser.open(Tab.desk().setPermissions(List.of("clipboard-read", "clipboard-write"))));
    // No test may reach the real tile server.
    dora.page().route("https://tile.openstreetmap.org/**", Route::abort);
    browser.errors.clear();
    browser.requests.clear();
  }

  @AfterEach
  void showedNoRawText() {
    String shown = dora.text("body");
    dora.page().context().close();
    assertThat(shown.replaceFirst("(?s)Rejected input.*", ""))
        .doesNotContainPattern(
            "[A-Z]{3,}_[A-Z]{3,}|undefined|NaN|Invalid Date|\\d{4}-\\d\\d-\\d\\dT");
    assertThat(browser.errors).allMatch(error -> error.startsWith("Failed to load resource"));
  }

  String tokenOf(String name) {
    return office
        .send("POST", "/api/tokens", "{'name':'" + name + "','role':'dispatcher'}")
        .path("token")
        .asText();
  }

  /** Opens her zone, with more of the address if that is not empty. */
  void look(String more) {
    dora.signIn(served.url("/?zone=" + office.zone() + more), tokenOf("dora"));
  }

  void online(String workerId, String fields) {
    office.post(
        "WorkerOnline",
        "'workerId':'"
            + workerId
            + "','onlineSeconds':14400"
            + (fields.isEmpty() ? "" : "," + fields));
  }

  void assign(String taskId, String workerId, String fields) {
    office.publish(taskId, 600, fields);
    office.awaitAt("/tasks/" + Served.encode(taskId), "/workerId", workerId);
  }

  /** Returns a time as she would type it. */
  static String inMinutes(int minutes) {
    return LocalDateTime.now(DESK_TIME)
        .plusMinutes(minutes)
        .truncatedTo(ChronoUnit.MINUTES)
        .toString();
  }
}
