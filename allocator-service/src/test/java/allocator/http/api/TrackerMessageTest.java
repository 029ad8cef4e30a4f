package allocator.http.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import allocator.round.Place;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The messages have the shapes that the apps' own documents and sources give. */
class TrackerMessageTest {
  private static final long NOW = 1_800_000_000_000L;
  private static final TrackerMessage.Fix FIX =
      new TrackerMessage.Fix(1_772_438_400_000L, new Place(52.5, -4.25));

  private final List<String> faults = new ArrayList<>();

  /** Takes a query if it starts with '?', and else a body with single quotes. */
  private static TrackerMessage message(String text) {
    return text.startsWith("?")
        ? TrackerMessage.of(text.substring(1), new byte[0])
        : TrackerMessage.of(null, text.replace('\'', '"').getBytes(UTF_8));
  }

  private List<TrackerMessage.Fix> fixes(String text) {
    return message(text).fixes(NOW, faults::add);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "?id=abc&timestamp=1772438400&lat=52.5&lon=-4.25&speed=0.0&bearing=0.0&batt=80.0&mock=true",
        "?deviceid=abc&timestamp=1772438400000&location=52.5,-4.25&valid=1&note=100%",
        "?id=abc&timestamp=2026-03-02+08%3A00%3A00&lat=52.5&lon=-4.25",
        "id=abc&lat=52.5&lon=-4.25&timestamp=2026-03-02T09%3A00%3A00%2B01%3A00&charge=false",
        "{'location':{'timestamp':'2026-03-02T08:00:00.000Z','coords':{'latitude':52.5,'longitude':-4.25,'speed':-1},'event':'','extras':{},'_':'&id=x&lat=1&lon=1&'},'device_id':'abc'}"
      })
  void everyFormOfTheOsmAndProtocolGivesTheDeviceAndTheFix(String text) {
    assertThat(message(text).deviceId()).isEqualTo("abc");
    assertThat(message(text).toString()).doesNotContain("abc");
    assertThat(fixes(text)).containsExactly(FIX);
    assertThat(faults).isEmpty();
  }

  @Test
  void anOwnTracksLocationIsDatedByItsFixAndNotByItsMessage() {
    assertThat(
            fixes(
                "{'_type':'location','tid':'an','lat':52.5,'lon':-4.25,'tst':1772438400,'created_at':1772439999}"))
        .containsExactly(FIX);
  }

  @Test
  void aListKeepsItsGoodFixesOldestFirst() {
    assertThat(
            fixes(
                "[{'_type':'location','lat':1e-4,'lon':2},{'_type':'location','lat':91,'lon':0},7,"
                    + "{'_type':'location','lat':52.5,'lon':-4.25,'tst':1772438400}]"))
        .containsExactly(FIX, new TrackerMessage.Fix(NOW, new Place(0.0001, 2)));
    assertThat(faults).containsExactly("lat is 91.0; expected degrees from -90 to 90");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "[]",
        "{}",
        "id=abc&timestamp=1772438400&batt=50",
        "?id=abc&lat=52.5&lon=-4.25&valid=false",
        "{'_type':'waypoint','desc':'Home','lat':52.5,'lon':-4.25,'tst':1772438400}",
        "{'_type':'status','android':{'bo':1}}",
        "{'device_id':'abc','location':{'timestamp':'2026-03-02T08:00:00.000Z'}}"
      })
  void aMessageWithNoPositionOfThePhoneIsNoFault(String text) {
    assertThat(fixes(text)).isEmpty();
    assertThat(faults).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "?lat=52.5",
        "?lat=NaN&lon=4",
        "?lat={0}&lon={1}",
        "?lat=52&lon=4&timestamp=yesterday",
        "?lat=52&lon=4&timestamp=99999999999999999999999",
        "{'_type':'location','lat':{},'lon':1e999}",
        "{'_type':'encrypted','data':'AAAA'}",
        "{'device_id':secret"
      })
  void aFixThatCannotBeReadIsOneFault(String text) {
    assertThat(fixes(text)).isEmpty();
    assertThat(faults).singleElement().asString().doesNotContain("secret");
  }
}
