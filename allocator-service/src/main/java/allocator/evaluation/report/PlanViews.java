package allocator.evaluation.report;

import allocator.dispatch.event.Slot;
import allocator.files.text.Table;
import allocator.pages.Timeline;
import allocator.round.Plan;
import allocator.round.Round;
import allocator.round.Unassigned;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** A plan as a table, as JSON and as a report. */
public final class PlanViews {
  private final Round round;
  private final Plan plan;
  private final double solveMillis;

  public PlanViews(Round round, Plan plan, double solveMillis) {
    this.round = round;
    this.plan = plan;
    this.solveMillis = solveMillis;
  }

  public ObjectNode toJson() {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("totalEfficiency", plan.totalEfficiency())
            .put("upperBound", plan.upperBound())
            .put("gap", plan.gap())
            .put("totalCost", plan.totalCost())
            .put("initialCost", plan.initialCost())
            .put("solveMillis", solveMillis);
    json.set("assignments", assignments().toJson());
    return json.set("unassigned", unassigned().toJson());
  }

  /** Returns a row for every task: its assignment, or its reason. */
  public Table everyTask() {
    Table table = new Table("taskId", "workerId", "phase", "startSeconds", "endSeconds", "reason");
    plan.assignments()
        .forEach(
            each ->
                table.add(
                    each.taskId(),
                    each.workerId(),
                    each.phase(),
                    each.startSeconds(),
                    each.endSeconds(),
                    ""));
    plan.unassigned().forEach(each -> table.add(each.taskId(), "", "", "", "", each.reason()));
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

  public Report toReport(String subtitle) {
    Timeline timeline = new Timeline();
    round
        .workers()
        .forEach(worker -> timeline.addShift(worker.id(), 0, 1000L * worker.onlineSeconds()));
    plan.assignments()
        .forEach(
            each ->
                timeline.addTask(
                    each.taskId(),
                    new Slot(
                        each.workerId(),
                        each.phase(),
                        1000L * each.startSeconds(),
                        1000L * each.endSeconds())));
    Chart left = Chart.bars("", "Tasks").sideways();
    plan.unassigned().stream()
        .collect(Collectors.groupingBy(Unassigned::reason, TreeMap::new, Collectors.counting()))
        .forEach((reason, count) -> left.add("Tasks", reason, (double) count));
    return new Report("One round", subtitle)
        .headline(headline())
        .timeline("Workers", timeline, false)
        .chart("Why tasks were left", left)
        .table("Tasks", everyTask());
  }

  private Map<String, String> headline() {
    Map<String, String> figures = new LinkedHashMap<>();
    figures.put("Tasks assigned", plan.assignments().size() + " of " + round.tasks().size());
    figures.put(
        "Total efficiency",
        String.format(Locale.ROOT, "%.4f of %d", plan.totalEfficiency(), round.workers().size()));
    figures.put(
        "Upper bound",
        String.format(Locale.ROOT, "%.4f (gap %.3f%%)", plan.upperBound(), 100 * plan.gap()));
    figures.put(
        "Total cost",
        String.format(Locale.ROOT, "%.2f (initial %.2f)", plan.totalCost(), plan.initialCost()));
    figures.put("Solve time", String.format(Locale.ROOT, "%.1f ms", solveMillis));
    return figures;
  }

  private Table assignments() {
    Table table = new Table("taskId", "workerId", "phase", "startSeconds", "endSeconds");
    plan.assignments()
        .forEach(
            each ->
                table.add(
                    each.taskId(),
                    each.workerId(),
                    each.phase(),
                    each.startSeconds(),
                    each.endSeconds()));
    return table;
  }

  private Table unassigned() {
    Table table = new Table("taskId", "reason");
    plan.unassigned().forEach(each -> table.add(each.taskId(), each.reason()));
    return table;
  }
}
