package allocator.http.api;

import static allocator.http.Morning.ROUTES;
import static allocator.http.Morning.assertHas;
import static allocator.http.Morning.at;
import static allocator.http.Morning.km;
import static allocator.http.Morning.task;
import static org.assertj.core.api.Assertions.assertThat;

import allocator.dispatch.Zone;
import allocator.dispatch.event.Break;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.ShiftSpec;
import allocator.http.Morning;
import allocator.round.Worker;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What the look-ups and the board say of breaks and batteries. */
class StopViewsTest {
  private static ShiftSpec shift(String id) {
    return ShiftSpec.of(Worker.of(id, 14_400).at(km(0), null));
  }

  private static ShiftSpec drone() {
    return shift("drone").withEnduranceSeconds(1500).withRechargeSeconds(300);
  }

  private static Morning with(ShiftSpec spec) {
    Morning town = new Morning(ROUTES);
    return town.send(new Input.WorkerOnline(town.now, spec));
  }

  /** It is 3 km from its base, which takes 300 s. */
  private static Morning withADroneAway() {
    return with(drone().withPlace(km(3)).withEndPlace(km(0)));
  }

  private static Morning charge(Morning town, int seconds) {
    return town.send(new Input.WorkerStatus(town.now, "drone", null, null, seconds));
  }

  private static JsonNode lookUp(Morning town, String id) {
    Zone copy = town.zone.excerpt(List.of(id), List.of(id, "drone"), town.now).toZone("town");
    return TaskViews.of("town", copy, id, town.now)
        .or(() -> ZoneViews.worker("town", copy, id, town.now))
        .orElseThrow();
  }

  private static String words(Morning town, String id) {
    return lookUp(town, id).get("words").asText();
  }

  @Test
  void aWorkerThatStatesNoStopsHasNoneOfTheirFields() {
    assertThat(lookUp(with(shift("anna")).until(10), "anna").toString())
        .doesNotContain("battery", "plannedStops", "leaveAt", "breaks", "rechargeSeconds");
  }

  @Test
  void aBatteryRunsDownOnlyAwayFromItsBase() {
    Morning town = with(drone()).until(100);
    assertHas(
        lookUp(town, "drone"),
        "{'battery':{'enduranceSeconds':1500,'leftSeconds':1500,'lat':0.0,'lon':0.0}}");

    town.publish(task("a", 600).withPlace(km(3))).until(205);
    JsonNode drone = lookUp(town, "drone");
    assertHas(drone.get("battery"), "{'leftSeconds':1400,'flatAt':'2026-03-02T08:26:45Z'}");
    assertThat(drone.at("/queue/0").has("stop")).isFalse();
    assertHas(drone.at("/plannedStops/0"), "{'travelSeconds':300,'lat':0.0,'lon':0.0}");
    assertHas(drone.at("/shift/online"), "{'enduranceSeconds':1500,'rechargeSeconds':300}");
    assertHas(town.shown("/map/workers", "drone"), "{'base':[0.0,0.0],'leftSeconds':1400}");
    assertThat(town.shown("/map/workers", "drone").get("toBase")).hasSize(1);
    assertThat(town.attention()).isEmpty();
  }

  @Test
  void aWorkerWithAnEndPlaceAndNoBatteryIsToldWhenToLeave() {
    Morning town = with(shift("anna").withEndPlace(km(3))).until(10);
    assertHas(lookUp(town, "anna"), "{'leaveAt':'2026-03-02T11:55:00Z'}");
    assertHas(town.shown("/map/workers", "anna"), "{'leaveAt':" + at(14_100) + "}");
  }

  @Test
  void aBreakIsPlannedAndThenPublishedAndIsNeverATask() {
    Morning town = with(shift("anna").withBreaks(List.of(new Break(1800, at(3600), at(5400)))));
    assertHas(
        lookUp(town.until(10), "anna"),
        "{'plannedStops':[{'stop':'BREAK','start':'2026-03-02T09:00:00Z','end':'2026-03-02T09:30:00Z'}]}");

    JsonNode stop = lookUp(town.until(3700), "anna").at("/queue/0");
    String id = stop.get("taskId").asText();
    assertHas(stop, "{'stop':'BREAK'}");
    assertHas(lookUp(town, id), "{'stop':'BREAK','workerId':'anna'}");
    assertThat(words(town, id))
        .isEqualTo("It is a break of anna, and ends at 2026-03-02T09:30:00Z.");
    assertThat(words(town, "anna")).isEqualTo("anna is on a break until 2026-03-02T09:30:00Z.");
    assertHas(town.board(), "{'counts':{'waiting':0,'planned':0,'assigned':0},'shownTasks':0}");
    assertThat(town.board().at("/map/tasks")).isEmpty();
    assertThat(town.board().at("/timeline/tasks")).isEmpty();
    assertThat(town.board().at("/timeline/breaks")).hasSize(1);

    // The zone has yet to act on the end of the break.
    town.now = at(5401);
    assertThat(town.attention()).isEmpty();
    assertThat(words(town.until(5410), id)).isEqualTo("It is a break of anna, and is over.");
  }

  @Test
  void aBreakBehindASlowTaskShowsItsRealEnd() {
    Morning town = with(shift("anna").withBreaks(List.of(new Break(600, at(600), at(1200)))));
    town.publish(task("a", 590)).until(700).complete("anna", "a", "").until(710);
    assertHas(
        lookUp(town, "anna").at("/queue/0"),
        "{'stop':'BREAK','start':'2026-03-02T08:11:40Z','end':'2026-03-02T08:21:40Z'}");
  }

  @Test
  void aBatteryThatFallsShortOfTheBaseNeedsAttention() {
    Morning town = charge(withADroneAway().until(10), 120).until(20);
    assertThat(town.attention()).containsExactly("BATTERY drone");
    assertThat(town.item("drone").get("words").asText())
        .isEqualTo(
            "The battery of drone will be flat at 2026-03-02T08:02:10Z, 3 min short of the base.");
    assertThat(town.until(200).item("drone").get("words").asText())
        .isEqualTo(
            "The battery of drone has been flat since 2026-03-02T08:02:10Z, away from the base.");
    assertThat(charge(town, 600).until(210).attention()).isEmpty();
  }

  @Test
  void aWorkerThatIsOverdueAtItsBaseGetsNoWorkAndLosesNothing() {
    Morning town = charge(withADroneAway().until(10), 300).until(20);
    assertThat(town.attention()).isEmpty();

    JsonNode item = town.until(910).item("drone");
    assertHas(item, "{'kind':'LATE','stop':'RECHARGE'}");
    assertThat(item.has("timeOutAt")).isFalse();
    assertThat(item.get("words").asText())
        .isEqualTo(
            "drone is 5 min late with a recharge, and gets no work until it is reported done.");
  }

  @Test
  void aTaskBeyondAFullBatterySaysByHowMuchWhileItWaitsAndOnceItHasExpired() {
    Morning town = with(drone());
    town.publish(task("far", 480).withPlace(km(6)).withDeadline(at(7200))).until(20);
    String sum = "takes drone 28 min from the base and back; the battery lasts 25 min.";

    assertThat(words(town, "far")).isEqualTo("It " + sum);
    assertHas(
        town.shown("/map/tasks", "far"), "{'reason':'OUT_OF_REACH','why':'beyond a full battery'}");
    assertThat(words(town.until(7300), "far")).endsWith(", because it " + sum);
  }

  @Test
  void aTaskOutsideADronesAreaIsNotBlamedOnItsBattery() {
    Morning town = with(drone().withRadiusMeters(1000.0));
    town.publish(task("far", 60).withPlace(km(2))).until(20);
    assertThat(words(town, "far")).startsWith("It lies outside the area");
  }
}
