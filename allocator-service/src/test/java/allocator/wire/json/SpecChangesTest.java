package allocator.wire.json;

import static org.assertj.core.api.Assertions.assertThat;

import allocator.dispatch.event.TaskSpec;
import allocator.round.Place;
import allocator.round.Task;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class SpecChangesTest {
  private static final TaskSpec TASK = TaskSpec.of(Task.of("a", 60));

  private static List<String> changes(TaskSpec before, TaskSpec after) {
    return SpecChanges.between(before, after).stream()
        .map(change -> SpecChanges.toJson(change).toString().replace('"', '\''))
        .toList();
  }

  @Test
  void eachFieldHasTheNameAndTheValuesOfTheLookUp() {
    TaskSpec before = TASK.withPlace(new Place(52.5, 13.4)).withAssignTo("w");
    TaskSpec after =
        TASK.with()
            .revision(1)
            .priority(9)
            .deadline(1_772_409_600_000L)
            .sensors(Set.of("noise"))
            .place(new Place(52.6, 13.4))
            .build();

    assertThat(changes(before, after))
        .containsExactly(
            "{'field':'priority','from':0,'to':9}",
            "{'field':'deadline','from':null,'to':'2026-03-02T00:00:00Z'}",
            "{'field':'sensors','from':[],'to':['noise']}",
            "{'field':'lat','from':52.5,'to':52.6}",
            "{'field':'assignTo','from':'w','to':null}");
  }

  @Test
  void longTextIsCutBetweenCharactersAndAChangePastTheCutStillShows() {
    String start = "🚚".repeat(100);

    assertThat(changes(TASK.withPayload(start), TASK.withPayload(start + "!")))
        .containsExactly("{'field':'payload','from':'%s','to':'%s…'}".formatted(start, start));
    assertThat(changes(TASK.withPayload(start + "?"), TASK.withPayload(start + "!"))).hasSize(1);
  }

  @Test
  void aLongListIsCutBetweenItsItemsInTheSameWayEachTime() {
    Set<String> sensors = Set.of("c".repeat(50), "a".repeat(50), "b".repeat(50));

    assertThat(changes(TASK, TASK.withSensors(sensors)))
        .containsExactly(
            "{'field':'sensors','from':[],'to':['%s','%s','…']}"
                .formatted("a".repeat(50), "b".repeat(50)));
  }
}
