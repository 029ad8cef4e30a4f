package allocator.evaluation.report;

import static java.util.Objects.requireNonNull;

import allocator.evaluation.report.Comparison.Run;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * The charts of a comparison's main figures.
 *
 * @param runs what each found
 * @param names of those runs
 * @param closedLoop whether their workers took real times
 */
record ComparisonCharts(Map<Run, Findings> runs, RunNames names, boolean closedLoop) {
  void addSizing(Report report, String onFreshness) {
    if (isSet("sites")) {
      report
          .chart(
              "Share of the time that sites were fresh",
              bySize("Per cent", run -> 100 * figure(run, "shareFresh")))
          .note(onFreshness);
      if (!isSet("requests")) {
        return;
      }
    }
    if (closedLoop) {
      boolean repeated =
          runs.values().stream()
              .allMatch(found -> found.figures().containsKey(ShownFigures.MARGIN));
      Chart onTime = Chart.lines("Workers", "Per cent").fromZero();
      bySize()
          .forEach(
              run ->
                  onTime.add(
                      names.inWords(run, false),
                      run.fleet(),
                      100 * figure(run, "shareOnTime"),
                      repeated ? 100 * figure(run, ShownFigures.MARGIN) : 0));
      report.chart("Share of tasks on time", onTime);
      if (repeated) {
        report.note("Means of the drawn days, with their 95% confidence intervals.");
      }
      report
          .chart("Shifts that ran over", bySize("Shifts", run -> figure(run, "shiftsOverrun")))
          .note("By more than a minute, with no extension.");
    }
    report.chart(
        "Share of tasks served", bySize("Per cent", run -> 100 * figure(run, "shareServed")));
    report
        .chart("Mean wait", bySize("Minutes", run -> drawn(run, "meanWaitMinutes")))
        .note("Of the tasks that were served.");
    report
        .chart("Overtime", bySize("Minutes in all", run -> figure(run, "overtimeMinutes")))
        .note("An extension is a last task that runs past the end of a shift.");
  }

  private Chart bySize(String unit, ToDoubleFunction<Run> figure) {
    Chart chart = Chart.lines("Workers", unit).fromZero();
    bySize()
        .forEach(
            run -> chart.add(names.inWords(run, false), run.fleet(), figure.applyAsDouble(run)));
    return chart;
  }

  void addBars(Report report) {
    Map<String, String> charts = new LinkedHashMap<>();
    if (isSet("sites")) {
      charts.put("shareFresh", "Time that sites were fresh, per cent");
    }
    if (closedLoop) {
      charts.put("onTime", "Tasks on time");
      charts.put("servedLate", "Tasks done late");
      charts.put("shiftsOverrun", "Shifts that ran over");
    }
    charts.put("served", "Tasks served");
    charts.put("meanWaitMinutes", "Mean wait, minutes");
    charts.put("p95WaitMinutes", "95th percentile of wait, minutes");
    if (runs.keySet().stream().anyMatch(run -> run.settings().plansRoutes())) {
      charts.put("meanTravelMinutes", "Mean travel, minutes");
      charts.put("valueServed", "Value served");
    }
    charts.put("shareBusy", "Busy share of the time on duty, per cent");
    charts.put("idleCost", "Idle cost");
    charts.put("extensions", "Extensions");

    charts.forEach(
        (figure, title) -> {
          Chart chart = Chart.bars("", title).sideways();
          runs.keySet()
              .forEach(run -> chart.add(title, names.inWords(run, true), drawn(run, figure)));
          report.chart(title, chart);
        });
  }

  /** A run that served no one has no wait, which is not a wait of zero. */
  private double drawn(Run run, String name) {
    return name.endsWith("WaitMinutes") && figure(run, "served") == figure(run, "visits")
        ? Double.NaN
        : Wording.value(name, figure(run, name)).doubleValue();
  }

  private Stream<Run> bySize() {
    return runs.keySet().stream().sorted(Comparator.comparingInt(Run::fleet));
  }

  private boolean isSet(String name) {
    return runs.values().stream().anyMatch(found -> found.get(name) != 0);
  }

  private double figure(Run run, String name) {
    return requireNonNull(runs.get(run)).get(name);
  }
}
