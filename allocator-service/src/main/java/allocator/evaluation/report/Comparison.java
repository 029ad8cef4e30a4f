package allocator.evaluation.report;

import static java.util.Comparator.comparingDouble;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import allocator.dispatch.event.ExpiryCauses;
import allocator.dispatch.settings.Settings;
import allocator.evaluation.figures.Evaluation;
import allocator.evaluation.figures.Figures;
import allocator.output.Table;
import allocator.round.Limits;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** The figures of one log under several settings, or with fleets of several sizes. */
public final class Comparison {

  /**
   * What one run differs by.
   *
   * @param settings its policy
   * @param fleet the size of its fleet, or 0 if the input has its own workers
   */
  public record Run(Settings settings, int fleet) {}

  private final Map<Run, Map<String, Number>> runs = new LinkedHashMap<>();
  private final Map<Run, Figures> totals = new LinkedHashMap<>();

  private final RunNames names = new RunNames(runs.keySet());
  private final double wantedFresh;
  private boolean closedLoop;
  private String how = "";
  private String asItWent = "";

  /** Takes the share of the time for which a fleet should keep the sites fresh. */
  public Comparison(double wantedFresh) {
    this.wantedFresh = Limits.fraction("--fresh", wantedFresh);
  }

  /** Takes how tasks get done in the runs, and a line on the real day or nothing. */
  public void describe(boolean withRealTimes, String words, String realDay) {
    closedLoop = withRealTimes;
    how = words;
    asItWent = realDay;
  }

  /** Takes a run's figures, and the evaluation of its first day. */
  public void add(Run run, Map<String, Number> figures, Evaluation evaluation) {
    runs.put(run, figures);
    totals.put(run, evaluation.figures);
  }

  /** Returns a row for each run: its settings, then its figures. */
  public Table toTable() {
    return table(names::optionsOf, name -> true, false);
  }

  /** Returns it for a terminal, with the best of each figure marked. */
  public String toText() {
    Table table =
        names.sizesAFleet()
            ? toSizingTable()
            : runs.size() <= 6 ? toBriefTable().turned() : toBriefTable();
    return table.toText()
        + Stream.of(fleetForFreshness(), asItWent)
            .filter(line -> !line.isEmpty())
            .map(line -> "\n" + line + "\n")
            .collect(joining());
  }

  /** Says in a sentence how many workers a campaign needs, if that is what was asked. */
  private String fleetForFreshness() {
    if (!names.sizesAFleet() || !isSet("sites")) {
      return "";
    }
    String wanted = BigDecimal.valueOf(wantedFresh).movePointRight(2).toPlainString();
    Run enough =
        bySize().filter(run -> figure(run, "shareFresh") >= wantedFresh).findFirst().orElse(null);
    Run told =
        enough != null
            ? enough
            : bySize().max(comparingDouble(run -> figure(run, "shareFresh"))).orElseThrow();
    return String.format(
        Locale.ROOT,
        enough != null
            ? "The smallest of these fleets that keeps the sites %s%% fresh is that of %s, with"
                + " %.1f%%."
            : "None of these fleets keeps the sites %s%% fresh. The best is that of %s, with"
                + " %.1f%%.",
        wanted,
        told.fleet,
        100 * figure(told, "shareFresh"));
  }

  private boolean isSet(String name) {
    return runs.keySet().stream().anyMatch(run -> figure(run, name) != 0);
  }

  /** Returns a report with a chart of each main figure. */
  public Report toReport(String logName) {
    Report report =
        new Report(
            names.sizesAFleet() ? "Fleet size" : "Comparison",
            logName
                + " under "
                + runs.size()
                + " settings, where "
                + how
                + (asItWent.isEmpty() ? "" : ". " + asItWent));
    if (names.sizesAFleet()) {
      addSizing(report);
    } else {
      addBars(report);
    }
    Chart expired = Chart.bars("", "Tasks").sideways().stacked();
    for (String reason : ExpiryCauses.ALL) {
      String figure = Figures.expiredName(reason);
      if (isSet(figure)) {
        runs.keySet()
            .forEach(run -> expired.add(reason, names.label(run, true), figure(run, figure)));
      }
    }
    report.chart("Why tasks expired", expired);
    if (names.sizesAFleet()) {
      report.table("Main figures", toSizingTable());
    }
    Map<String, Figures> named = new LinkedHashMap<>();
    totals.forEach((run, figures) -> named.put(names.label(run, true), figures));
    return ExpiredTasks.addTo(report, named).table("Figures", toBriefTable().turned());
  }

  private void addSizing(Report report) {
    if (isSet("sites")) {
      report
          .chart(
              "Share of the time that sites were fresh",
              bySize("Per cent", run -> 100 * figure(run, "shareFresh")))
          .note(fleetForFreshness());
      if (!isSet("requests")) {
        return;
      }
    }
    if (closedLoop) {
      boolean repeated =
          runs.values().stream().allMatch(figures -> figures.containsKey(ShownFigures.MARGIN));
      Chart onTime = Chart.lines("Workers", "Per cent").fromZero();
      bySize()
          .forEach(
              run ->
                  onTime.add(
                      names.label(run, false),
                      run.fleet,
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
        .chart("Mean wait", bySize("Minutes", run -> figure(run, "meanWaitMinutes")))
        .note("Of the tasks that were served.");
    report
        .chart("Overtime", bySize("Minutes in all", run -> figure(run, "overtimeMinutes")))
        .note("An extension is a last task that runs past the end of a shift.");
  }

  private Chart bySize(String unit, ToDoubleFunction<Run> figure) {
    Chart chart = Chart.lines("Workers", unit).fromZero();
    bySize()
        .forEach(run -> chart.add(names.label(run, false), run.fleet, figure.applyAsDouble(run)));
    return chart;
  }

  private Stream<Run> bySize() {
    return runs.keySet().stream().sorted(Comparator.comparingInt(Run::fleet));
  }

  private void addBars(Report report) {
    Map<String, String> charts = new LinkedHashMap<>();
    if (isSet("sites")) {
      charts.put("shareFresh", "Share of the time that sites were fresh");
    }
    if (closedLoop) {
      charts.put("onTime", "Tasks on time");
      charts.put("servedLate", "Tasks done late");
      charts.put("shiftsOverrun", "Shifts that ran over");
    }
    charts.put("served", "Tasks served");
    charts.put("meanWaitMinutes", "Mean wait, minutes");
    charts.put("p95WaitMinutes", "95th percentile of wait, minutes");
    if (runs.keySet().stream().anyMatch(run -> run.settings.plansRoutes())) {
      charts.put("meanTravelMinutes", "Mean travel, minutes");
      charts.put("valueServed", "Value served");
    }
    charts.put("meanEfficiency", "Mean efficiency");
    charts.put("idleCost", "Idle cost");
    charts.put("extensions", "Extensions");

    charts.forEach(
        (figure, title) -> {
          Chart chart = Chart.bars("", title).sideways();
          runs.keySet()
              .forEach(run -> chart.add(title, names.label(run, true), figure(run, figure)));
          report.chart(title, chart);
        });
  }

  private Table toSizingTable() {
    return table(
        run -> {
          Map<String, Object> lead = new LinkedHashMap<>(Map.of("fleet", run.fleet));
          lead.put("policy", names.label(run, false));
          return lead;
        },
        name -> ShownFigures.sizesAFleet(name, closedLoop, this::isSet),
        true);
  }

  /**
   * Returns a row for each run, named by the settings that vary, without figures that are all zero.
   */
  private Table toBriefTable() {
    return table(
        run -> Map.of("figure", names.label(run, true)),
        name -> ShownFigures.isShown(name, this::isSet),
        true);
  }

  private Table table(
      Function<Run, Map<String, Object>> lead, Predicate<String> shown, boolean marked) {
    Table table = null;
    for (Run run : runs.keySet()) {
      Map<String, Object> row = new LinkedHashMap<>(lead.apply(run));
      for (Map.Entry<String, Number> figure : requireNonNull(runs.get(run)).entrySet()) {
        if (shown.test(figure.getKey())) {
          boolean best = marked && isBest(figure.getKey(), figure.getValue().doubleValue());
          row.put(figure.getKey(), best ? new Table.Best(figure.getValue()) : figure.getValue());
        }
      }
      table =
          (table == null ? new Table(List.copyOf(row.keySet())) : table)
              .add(row.values().toArray());
    }
    return requireNonNull(table);
  }

  private boolean isBest(String name, double value) {
    return ShownFigures.isBest(
        name,
        value,
        runs.keySet().stream().mapToDouble(run -> figure(run, name)).summaryStatistics());
  }

  private double figure(Run run, String name) {
    return requireNonNull(requireNonNull(runs.get(run)).get(name)).doubleValue();
  }
}
