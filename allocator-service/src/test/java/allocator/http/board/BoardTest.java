package allocator.http.board;

import static allocator.http.Morning.FILL;
import static allocator.http.Morning.ROUTES;
import static allocator.http.Morning.assertHas;
import static allocator.http.Morning.at;
import static allocator.http.Morning.km;
import static allocator.http.Morning.site;
import static allocator.http.Morning.task;
import static org.assertj.core.api.Assertions.assertThat;

import allocator.dispatch.event.After;
import allocator.dispatch.event.Input;
import allocator.dispatch.settings.Settings;
import allocator.http.Morning;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class BoardTest {
  private static final String TASKS = "/map/tasks";

  @ParameterizedTest
  @MethodSource("allocator.http.Morning#bothModes")
  void eachTaskSaysWhoHasItOrInAFewWordsWhyNoOneDoes(Settings settings) {
    Morning town = new Morning(settings).online("anna", 3600, "camera").online("carla", 60);
    town.send(new Input.WorkerOffline(town.now, "carla"))
        .publish(task("a", 3000).withDeadline(at(9000)))
        .until(10);
    town.publish(task("b", 3000))
        .publish(task("scan", 60, "lidar"))
        .publish(task("then", 60).withAfter(new After("b", 0)));
    town.publish(task("later", 60).withNotBefore(at(172_800))).until(20);

    assertHas(town.shown(TASKS, "a"), "{'workerId':'anna','deadline':" + at(9000) + "}");
    assertThat(
            Stream.of("b", "scan", "then", "later")
                .map(id -> town.shown(TASKS, id).get("why").asText()))
        .containsExactly("all are busy", "needs lidar", "after b", "booked for later");
    assertHas(town.shown("/map/workers", "anna"), "{'sensors':['camera']}");
    assertHas(
        town.board(),
        "{'counts':{'waiting':4,'planned':0,'assigned':1},'offShift':['carla'],'sensors':[{'name':'lidar','tasks':1},{'name':'camera','tasks':0}]}");
  }

  @Test
  void sitesComeStalestFirstAndTheirVisitsAreInNoCount() {
    Morning town =
        new Morning(ROUTES)
            .online("anna", 7200)
            .publish(site("a-well", 600).withPlace(km(0)))
            .publish(site("mast", 600, "lidar"));
    town.publish(task("booked", 60).withNotBefore(at(3000)))
        .until(15)
        .complete("anna", "a-well~1", "💧".repeat(100))
        .until(75);

    assertThat(town.board().at("/map/sites").findValuesAsText("id"))
        .containsExactly("mast", "a-well");
    assertHas(
        town.shown("/map/sites", "a-well"),
        "{'at':[0.0,0.0],'periodSeconds':600,'ageSeconds':60,'fresh':true,'result':'"
            + "💧".repeat(79)
            + "…'}");
    assertHas(town.shown(TASKS, "mast~1"), "{'seriesId':'mast','state':'waiting'}");
    assertHas(town.shown(TASKS, "booked"), "{'workerId':'anna','state':'planned'}");
    assertHas(town.board(), "{'counts':{'waiting':0,'planned':1,'assigned':0}}");
  }

  @Test
  void theListsAreBoundedAndTheCountsAreNot() {
    Morning town = new Morning(ROUTES);
    for (int i = 0; i < 10_010; i++) {
      town.publish(task("t" + i, 60)).publish(site("s" + i, 600));
    }
    for (int i = 0; i < 510; i++) {
      town.online("w" + i, 60).send(new Input.WorkerOffline(town.now, "w" + i));
    }

    JsonNode board = town.board();

    assertThat(board.at(TASKS)).hasSize(10_000);
    assertThat(board.at("/map/sites")).hasSize(10_000);
    assertThat(board.get("offShift")).hasSize(500);
    assertThat(board.at("/counts/waiting").asInt()).isEqualTo(10_010);
  }

  @Test
  void aTaskOfSeveralReadingsCountsOnceAndWaitsWhileOneOfThemDoes() {
    Morning town =
        new Morning(FILL).online("anna", 3600).publish(task("a", 600).withReadings(3)).until(30);

    assertHas(
        town.shown(TASKS, "a"),
        "{'state':'waiting','workerId':'anna','why':'needs one more worker'}");
    assertHas(town.board(), "{'counts':{'waiting':1,'planned':0,'assigned':0}}");
  }
}
