package allocator.evaluation.report;

import allocator.dispatch.entry.Projection;
import allocator.dispatch.entry.TaskEntry;
import allocator.evaluation.figures.Evaluation;
import allocator.evaluation.figures.MadeStop;
import allocator.evaluation.figures.ZoneHistory;
import allocator.output.Table;
import allocator.roads.RoadMap;
import allocator.round.Reason;
import allocator.round.Task;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** The report of one replay. */
public final class ReplayReport {
  private static final int MOST_ZONES = 6;
  private static final int MOST_STOPS = 500;

  private final Evaluation evaluation;
  private final ZoneId clock;
  private final @Nullable RoadMap roads;
  private final Findings found;
  private final Losses losses;

  /** Takes an evaluation that kept its history. With a map, it draws the routes too. */
  public ReplayReport(Evaluation evaluation, ZoneId clock, @Nullable RoadMap roads) {
    this.evaluation = evaluation;
    this.clock = clock;
    this.roads = roads;
    found = new Findings(evaluation.figures(), evaluation.figures);
    losses = new Losses(evaluation, clock);
  }

  /** Takes words for the input, and the fleet's size, or 0 if the input has its own workers. */
  public Report toReport(String input, int fleet) {
    Report report =
        new Report("Replay", "")
            .answer(found.sentence(fleet) + ".")
            .basis("Input", input)
            .headline(headline());
    report.caveat(StopWords.sumUp(found.figures()));
    found.addBasis(
        report,
        evaluation.histories.keySet().stream().map(zone -> evaluation.of(zone).settings).toList());
    List<Map.Entry<String, ZoneHistory>> zones = worstFirst();
    Map<String, ZoneHistory> drawn = new LinkedHashMap<>();
    zones.stream().limit(MOST_ZONES).forEach(zone -> drawn.put(zone.getKey(), zone.getValue()));
    if (drawn.size() < zones.size()) {
      report.basis(
          "Zones",
          "The "
              + MOST_ZONES
              + " worst of "
              + zones.size()
              + " are drawn. The figures and tables cover all.");
    }
    report.chart("Why tasks were left", whyLeft());
    losses.addHours(report);
    drawn.forEach(
        (zone, history) -> {
          losses.addMap(report, zone, history);
          losses.addFreshness(report, zone, history);
        });
    if (found.hasRequests()) {
      // Visits have no wait, and stay due long after the last shift.
      addWaits(report, drawn);
    }
    drawn.forEach((zone, history) -> addWork(report, zone, history));
    if (zones.size() > 1) {
      Table table =
          new Table(
              "Zone",
              "Tasks",
              "Not served on time",
              "Sites stale (minutes)",
              "Mean wait (minutes)");
      zones.forEach(
          zone ->
              table.add(
                  zone.getKey(),
                  zone.getValue().requests,
                  zone.getValue().missed,
                  Wording.minutes(staleMillis(zone.getValue())),
                  Wording.minutes(meanWaitMillis(zone.getValue()))));
      report.table("Zones", table).note("The worst first.");
    }
    WorkTables.addTotals(report, evaluation.histories, evaluation.figures.hasStops);
    WorkTables.addAssignments(report, evaluation.histories, clock);
    losses.addSites(report);
    ExpiredTasks.addTo(report, Map.of("Reason", evaluation.figures), clock);
    return addFigures(report);
  }

  private Map<String, String> headline() {
    Map<String, Number> figures = found.figures();
    Map<String, String> headline = new LinkedHashMap<>();
    headline.put(
        found.get("visits") > 0 ? "Tasks and visits served" : "Tasks served",
        figures.get("served") + " of " + Math.round(found.get("tasks") - found.get("cancelled")));
    if (found.get("servedLate") > 0) {
      headline.put("On time", String.valueOf(figures.get("onTime")));
    }
    if (found.get("sites") > 0) {
      headline.put("Sites fresh", Wording.perCent(found.get("shareFresh")));
    }
    if (found.get("served") > found.get("visits")) {
      headline.put("Mean wait", Wording.number(found.get("meanWaitMinutes")) + " min");
    }
    if (found.get("meanTravelMinutes") > 0) {
      headline.put("Mean travel", Wording.number(found.get("meanTravelMinutes")) + " min");
    }
    headline.put("Workers busy", Wording.perCent(found.get("shareBusy")));
    headline.put("Extensions", String.valueOf(figures.get("extensions")));
    return headline;
  }

  private List<Map.Entry<String, ZoneHistory>> worstFirst() {
    Comparator<ZoneHistory> byHarm =
        Comparator.<ZoneHistory>comparingLong(zone -> zone.missed)
            .thenComparingLong(ReplayReport::staleMillis)
            .thenComparingLong(ReplayReport::meanWaitMillis);
    return evaluation.histories.entrySet().stream()
        .sorted(Map.Entry.comparingByValue(byHarm.reversed()))
        .toList();
  }

  private static long staleMillis(ZoneHistory zone) {
    return zone.sites.stream().mapToLong(site -> site.watchedMillis() - site.freshMillis()).sum();
  }

  private static long meanWaitMillis(ZoneHistory zone) {
    DoubleSummaryStatistics all = new DoubleSummaryStatistics();
    zone.waitMinutes.values().forEach(all::combine);
    return Math.round(60_000 * all.getAverage());
  }

  private Chart whyLeft() {
    Chart left = Chart.bars("", "Tasks").sideways().stacked();
    evaluation.figures.expired.forEach(
        (code, count) -> {
          String cause = Wording.cause(code);
          left.colourAs(cause, code);
          left.add(cause, cause, (double) count);
        });
    for (String figure : List.of("cancelled", "stillWaiting")) {
      if (found.get(figure) > 0) {
        left.add("Not expired", Wording.heading(figure), found.get(figure));
      }
    }
    return left;
  }

  private static void addWaits(Report report, Map<String, ZoneHistory> zones) {
    Chart backlog = Chart.overTime("Tasks waiting");
    Chart waits = Chart.overTime("Minutes");
    zones.forEach(
        (zone, history) -> {
          history.mostWaiting.forEach((time, count) -> backlog.add(zone, time, count));
          history.waitMinutes.forEach(
              (time, minutes) -> {
                waits.add(zone, time, minutes.getAverage());
                long end = time + ZoneHistory.WAIT_STEP_MILLIS;
                if (!history.waitMinutes.containsKey(end)) {
                  waits.add(zone, end, minutes.getAverage());
                  waits.add(zone, end, Double.NaN);
                }
              });
        });
    report.chart("Backlog", backlog).note("The most tasks waiting at once, in each minute.");
    report
        .chart("Wait", waits)
        .note(
            "The mean wait of the tasks that started in each ten minutes. A gap means that none"
                + " did.");
  }

  private void addWork(Report report, String zone, ZoneHistory history) {
    history
        .takenBack
        .all()
        .forEach(
            work ->
                history.timeline.addTakenBack(
                    work.taskId() + " (" + Wording.of(work.reason()) + ")", work.untilStopped()));
    for (MadeStop stop : history.madeStops) {
      String label = "(" + StringUtils.uncapitalize(StopWords.outcome(stop)) + ")";
      history.timeline.addStop(stop.kind(), label, stop.slot());
    }
    report.timeline("Workers of zone " + zone, history.timeline, true);
    if (history.served > ZoneHistory.MOST_BARS) {
      report.note("The first " + ZoneHistory.MOST_BARS + " of " + history.served + " tasks.");
    }
    List<Journey> journeys = roads == null ? List.of() : Journey.of(history, MOST_STOPS);
    if (journeys.stream().anyMatch(journey -> !journey.places().isEmpty())) {
      Map<Task, Reason> leftOut = new LinkedHashMap<>();
      for (TaskEntry task : losses.lostIn(zone)) {
        Reason reason = task.reason();
        if (reason != null) {
          leftOut.put(Projection.needs(task), reason);
        }
      }
      report.map(
          "Routes of zone "
              + zone
              + (history.served > MOST_STOPS ? ", to its first " + MOST_STOPS + " tasks" : ""),
          new RouteMap(journeys, leftOut, roads));
    }
  }

  private Report addFigures(Report report) {
    Table shown = new Table("Figure", "Value");
    Table all = new Table("figure", "value");
    found
        .figures()
        .forEach(
            (name, value) -> {
              all.add(name, value);
              if (ShownFigures.isShown(name, figure -> found.get(figure) != 0)) {
                shown.add(Wording.heading(name), Wording.value(name, value));
              }
            });
    return report.table("Figures", shown).downloading(all);
  }
}
