package allocator.evaluation.report;

import static java.util.Locale.ROOT;

import allocator.output.Table;
import allocator.pages.Timeline;
import allocator.round.Assignment;
import allocator.round.Mode;
import allocator.round.Plan;
import allocator.round.Round;
import allocator.round.Unassigned;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** A plan as a table, as JSON and as a report. */
public final class PlanViews {
  private final Round round;
  private final Plan plan;
  private final double solveMillis;
  private final boolean routes;
  private final List<Journey> journeys;

  public PlanViews(Round round, Plan plan, double solveMillis) {
    this.round = round;
    this.plan = plan;
    this.solveMillis = solveMillis;
    routes = plan.mode() == Mode.ROUTES;
    journeys = routes ? Journey.of(round, plan) : List.of();
  }

  public ObjectNode toJson() {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    if (routes) {
      json.put("mode", plan.mode().toString())
          .put("totalValue", plan.totalValue())
          .put("valueBound", plan.valueBound())
          .put("totalTravelSeconds", total(Journey::travelSeconds))
          .put("totalWaitSeconds", total(Journey::waitSeconds));
    }
    json.put("totalEfficiency", plan.totalEfficiency())
        .put("upperBound", plan.upperBound())
        .put("gap", plan.gap())
        .put("totalCost", plan.totalCost())
        .put("initialCost", plan.initialCost())
        .put("solveMillis", solveMillis);
    ArrayNode assignments = assignments().toJson();
    for (JsonNode each : assignments) {
      if (each.path("travelSeconds").asInt() == 0) {
        ((ObjectNode) each).remove("travelSeconds");
      }
    }
    json.set("assignments", assignments);
    return json.set("unassigned", unassigned().toJson());
  }

  public ObjectNode toGeoJson() {
    return GeoJson.of(round, plan);
  }

  /** Returns a row for every task: its assignment, or its reason. */
  public Table everyTask() {
    List<String> columns = new ArrayList<>(columns());
    columns.add("reason");
    Table table = new Table(columns);
    plan.assignments()
        .forEach(each -> table.add(Stream.concat(cells(each), Stream.of("")).toArray()));
    for (Unassigned each : plan.unassigned()) {
      Object[] cells = Collections.<Object>nCopies(columns.size(), "").toArray();
      cells[0] = each.taskId();
      cells[cells.length - 1] = each.reason();
      table.add(cells);
    }
    return table;
  }

  public String toText() {
    StringBuilder text = new StringBuilder();
    Stream.of(assignments(), unassigned())
        .filter(table -> !table.isEmpty())
        .forEach(table -> text.append(table.toText()).append('\n'));
    headline()
        .forEach(
            (label, value) ->
                text.append(StringUtils.rightPad(label, 18)).append(value).append('\n'));
    return text.toString();
  }

  /** Its times count from {@code clock}. */
  public Report toReport(String input, LocalTime clock) {
    PlanSheet sheet = new PlanSheet(round, plan, clock);
    Report report =
        new Report("One round", "")
            .answer(sheet.answer())
            .basis("Input", input)
            .basis("Travel", sheet.travel())
            .headline(headline());
    if (routes && RouteMap.suits(round)) {
      report.routes(RouteMap.of(round, plan, journeys), timeline());
    } else {
      report.timeline("Workers", timeline(), false);
    }
    Chart left = Chart.bars("", "Tasks").sideways();
    plan.unassigned().stream()
        .collect(Collectors.groupingBy(Unassigned::reason, TreeMap::new, Collectors.counting()))
        .forEach((reason, count) -> left.add("Tasks", PlanSheet.whyLeft(reason), (double) count));
    report
        .table("Who does what", routes ? sheet.stops(journeys) : sheet.queues())
        .note(
            "The round starts at "
                + clock
                + (clock.equals(LocalTime.MIDNIGHT)
                    ? ". --start-clock sets another time of day."
                    : "."));
    return plan.unassigned().isEmpty()
        ? report
        : report.chart("Why tasks were left", left).table("Tasks that were left", sheet.leftOut());
  }

  private Timeline timeline() {
    Timeline timeline = new Timeline();
    if (routes) {
      journeys.forEach(journey -> journey.addTo(timeline));
      return timeline;
    }
    round
        .workers()
        .forEach(worker -> timeline.addShift(worker.id(), 0, 1000L * worker.onlineSeconds()));
    plan.assignments().forEach(each -> Journey.addTask(timeline, each));
    return timeline;
  }

  private Map<String, String> headline() {
    Map<String, String> figures = new LinkedHashMap<>();
    figures.put("Tasks assigned", plan.assignments().size() + " of " + round.tasks().size());
    if (routes) {
      figures.put("Total value", plain(plan.totalValue()));
      figures.put("Value bound", plain(plan.valueBound()));
      figures.put("Gap to the bound", String.format(ROOT, "%.1f%%", 100 * plan.gap()));
      double waitMinutes = (double) total(Journey::waitSeconds) / 60;
      figures.put(
          "Travel", String.format(ROOT, "%.1f min", (double) total(Journey::travelSeconds) / 60));
      figures.put(
          "Mean wait",
          String.format(ROOT, "%.1f min", waitMinutes / Math.max(1, plan.assignments().size())));
    } else {
      figures.put(
          "Total efficiency",
          String.format(ROOT, "%.4f of %d", plan.totalEfficiency(), round.workers().size()));
      figures.put(
          "Upper bound",
          String.format(ROOT, "%.4f (gap %.3f%%)", plan.upperBound(), 100 * plan.gap()));
      figures.put(
          "Total cost",
          String.format(ROOT, "%.2f (initial %.2f)", plan.totalCost(), plan.initialCost()));
    }
    figures.put("Solve time", String.format(ROOT, "%.1f ms", solveMillis));
    return figures;
  }

  private long total(ToLongFunction<Journey> seconds) {
    return journeys.stream().mapToLong(seconds).sum();
  }

  private static String plain(double value) {
    return BigDecimal.valueOf(value).round(new MathContext(9)).stripTrailingZeros().toPlainString();
  }

  private List<String> columns() {
    return List.of("taskId", "workerId", "phase", "startSeconds", "endSeconds", "travelSeconds")
        .subList(0, routes ? 6 : 5);
  }

  private Stream<Object> cells(Assignment each) {
    return Stream.<Object>of(
            each.taskId(),
            each.workerId(),
            each.phase(),
            each.startSeconds(),
            each.endSeconds(),
            each.travelSeconds())
        .limit(columns().size());
  }

  private Table assignments() {
    Table table = new Table(columns());
    plan.assignments().forEach(each -> table.add(cells(each).toArray()));
    return table;
  }

  private Table unassigned() {
    Table table = new Table("taskId", "reason");
    plan.unassigned().forEach(each -> table.add(each.taskId(), each.reason()));
    return table;
  }
}
