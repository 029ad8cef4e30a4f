package allocator.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import allocator.cli.Cli;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Route;
import com.microsoft.playwright.options.FilePayload;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;

/**
 * Finding one's way in the console: its first map, tiles, campaigns from files, the search and the
 * address.
 */
class ConsoleMapIT extends AtTheConsole {
  /** Returns the map's middle, rounded to about a kilometre, and its zoom. */
  private String view() {
    return (String)
        dora.page()
            .evaluate(
                """
                async () => {
                  const {map} = await import('/assets/console/map.js');
                  return `${map.getCenter().lat.toFixed(2)} ${map.getCenter().lng.toFixed(2)} ${map.getZoom()}`;
                }
                """);
  }

  private void find(String text) {
    dora.page().locator("#wanted").fill(text);
    dora.page().keyboard().press("Enter");
  }

  @Test
  void theFirstMapShowsTheWorldAndLeadsToAPlaceWithNothingFromElsewhere() throws IOException {
    look("");
    dora.see("#map-note", "To find your area");
    dora.page()
        .waitForFunction(
            """
            () => {
              const canvas = document.querySelector('.leaflet-backdrop-pane canvas');
              const row = canvas.getContext('2d').getImageData(0, canvas.height >> 1, canvas.width, 1).data;
              return new Set(new Uint32Array(row.buffer)).size > 10;
            }
            """);
    dora.inspect("console-first");

    dora.press("My location");
    dora.see("#map-note", "The browser gave no location");
    dora.page().context().grantPermissions(List.of("geolocation"));
    dora.page()
        .context()
        .setGeolocation(new com.microsoft.playwright.options.Geolocation(52.37, 4.89));
    dora.pause();
    dora.press("My location");
    dora.see("#map", "52.37, 4.89");
    assertThat(view()).isEqualTo("52.37 4.89 15");

    find("https://maps.app.goo.gl/abc");
    dora.see("#found", "This link holds no coordinates");
    find("https://www.openstreetmap.org/#map=17/45.07/7.69");
    dora.see("#map", "45.07, 7.69");
    dora.press("Add a task here");
    assertThat(dora.field("lon").inputValue()).isEqualTo("7.69");
    assertThat(browser.requests).allMatch(url -> url.startsWith(served.url("/")));
  }

  @Test
  void tilesComeOnlyWhenAskedForAndTheMapSaysWhenTheyFail() throws IOException {
    ByteArrayOutputStream tile = new ByteArrayOutputStream();
    ImageIO.write(new BufferedImage(1, 1, BufferedImage.TYPE_INT_RGB), "png", tile);
    List<String> referrers = new ArrayList<>();
    look("");
    dora.press("OpenStreetMap");
    dora.see(
        "#map-note", "The map's tiles did not load, so it shows only the outline of the world.");

    dora.page()
        .route(
            "https://tile.openstreetmap.org/**",
            route -> {
              referrers.add(route.request().headers().get("referer"));
              route.fulfill(
                  new Route.FulfillOptions()
                      .setContentType("image/png")
                      .setBodyBytes(tile.toByteArray()));
            });
    dora.pause();
    dora.press("OpenStreetMap");
    dora.page().locator(".leaflet-tile-loaded").first().waitFor();
    dora.page().reload();
    dora.page().locator(".leaflet-tile-loaded").first().waitFor();

    dora.see(".leaflet-control-attribution a[href$='/copyright']", "OpenStreetMap");
    assertThat(dora.text("#map-note")).doesNotContain("did not load");
    assertThat(referrers).containsOnly(served.url("/"));
  }

  @Test
  void aDroppedFileIsPreviewedAndAddedOnce() throws IOException {
    String area = Files.readString(Cli.example("campaign/area.geojson"));
    String drop =
        """
        text => {
          const dataTransfer = new DataTransfer();
          dataTransfer.items.add(new File([text], 'area.geojson'));
          document.body.dispatchEvent(new DragEvent('drop', {dataTransfer, bubbles: true, cancelable: true}));
        }
        """;
    look("");
    dora.page().evaluate(drop, "lat,lon");
    dora.see("#campaign-preview", "No sites:");

    dora.page().evaluate(drop, area);
    dora.see("#campaign-preview", "23 sites, with 1 h 55 min of work");
    dora.inspect("console-campaign");
    assertThat(office.get("").path("status").asInt()).isEqualTo(404);
    dora.button("#campaign-box", "Add 23 sites").dblclick();
    dora.see("#messages", "Added 23 sites.");
    dora.see("#tiles", "0/23");

    dora.press("Add a campaign");
    dora.page()
        .locator("#campaign-file")
        .setInputFiles(new FilePayload("area.geojson", "application/json", area.getBytes(UTF_8)));
    dora.press("Add 23 sites");
    dora.see("#messages", "Added 0 sites. 23 had been added before.");
    assertThat(office.task("school").path("payload").asText()).isEqualTo("Measure at the gate");
  }

  @Test
  void theSearchCoversAllZonesAndTheAddressKeepsWhatItFound() throws IOException {
    Office east = new Office(served, "east");
    east.publish("Old-Lighthouse", 600, "'lat':43.7,'lon':7.27,'sensors':['lidar']");
    east.publish("lighthouse-road", 600, "'lat':44.7,'lon':8.27");
    office.publish("home", 600, "'lat':45,'lon':7");
    look("&task=home");
    dora.see("#detail-title", "Task home");

    find("  LIGHTHOUSE ");
    dora.see("#found", "lighthouse-road");
    dora.inspect("console-search");
    dora.page()
        .locator("#found button", new Page.LocatorOptions().setHasText("Old-Lighthouse"))
        .click();
    dora.see("#detail-title", "Task Old-Lighthouse");
    dora.see("#waiting", "lighthouse-road");
    assertThat(view()).isEqualTo("43.70 7.27 15");

    dora.page().reload();
    dora.see("#detail-title", "Task Old-Lighthouse");
    dora.page().goBack();
    dora.see("#detail-title", "Task home");
    assertThat(dora.page().locator("#zone").inputValue()).isEqualTo(office.zone());

    dora.page().locator("#zone").selectOption("");
    dora.see("#zones tr:has-text('east') .trouble", "");
    dora.inspect("console-zones");
  }
}
