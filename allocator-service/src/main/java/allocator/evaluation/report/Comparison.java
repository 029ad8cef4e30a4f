package allocator.evaluation.report;

import static java.util.Comparator.comparingDouble;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import allocator.dispatch.event.ExpiryCauses;
import allocator.dispatch.settings.Settings;
import allocator.evaluation.figures.Figures;
import allocator.evaluation.figures.StopFigures;
import allocator.output.Table;
import allocator.round.Limits;
import java.math.BigDecimal;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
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

  /** A report names the smallest fleet that serves this share on time. */
  private static final double WANTED_ON_TIME = 0.95;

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

  /** Takes a run's figures, and the totals of its first day. */
  public void add(Run run, Map<String, Number> figures, Figures firstDay) {
    runs.put(run, figures);
    totals.put(run, firstDay);
    // A run in fill mode has no stops, but all runs share their columns.
    if (totals.values().stream().anyMatch(each -> each.hasStops)) {
      runs.replaceAll((each, own) -> StopFigures.orZero(own));
    }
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
  public Report toReport(String logName, ZoneId zone) {
    Report report =
        new Report(
            names.sizesAFleet() ? "Fleet size" : "Comparison",
            Wording.count(runs.size(), "run") + " of " + logName);
    Map<Run, Findings> found = new LinkedHashMap<>();
    runs.forEach(
        (run, figures) -> found.put(run, new Findings(figures, requireNonNull(totals.get(run)))));
    report
        .answer(new Verdict(found, names, isSet("sites") ? wantedFresh : WANTED_ON_TIME).sentence())
        .basis("Input", logName + ", where " + how + ". " + asItWent);
    found
        .values()
        .iterator()
        .next()
        .addBasis(report, runs.keySet().stream().map(Run::settings).toList());
    ComparisonCharts charts = new ComparisonCharts(found, names, closedLoop);
    if (names.sizesAFleet()) {
      charts.addSizing(report, fleetForFreshness());
    } else {
      charts.addBars(report);
    }
    Chart expired = Chart.bars("", "Tasks").sideways().stacked();
    for (String reason : ExpiryCauses.ALL) {
      String figure = Figures.expiredName(reason);
      if (isSet(figure)) {
        String cause = Wording.cause(reason);
        expired.colourAs(cause, reason);
        runs.keySet()
            .forEach(run -> expired.add(cause, names.inWords(run, true), figure(run, figure)));
      }
    }
    report.chart("Why tasks expired", expired);
    if (names.sizesAFleet()) {
      report
          .table(
              "Main figures",
              inWords("Run", name -> ShownFigures.sizesAFleet(name, closedLoop, this::isSet)))
          .downloading(toSizingTable());
    }
    Map<String, Figures> named = new LinkedHashMap<>();
    totals.forEach((run, figures) -> named.put(names.inWords(run, true), figures));
    return ExpiredTasks.addTo(report, named, zone)
        .table(
            "Figures", inWords("Figure", name -> ShownFigures.isShown(name, this::isSet)).turned())
        .downloading(
            table(run -> Map.of("figure", names.label(run, true)), name -> true, false).turned());
  }

  private Table inWords(String corner, Predicate<String> shown) {
    List<String> figures = runs.values().iterator().next().keySet().stream().filter(shown).toList();
    Table table =
        new Table(
            Stream.concat(Stream.of(corner), figures.stream().map(Wording::heading)).toList());
    runs.forEach(
        (run, values) -> {
          List<Object> cells = new ArrayList<>(List.of(names.inWords(run, true)));
          for (String name : figures) {
            Number value = Wording.value(name, requireNonNull(values.get(name)));
            cells.add(isBest(name, figure(run, name)) ? new Table.Best(value) : value);
          }
          table.add(cells.toArray());
        });
    return table;
  }

  private Stream<Run> bySize() {
    return runs.keySet().stream().sorted(Comparator.comparingInt(Run::fleet));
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
