package allocator.dispatch;

import static allocator.dispatch.Harness.ROUTES;
import static allocator.dispatch.Harness.at;
import static allocator.dispatch.Harness.task;
import static allocator.dispatch.Harness.worker;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import allocator.dispatch.entry.Footprint;
import allocator.dispatch.entry.Reading;
import allocator.dispatch.entry.Series;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.TaskEntry.Status;
import allocator.dispatch.event.After;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Output;
import allocator.dispatch.event.Repeat;
import allocator.dispatch.event.TaskSpec;
import allocator.dispatch.settings.Settings;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SitesTest {
  private static final Settings REPORTED = ROUTES.withCompletion(Settings.Completion.REPORTED);
  private static final int DAY = 86_400;

  private final Harness zone = new Harness(ROUTES);

  private static TaskSpec site(String id, double north, int period, Integer until) {
    return TaskSpec.of(task(id, 120, north))
        .withRepeat(new Repeat(period, until == null ? null : at(until)));
  }

  /** Returns when each reading of the site ends, in seconds. */
  private static List<Long> readings(Harness zone, String site) {
    return zone.outputs.stream()
        .flatMap(
            output ->
                output instanceof Output.TaskAssigned visit && site.equals(visit.seriesId())
                    ? Stream.of((visit.slot().end() - Harness.EPOCH) / 1000)
                    : Stream.empty())
        .toList();
  }

  private static List<Long> gaps(List<Long> ends) {
    return IntStream.range(1, ends.size()).mapToObj(i -> ends.get(i) - ends.get(i - 1)).toList();
  }

  @Test
  void aSiteIsKeptFreshAndNotPestered() {
    zone.online(worker("w", 30_000, 0)).publish(site("a", 2, 3600, 18_000)).until(DAY);

    assertThat(readings(zone, "a")).hasSizeBetween(5, 7).startsWith(325L);
    assertThat(gaps(readings(zone, "a"))).allMatch(gap -> gap >= 1800 && gap <= 3600);
    assertThat(zone.outcomes)
        .endsWith("a COMPLETED []", "a~" + (readings(zone, "a").size() + 1) + " CANCELLED []");
  }

  @Test
  void aNeglectedSiteNeedsOneVisitAndNotAPile() {
    zone.publish(site("a", 1, 3600, 2 * DAY))
        .until(30 * 3600)
        .online(worker("w", 1500, 0))
        .until(2 * DAY);

    assertThat(readings(zone, "a")).containsExactly(30 * 3600 + 225L);
    assertThat(zone.news()).noneMatch(line -> line.contains("expires"));
  }

  @Test
  void theFirstVisitWaitsForTheSitesEarliestStart() {
    zone.online(worker("w", 9000, 0))
        .publish(site("a", 1, 3600, null).withNotBefore(at(2000)))
        .until(2500);

    assertThat(readings(zone, "a")).containsExactly(2120L);
  }

  @Test
  void aCancelEndsTheSeriesAndItsVisit() {
    zone.online(worker("w", 30_000, 0))
        .publish(site("a", 5, 3600, null))
        .until(100)
        .cancel("a")
        .until(DAY / 2.0);

    assertThat(zone.news()).containsExactly("5: a~1 to w from 505", "100: a~1 off w, CANCELLED");
    assertThat(zone.outcomes).containsExactly("a CANCELLED []", "a~1 CANCELLED []");
  }

  @Test
  void aCancelOfAVisitSkipsThatOne() {
    zone.online(worker("w", 30_000, 0))
        .publish(site("a", 0, 3600, null))
        .until(1000)
        .cancel("a~2")
        .until(7200);

    assertThat(gaps(readings(zone, "a"))).singleElement().matches(gap -> gap > 3600 && gap <= 7200);
    assertThat(zone.status("a~3")).isEqualTo(Status.ASSUMED_COMPLETED);
  }

  @Test
  void atItsEndAPublishedVisitStandsUnlessItComesBack() {
    zone.online(worker("v", 9000, 0)).online(worker("w", 9000, 20));
    zone.publish(site("a", 5, 3600, 100))
        .publish(site("b", 25, 3600, 100))
        .until(200)
        .decline("w", "b~1")
        .until(9000);

    assertThat(zone.outcomes)
        .containsExactly(
            "a COMPLETED []", "b COMPLETED []", "b~1 CANCELLED []", "a~1 COMPLETED [v]");
  }

  @Test
  void aRevisionActsOnTheLiveVisitAndCanReopenASite() {
    zone.online(worker("w", 30_000, 0)).publish(site("a", 5, 3600, 1000)).until(10);
    zone.publish(site("a", 1, 3600, 1000).withRevision(1)).until(2000);
    assertThat(zone.news()).hasSize(3).contains("10: a~1 off w, REVISED");
    assertThat(zone.entry("a~1").spec().revision()).isEqualTo(1);
    assertThat(zone.status("a")).isEqualTo(Status.COMPLETED);

    zone.publish(site("a", 1, 3600, null).withRevision(2)).until(4000);

    assertThat(zone.status("a~3")).isEqualTo(Status.ASSUMED_COMPLETED);
    assertThat(zone.entry("a").isFresh(zone.now)).isTrue();
  }

  @Test
  void anUndoneReadingDoesNotCountAndItsVisitIsTheLiveOneAgain() {
    zone.online(worker("v", 9000, 0))
        .online(worker("w", 9000, 3))
        .publish(site("a", 0, 3600, null))
        .until(200);

    zone.decline("v", "a~1");

    assertThat(zone.entry("a").isFresh(zone.now)).isFalse();
    assertThat(zone.status("a~2")).isEqualTo(Status.CANCELLED);
    assertThat(zone.until(210).news()).endsWith("205: a~1 to w from 505");
  }

  @Test
  void aVisitThatItsOnlyWorkerDeclinesGivesWayToAnotherAfterAPeriod() {
    zone.online(worker("w", 30_000, 0))
        .publish(site("a", 0, 3600, null))
        .until(50)
        .decline("w", "a~1")
        .until(4000);

    assertThat(zone.news())
        .containsExactly(
            "5: a~1 to w from 5", "50: a~1 off w, DECLINED", "3655: a~2 to w from 3655");
  }

  @Test
  void aReadingThatAWrongClockDatesBeforeItsVisitCountsFromItsArrival() {
    zone.online(worker("w", 30_000, 0)).publish(site("a", 0, 3600, null)).until(100);

    zone.send(new Input.TaskCompleted(at(-7200), "w", "a~1")).complete("w", "a");

    assertThat(zone.entry("a").freshUntil()).isEqualTo(at(3700));
    assertThat(zone.rejections).singleElement().asString().contains("is a site", "name the visit");
  }

  @Test
  void noVisitTakesAnIdInUseAndNoTaskThatOfAVisit() {
    zone.publish(task("a~1", 60, 0)).publish(site("a", 0, 3600, null));
    zone.publish(TaskSpec.of(task("a~2", 60, 0)).withRevision(5));

    assertThat(zone.entry("a~1").seriesId()).isNull();
    assertThat(zone.entry("a~2").seriesId()).isEqualTo("a");
    assertThat(zone.rejections).singleElement().asString().contains("'a~2'", "visit of site 'a'");
  }

  @Test
  void eachVisitHasAllTheReadings() {
    zone.online(worker("v", 9000, 0))
        .online(worker("w", 9000, 0))
        .publish(site("a", 1, 3600, null).withReadings(2))
        .until(4000);

    assertThat(zone.outcomes).containsExactly("a~1 COMPLETED [v, w]", "a~2 COMPLETED [v, w]");
  }

  @Test
  void aVisitWithACancelledReadingLeavesNothingWaitingOnceLateReportsCompleteIt() {
    Harness reported =
        new Harness(REPORTED).online(worker("u", 90_000, 0)).online(worker("v", 90_000, 0));
    reported.publish(site("a", 0, 3600, null).withReadings(2)).until(1000);
    reported
        .online(worker("x", 90_000, 0))
        .online(worker("far", 90_000, 90))
        .until(1020)
        .decline("x", "a~1")
        .until(5000);
    assertThat(reported.entry("a~1").readings())
        .extracting(Reading::status)
        .containsExactlyInAnyOrder(Status.ASSIGNED, Status.CANCELLED);

    reported.complete("u", "a~1").complete("v", "a~1");

    assertThat(reported.status("a~1")).isEqualTo(Status.COMPLETED);
    assertThat(reported.zone.liveTasks())
        .extracting(TaskEntry::id)
        .containsExactlyInAnyOrder("a", "a~2");
    assertThat(reported.zone.waitingCount()).isEqualTo(2);
    assertThat(reported.entry("a~1").forgetAt()).isEqualTo(at(5000 + DAY));
  }

  @Test
  void fillModeRejectsASiteAndKeepsThoseThatItHas() {
    zone.publish(site("a", 0, 3600, null))
        .reconfigure(Settings.DEFAULT)
        .online(worker("w", 9000, 0));
    zone.publish(site("b", 0, 3600, null)).until(1000);
    assertThat(zone.news()).isEmpty();
    assertThat(zone.rejections).singleElement().asString().contains("'b'", "--mode routes");

    assertThat(zone.reconfigure(ROUTES).until(1010).news())
        .containsExactly("1005: a~1 to w from 1005");
  }

  @Test
  void aTaskAndASiteDoNotBecomeEachOther() {
    zone.publish(task("t", 60, 0)).publish(site("t", 0, 3600, null).withRevision(1));
    zone.publish(site("a", 0, 3600, null)).publish(TaskSpec.of(task("a", 60, 0)).withRevision(1));

    assertThat(zone.rejections).hasSize(2).allMatch(reason -> reason.contains("new id"));
  }

  @Test
  void aLongTripIsMadeForAStaleSiteButNotForAFreshOne() {
    zone.online(worker("w", 19_000, 0)).publish(site("stale", 80, 20_000, null)).until(DAY);
    Harness near =
        new Harness(ROUTES)
            .online(worker("w", 19_000, 0))
            .publish(site("fresh", 0, 20_000, null))
            .until(200);
    Harness far =
        new Harness(ROUTES)
            .online(worker("w", 19_000, 0))
            .publish(site("fresh", 0, 20_000, null))
            .until(200);

    near.publish(task("away", 60, 8)).until(DAY);
    far.publish(task("away", 60, 80)).until(DAY);

    assertThat(readings(zone, "stale")).hasSize(1);
    assertThat(readings(near, "fresh")).hasSize(2);
    assertThat(readings(far, "fresh")).hasSize(1);
  }

  @Test
  void aShortFleetFavoursValueAndStarvesNoSite() {
    zone.online(worker("w", DAY, 0));
    IntStream.range(0, 10)
        .forEach(
            i -> zone.publish(site("near" + i, i / 10.0, 1200, null).withValue(i == 0 ? 20 : 1)));
    zone.publish(site("far", 6, 1200, null)).until(DAY / 2.0);

    assertThat(readings(zone, "far")).hasSizeBetween(3, readings(zone, "near5").size() / 2);
    assertThat(readings(zone, "near0").size()).isGreaterThan(readings(zone, "near5").size());
  }

  @Test
  void aSiteKeepsItsLastResultsAndDoesNotGrow() {
    Harness reported =
        new Harness(REPORTED).online(worker("w", 7 * DAY, 0)).publish(site("a", 0, 600, null));
    Set<Long> sizes = new HashSet<>();
    for (int visit = 1; visit < 100; visit++) {
      while (reported.status("a~" + visit) != Status.ASSIGNED) {
        reported.runTo(reported.zone.nextDue());
      }
      reported
          .runTo(reported.entry("a~" + visit).slot().end())
          .complete("w", "a~" + visit, "level " + visit);
      if (visit >= 15) {
        sizes.add(Footprint.of(reported.entry("a")));
      }
    }

    assertThat(sizes).hasSize(1);
    assertThat(reported.entry("a").history()).isEmpty();
    assertThat(reported.entry("a").progress().latest())
        .extracting(Series.Visited::result)
        .containsExactly("level 99", "level 98", "level 97", "level 96", "level 95");
  }

  @Test
  void longResultsLeaveRoomForFewer() {
    Series series = Series.NEW;
    for (int visit = 1; visit <= 5; visit++) {
      series = series.after(new Series.Visited("a~" + visit, "w", visit, "x".repeat(2000)));
    }

    assertThat(series.latest()).extracting(Series.Visited::taskId).containsExactly("a~5", "a~4");
  }

  @Test
  void aRequestGetsIntoARoundThatVisitsWouldFill() {
    Harness large = new Harness(ROUTES.withEffort(0.05));
    IntStream.range(0, 10_100).forEach(i -> large.publish(site("s" + i, i / 1000.0, 3600, null)));

    large.until(1).publish(task("request", 60, 1), 400).online(worker("w", 1200, 0)).until(400);

    assertThat(large.status("request")).isEqualTo(Status.ASSUMED_COMPLETED);
  }

  @Test
  void aLargeCampaignWithASmallFleetKeepsItsWorkersBusy() {
    Harness large = new Harness(ROUTES.withEffort(0.05));
    IntStream.range(0, 1000)
        .forEach(
            i ->
                large.publish(
                    site("s" + i, i / 100.0, 3600, null)
                        .withSensors(Set.of(i < 990 ? "air" : "noise"))));
    large
        .until(10)
        .online(worker("w", 2400, 0).withSensors(Set.of("noise")))
        .online(worker("v", 2400, 0).withSensors(Set.of("air")));

    large.until(2500);

    assertThat(large.outcomes.stream().filter(outcome -> outcome.endsWith("[w]"))).hasSize(10);
    assertThat(large.outcomes.stream().filter(outcome -> outcome.endsWith("[v]"))).hasSize(19);
  }

  @Test
  void aLateWorkerKeepsItsVisitsButGetsNoneUntilItReports() {
    Harness reported = new Harness(REPORTED).online(worker("w", 9000, 0));
    reported
        .publish(site("a", 0, 3600, null))
        .publish(site("b", 1, 3600, null).withNotBefore(at(300)))
        .until(250);
    assertThat(reported.news()).containsExactly("5: a~1 to w from 5");
    assertThat(reported.route("w")).containsExactly("b~1 at 350");

    assertThat(reported.complete("w", "a~1").until(260).news())
        .containsExactly("255: b~1 to w from 355");
  }

  @Test
  void whatCannotBeASiteSaysSo() {
    assertThatThrownBy(() -> site("a", 0, 119, null))
        .hasMessageContainingAll("repeatSeconds", "119", "120 s");
    assertThatThrownBy(() -> site("a", 0, 600, null).withDeadline(at(5)))
        .hasMessageContainingAll("deadline", "repeatUntil");
    assertThatThrownBy(() -> site("a", 0, 600, null).withAfter(new After("b", 0)))
        .hasMessageContainingAll("after", "notBefore");
    assertThatThrownBy(() -> Repeat.of(null, at(5)))
        .hasMessageContainingAll("repeatUntil", "repeatSeconds");
  }
}
