package allocator.http.api;

import static allocator.http.Morning.FILL;
import static allocator.http.Morning.ROUTES;
import static allocator.http.Morning.at;
import static allocator.http.Morning.km;
import static allocator.http.Morning.site;
import static allocator.http.Morning.task;
import static org.assertj.core.api.Assertions.assertThat;

import allocator.dispatch.Zone;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.After;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Repeat;
import allocator.dispatch.event.TaskSpec;
import allocator.dispatch.settings.Settings;
import allocator.http.Morning;
import allocator.http.words.Words;
import allocator.round.Worker;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What a dispatcher reads in a look-up. */
class WordsTest {
  private static final String BOTH = "allocator.http.Morning#bothModes";
  private static final int DAY = 86_400;
  private static final Pattern INSTANT = Pattern.compile("\\d{4}-\\d\\d-\\d\\dT[\\d:.]+Z");
  private static final Pattern NOT_PLAIN =
      Pattern.compile(
          "[A-Z]{2}|_|--|[a-z][A-Z]|\\b(null|publish\\w*|tentative\\w*|revis\\w+|pin(ned)?|rounds?|mode)\\b|-\\d");
  private static final Pattern SECONDS = Pattern.compile("(\\d+) s\\b");

  private static JsonNode lookUp(Morning town, String id) {
    Zone copy = town.zone.excerpt(List.of(id), List.of(id), town.now).toZone("town");
    return TaskViews.of("town", copy, id, town.now)
        .or(() -> ZoneViews.worker("town", copy, id, town.now))
        .orElseThrow();
  }

  private static String words(Morning town, String id) {
    return lookUp(town, id).get("words").asText();
  }

  @ParameterizedTest
  @CsvSource({
    "0,1 s",
    "60,1 min",
    "119,119 s",
    "120,2 min",
    "3590,1 h",
    "43631,12 h 7 min",
    "172799,2 days",
    "183600,2 days 3 h"
  })
  void durationsAreWrittenAsPeopleSayThem(long seconds, String words) {
    assertThat(Words.span(1000 * seconds)).isEqualTo(words);
  }

  @ParameterizedTest
  @MethodSource(BOTH)
  void aTaskBookedForATimeWithNoShiftSaysSo(Settings settings) {
    Morning town =
        new Morning(settings).publish(task("a", 600).withNotBefore(at(2 * DAY))).until(10);
    String expected = "It is booked for 2026-03-04T08:00:00Z, and no one has a shift at that time.";
    assertThat(words(town, "a")).isEqualTo(expected);

    town.online("anna", 3600).until(20);
    assertThat(words(town, "a")).isEqualTo(expected);
    assertThat(lookUp(town, "a").get("reason").asText()).isEqualTo("NO_WORKER");
  }

  @ParameterizedTest
  @MethodSource(BOTH)
  void aBookingThatIsTooLongForTheEndOfAShiftTellsOfBoth(Settings settings) {
    Morning town =
        new Morning(settings)
            .online("anna", 2 * DAY + 300)
            .publish(task("a", 600).withNotBefore(at(2 * DAY)))
            .until(10);

    assertThat(lookUp(town, "a").get("reason").asText()).isEqualTo("TOO_LONG");
    assertThat(words(town, "a"))
        .startsWith("It is booked for 2026-03-04T08:00:00Z. It ")
        .endsWith(
            settings.plansRoutes()
                ? "but the shift ends at 2026-03-04T08:05:00Z."
                : "takes 10 min, and no one who could do it has that much of a shift left by"
                    + " then.");
  }

  @Test
  void aLongWayIsInHoursForPeopleAndInSecondsForPrograms() {
    Morning town =
        new Morning(ROUTES)
            .online("anna", 3600)
            .publish(task("a", 60).withPlace(km(436.305)))
            .until(10);

    assertThat(lookUp(town, "a").get("explanation").asText()).contains("anna, 43631 s away");
    assertThat(words(town, "a"))
        .isEqualTo(
            "It does not fit into a shift: at best anna, who is 12 h 7 min away, would finish at"
                + " 2026-03-02T20:08:21Z, but the shift ends at 2026-03-02T09:00:00Z.");
  }

  @ParameterizedTest
  @MethodSource(BOTH)
  void anExpiredTaskSaysWhyItWasLost(Settings settings) {
    Morning town =
        new Morning(settings)
            .online("anna", 3 * DAY)
            .publish(task("scan", 60, "lidar").withDeadline(at(600)));
    town.publish(task("then", 60).withAfter(new After("scan", 0)))
        .publish(task("old", 60).withAssignTo("bruno"))
        .until(DAY + 60);

    assertThat(lookUp(town, "scan").get("explanation").asText())
        .endsWith("for the reason MISSING_SENSOR");
    assertThat(words(town, "scan"))
        .isEqualTo(
            "It missed its deadline at 2026-03-02T08:10:00Z, because no one on shift had lidar.");
    assertThat(words(town, "then"))
        .isEqualTo("It expired because scan, which it comes after, was cancelled or expired.");
    assertThat(words(town, "old"))
        .startsWith(
            "It expired after waiting for 24 h, because bruno, for whom it was reserved, had no"
                + " shift");
  }

  @Test
  void aSiteAndAWorkerHaveWordsToo() {
    Morning town =
        new Morning(ROUTES)
            .online("anna", 7200)
            .publish(site("well", 600))
            .until(15)
            .complete("anna", "well~1", "4.2")
            .until(195);

    assertThat(words(town, "well"))
        .startsWith(
            "It was last read 3 min ago, and is fresh until 2026-03-02T08:10:15Z. Its next visit is"
                + " planned for anna at ");
    assertThat(words(town, "anna")).isEqualTo("anna is on shift until 2026-03-02T10:00:00Z.");
  }

  @Test
  void noWordsOfARandomZoneHoldAConstantOrARawCountOfSeconds() {
    List<Settings> settings =
        List.of(
            FILL,
            ROUTES,
            ROUTES.withOnTime(0.9),
            ROUTES.withCompletion(Settings.Completion.ASSUMED));
    Set<String> all = new TreeSet<>();
    Set<String> kinds = new TreeSet<>();
    for (int seed = 0; seed < 16; seed++) {
      Random random = new Random(seed);
      Morning town = new Morning(settings.get(seed % 4).withEffort(0.05));
      for (int step = 0; step < 60; step++) {
        town.zone.apply(randomInput(random, town, step), town.now);
        JsonNode board = town.until(200L * step + random.nextInt(200)).board();
        all.addAll(board.findValuesAsText("words"));
        kinds.addAll(board.get("attention").findValuesAsText("kind"));
        assertThat(board.at("/attention/items").findValuesAsText("id")).doesNotHaveDuplicates();
        assertThat(board.findValuesAsText("why")).allMatch(why -> why.matches("\\S+( \\S+){1,5}"));
        for (int i = step % 5; i <= step; i += 5) {
          for (String id : List.of("t" + i, "w" + i)) {
            if (town.zone.task(id, town.now) != null || town.zone.worker(id) != null) {
              all.addAll(lookUp(town, id).findValuesAsText("words"));
            }
          }
        }
      }
    }

    assertThat(kinds).contains("DEADLINE", "SILENT", "LATE", "NO_WORKERS", "STUCK", "STALE");
    for (String each : all) {
      String text = INSTANT.matcher(each).replaceAll("noon");
      assertThat(text)
          .matches("(It|No one|One|Another|w\\d) .*[^.]\\.")
          .doesNotContainPattern(NOT_PLAIN);
      assertThat(SECONDS.matcher(text).results())
          .as(text)
          .allMatch(count -> Integer.parseInt(count.group(1)) <= 120);
    }
  }

  private static Input randomInput(Random random, Morning town, int step) {
    long now = town.now;
    String worker = "w" + random.nextInt(3);
    String other = "t" + random.nextInt(step + 1);
    String[] sensors =
        Stream.of("air", "lidar").filter(name -> random.nextInt(3) == 0).toArray(String[]::new);
    List<TaskEntry> queue =
        town.zone.worker(worker) == null ? List.of() : town.zone.queueOf(worker);
    int kind = random.nextInt(12);
    if (kind < 2) {
      return new Input.WorkerOnline(
          now,
          Worker.of(worker, 600 + random.nextInt(9000))
              .at(km(0), random.nextBoolean() ? null : 9000.0)
              .withSensors(Set.of(sensors))
              .withEndPlace(random.nextBoolean() ? null : km(1)));
    } else if (kind == 2) {
      return random.nextBoolean()
          ? new Input.TaskCancelled(now, other)
          : new Input.WorkerStatus(now, worker, null, now + 900_000);
    } else if (kind < 6 && !queue.isEmpty()) {
      return kind == 3
          ? new Input.TaskDeclined(now, worker, queue.get(0).id())
          : new Input.TaskCompleted(now, worker, queue.get(0).id());
    }
    TaskSpec spec =
        task("t" + step, 130 + random.nextInt(900), sensors).withPlace(km(random.nextInt(20)));
    spec =
        random.nextInt(4) > 0
            ? spec
            : random.nextBoolean() ? spec.withAssignTo(worker) : spec.withReadings(2);
    if (kind == 6) {
      return new Input.TaskPublished(now, spec.withRepeat(new Repeat(1500, null)));
    }
    long opens = now + (random.nextBoolean() ? 0 : random.nextInt(9_000_000));
    return new Input.TaskPublished(
        now,
        spec.withNotBefore(opens)
            .withDeadline(
                random.nextBoolean() ? null : opens + 1_100_000 + random.nextInt(3_000_000))
            .withAfter(kind == 7 && !other.equals(spec.id()) ? new After(other, 300) : null));
  }
}
