package allocator.evaluation.report;

import static java.util.Comparator.comparingLong;
import static java.util.Objects.requireNonNull;

import allocator.evaluation.figures.Evaluation;
import allocator.evaluation.figures.ZoneHistory;
import allocator.output.Table;
import allocator.roads.RoadMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The report of one replay. */
public final class ReplayReport {
  private static final int MOST_ZONES = 6;
  private static final int MOST_STOPS = 500;

  private ReplayReport() {}

  /** Takes an evaluation that kept its history. With a map, it draws the routes too. */
  public static Report of(String subtitle, Evaluation evaluation, @Nullable RoadMap roads) {
    Map<String, Number> figures = evaluation.figures();
    Map<String, String> headline = new LinkedHashMap<>();
    headline.put("Tasks served", figures.get("served") + " of " + figures.get("tasks"));
    ToDoubleFunction<String> valueOf = name -> requireNonNull(figures.get(name)).doubleValue();
    double wait = valueOf.applyAsDouble("meanWaitMinutes");
    double travel = valueOf.applyAsDouble("meanTravelMinutes");
    double efficiency = valueOf.applyAsDouble("meanEfficiency");
    if (valueOf.applyAsDouble("servedLate") > 0) {
      headline.put("On time", String.valueOf(figures.get("onTime")));
    }
    if (valueOf.applyAsDouble("sites") > 0) {
      headline.put(
          "Sites fresh",
          String.format(Locale.ROOT, "%.1f%%", 100 * valueOf.applyAsDouble("shareFresh")));
    }
    headline.put("Mean wait", String.format(Locale.ROOT, "%.2f min", wait));
    if (travel > 0) {
      headline.put("Mean travel", String.format(Locale.ROOT, "%.2f min", travel));
    }
    headline.put("Mean efficiency", String.format(Locale.ROOT, "%.4f", efficiency));
    headline.put("Extensions", String.valueOf(figures.get("extensions")));
    Report report = new Report("Replay", subtitle).headline(headline);

    List<Map.Entry<String, ZoneHistory>> zones =
        evaluation.histories.entrySet().stream()
            .sorted(comparingLong(zone -> -zone.getValue().served))
            .limit(MOST_ZONES)
            .toList();
    Chart backlog = Chart.overTime("Tasks waiting");
    Chart waits = Chart.overTime("Minutes");
    for (Map.Entry<String, ZoneHistory> zone : zones) {
      ZoneHistory history = zone.getValue();
      report.timeline("Workers of zone " + zone.getKey(), history.timeline, true);
      if (history.served > ZoneHistory.MOST_BARS) {
        report.note("The first " + ZoneHistory.MOST_BARS + " of " + history.served + " tasks.");
      }
      List<Journey> journeys = roads == null ? List.of() : Journey.of(history, MOST_STOPS);
      if (journeys.stream().anyMatch(journey -> !journey.places().isEmpty())) {
        report.map(
            "Routes of zone "
                + zone.getKey()
                + (history.served > MOST_STOPS ? ", to its first " + MOST_STOPS + " tasks" : ""),
            new RouteMap(journeys, Map.of(), roads));
      }
      history.mostWaiting.forEach((time, count) -> backlog.add(zone.getKey(), time, count));
      history.waitMinutes.forEach(
          (time, minutes) -> waits.add(zone.getKey(), time, minutes.getAverage()));
    }
    String shown =
        zones.size() < evaluation.histories.size()
            ? String.format(
                " The %s busiest of %s zones are drawn; the figures cover all.",
                MOST_ZONES, evaluation.histories.size())
            : "";
    report
        .chart("Backlog", backlog)
        .note("The most tasks waiting at once, in each minute." + shown);
    report
        .chart("Wait", waits)
        .note(
            "Mean time from publish, or from notBefore, to start, for the tasks that start in each"
                + " ten minutes.");
    Chart left = Chart.bars("", "Tasks").sideways().stacked();
    evaluation.figures.expired.forEach(
        (reason, count) -> left.add(reason, "expired: " + reason, (double) count));
    for (String figure : List.of("cancelled", "stillWaiting")) {
      double count = valueOf.applyAsDouble(figure);
      if (count > 0) {
        left.add("Tasks", figure.equals("cancelled") ? figure : "still waiting", count);
      }
    }
    Table table = new Table("figure", "value");
    figures.entrySet().stream()
        .filter(
            figure ->
                valueOf.applyAsDouble("sites") > 0 || !ShownFigures.isOfCampaigns(figure.getKey()))
        .forEach(figure -> table.add(figure.getKey(), figure.getValue()));
    return ExpiredTasks.addTo(
            report.chart("Why tasks were left", left), Map.of("reason", evaluation.figures))
        .table("Figures", table);
  }
}
