package allocator.evaluation.report;

import static java.util.Comparator.comparing;

import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.ExpiryCauses;
import allocator.evaluation.figures.Evaluation;
import allocator.evaluation.figures.Figures;
import allocator.evaluation.figures.ZoneHistory;
import allocator.output.Table;
import allocator.round.Task;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/**
 * Where and when a replay lost tasks, and let sites go stale.
 *
 * @param evaluation one that kept its history
 * @param clock the zone of the hours
 */
record Losses(Evaluation evaluation, ZoneId clock) {
  private static final int MOST_SITE_BARS = 15;
  private static final int MOST_SERVED_DRAWN = 2000;

  void addHours(Report report) {
    Collection<TaskEntry> lost = evaluation.figures.expiredTasks.values();
    if (lost.isEmpty()) {
      return;
    }
    Map<String, int[]> byCause = new TreeMap<>();
    for (TaskEntry task : lost) {
      int hour = Instant.ofEpochMilli(task.opensAt()).atZone(clock).getHour();
      byCause.computeIfAbsent(ExpiryCauses.nameOf(task.reason()), code -> new int[24])[hour]++;
    }
    Chart chart = Chart.bars("Hour of the day (" + clock + ")", "Tasks").stacked();
    byCause.forEach(
        (code, counts) -> {
          chart.colourAs(Wording.cause(code), code);
          for (int hour = 0; hour < counts.length; hour++) {
            chart.add(Wording.cause(code), String.format(Locale.ROOT, "%02d", hour), counts[hour]);
          }
        });
    report
        .chart("When tasks were lost", chart)
        .note(
            (lost.size() < Figures.MOST_EXPIRED_LISTED ? "The" : "The first " + lost.size())
                + " tasks that expired, by the hour in which each could first start.");
  }

  void addMap(Report report, String zone, ZoneHistory history) {
    PlaceMap map = new PlaceMap();
    for (TaskEntry task : lostIn(zone)) {
      String code = ExpiryCauses.nameOf(task.reason());
      map.add(
          Wording.cause(code),
          code,
          task.spec().place(),
          task.id() + ", " + Wording.time(task.opensAt(), clock));
    }
    if (!map.isEmpty()) {
      history.stops.values().stream()
          .sorted(comparing(Task::id))
          .limit(MOST_SERVED_DRAWN)
          .forEach(task -> map.add("Served", "FINE", task.place(), task.id()));
      report
          .places("Where tasks were lost in zone " + zone, map)
          .note(
              (history.served > MOST_SERVED_DRAWN
                      ? "Of the served tasks, " + MOST_SERVED_DRAWN + " are drawn. "
                      : "")
                  + "Scroll to zoom.");
    }
  }

  List<TaskEntry> lostIn(String zone) {
    return evaluation.figures.expiredTasks.entrySet().stream()
        .filter(task -> task.getKey().get(0).equals(zone))
        .map(Map.Entry::getValue)
        .toList();
  }

  void addFreshness(Report report, String zone, ZoneHistory history) {
    if (history.sites.isEmpty()) {
      return;
    }
    List<ZoneHistory.Site> sites = stalestFirst(history);
    Chart chart = Chart.bars("", "Per cent of the time").sideways();
    sites.stream()
        .limit(MOST_SITE_BARS)
        .forEach(site -> chart.add("Fresh", site.id(), Wording.inPerCent(site.shareFresh())));
    report
        .chart("How fresh the sites of zone " + zone + " were", chart)
        .note(
            sites.size() > MOST_SITE_BARS
                ? "The " + MOST_SITE_BARS + " stalest of " + sites.size() + "."
                : "The stalest first.");
    PlaceMap map = new PlaceMap();
    for (ZoneHistory.Site site : sites) {
      String label = site.id() + ", " + Wording.perCent(site.shareFresh());
      if (site.shareFresh() < 0.5) {
        map.add("Fresh under 50%", "STALE", site.place(), label);
      } else if (site.shareFresh() < 0.95) {
        map.add("50% to 95%", "OFTEN_STALE", site.place(), label);
      } else {
        map.add("95% or more", "FINE", site.place(), label);
      }
    }
    if (!map.isEmpty()) {
      report.places("Where the sites of zone " + zone + " were fresh", map);
    }
  }

  void addSites(Report report) {
    Table table = new Table("Zone", "Site", "Fresh (%)", "Stale (minutes)");
    evaluation.histories.forEach(
        (zone, history) ->
            stalestFirst(history)
                .forEach(
                    site ->
                        table.add(
                            zone,
                            site.id(),
                            Wording.inPerCent(site.shareFresh()),
                            Wording.minutes(site.watchedMillis() - site.freshMillis()))));
    if (!table.isEmpty()) {
      report.table("Sites", table);
    }
  }

  private static List<ZoneHistory.Site> stalestFirst(ZoneHistory history) {
    return history.sites.stream()
        .sorted(
            Comparator.comparingDouble(ZoneHistory.Site::shareFresh)
                .thenComparing(ZoneHistory.Site::id, Wording.BY_NAME))
        .toList();
  }
}
