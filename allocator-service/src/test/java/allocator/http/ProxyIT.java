package allocator.http;

import static org.assertj.core.api.Assertions.assertThat;

import allocator.Chromium;
import allocator.embedded.Ports;
import allocator.http.access.HttpOptions;
import allocator.http.access.PublicUrl;
import allocator.streams.TestCluster;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The guide's set-up: a real proxy with TLS on this machine, and a name that is not localhost. */
@Tag("external")
class ProxyIT {
  private final int port = Ports.anyFree();
  private final String address = "https://" + Caddy.HOST + ":" + port;
  private final HttpOptions http =
      Served.guarded(Office.TOKEN, null).withPublicUrl(PublicUrl.parse(address + "/"));

  @Test
  void aPhoneWorksThroughTheProxyAndOpensItsPageWhileThatIsDown() throws IOException {
    try (Chromium browser = new Chromium(Caddy.BROWSER_FLAGS.toArray(String[]::new));
        Served served = new Served(TestCluster.fresh(), "one", http, Office.ROUTES)) {
      Office office = new Office(served, "default");
      Tab ana = new Tab(browser.open(Tab.phoneAt(45)));
      String link;
      try (Caddy unused = new Caddy(port, served.port)) {
        Tab console = new Tab(browser.page).open(address);
        console.page().getByLabel("Token").fill(Office.TOKEN);
        console.page().keyboard().press("Enter");
        console.press("Invite a worker");
        console.page().locator("#invited").fill("ana");
        console.press("Make link");
        link = console.page().locator("#invitation a").getAttribute("href");
        assertThat(List.of(link, office.link("ana", 60)))
            .allMatch(each -> each.startsWith(address + "/worker#"));

        ana.open(link).startShift("4").awaitOfflineCopy();
        assertThat(office.worker("ana").at("/shift/lat").asDouble()).isEqualTo(45);
        ana.page()
            .context()
            .setGeolocation(new com.microsoft.playwright.options.Geolocation(45.0002, 7));
        office.awaitAt("/workers/ana", "/position/lat", 45.0002);
        office.publish("bridge", 600, "'lat':45.01,'lon':7");
        ana.see("#task", "bridge");
        assertThat(ana.page().context().cookies()).isNotEmpty().allMatch(cookie -> cookie.secure);
        assertThat(firstStreamedTask(ana, office)).isEqualTo("streamed");
      }

      ana.open("about:blank").open(link).see("#status", "No connection");
      ana.press("#current", "Done");
      ana.see("#unsent", "Done: bridge");
      try (Caddy unused = new Caddy(port, served.port)) {
        ana.see("#notices", "Your Done for bridge counted.");
      }
      assertThat(served.statusOf("GET /health/live HTTP/1.1\nHost: other.test:" + port))
          .isEqualTo("403");
    }
  }

  /**
   * A proxy that buffered the stream would go unnoticed, since the page also looks every few
   * seconds.
   */
  private static Object firstStreamedTask(Tab tab, Office office) {
    office.post("WorkerOnline", "'workerId':'ben','onlineSeconds':3600");
    tab.page()
        .evaluate(
            """
            async token => {
              const answer = await fetch('api/assignments/stream?worker=ben', {headers: {Authorization: 'Bearer ' + token}});
              window.lines = answer.body.pipeThrough(new TextDecoderStream()).getReader();
            }
            """,
            Office.TOKEN);
    office.publish("streamed", 600, "'assignTo':'ben'");
    return tab.page()
        .evaluate(
            """
            async () => {
              for (let text = '', turn = 0; turn < 10; turn++) {
                text += (await lines.read()).value;
                if (/"taskId":"\\w+"/.test(text)) return text.match(/"taskId":"(\\w+)"/)[1];
              }
            }
            """);
  }
}
