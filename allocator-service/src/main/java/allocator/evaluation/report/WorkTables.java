package allocator.evaluation.report;

import allocator.dispatch.event.Slot;
import allocator.evaluation.figures.MadeStop;
import allocator.evaluation.figures.StopFigures;
import allocator.evaluation.figures.ZoneHistory;
import allocator.output.Table;
import allocator.round.Phase;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** Who did what in a replay: each worker's totals, and each assignment. */
final class WorkTables {
  private record Row(String zone, String taskId, Slot slot, String outcome) {}

  private WorkTables() {}

  static void addTotals(Report report, Map<String, ZoneHistory> zones, boolean hasStops) {
    Table table =
        new Table(
            "Zone",
            "Worker",
            "Tasks",
            "Shifts",
            "On duty (minutes)",
            "Busy (minutes)",
            "Busy (%)",
            hasStops ? "Travel (minutes)" : "Travel to tasks (minutes)",
            "Overtime (minutes)");
    zones.forEach(
        (zone, history) ->
            history.workers.entrySet().stream()
                .sorted(Map.Entry.comparingByKey(Wording.BY_NAME))
                .forEach(
                    worker -> {
                      ZoneHistory.Totals totals = worker.getValue();
                      table.add(
                          zone,
                          worker.getKey(),
                          totals.tasks,
                          totals.shifts,
                          Wording.minutes(totals.dutyMillis),
                          Wording.minutes(totals.busyMillis),
                          Wording.inPerCent(
                              (double) totals.busyMillis / (double) Math.max(1, totals.dutyMillis)),
                          Wording.minutes(totals.travelMillis),
                          Wording.minutes(totals.overtimeMillis));
                    }));
    if (!table.isEmpty()) {
      report
          .table("Totals for each worker", table)
          .note("A worker is busy while it travels or works.");
    }
    if (hasStops) {
      addStops(report, zones);
    }
  }

  private static void addStops(Report report, Map<String, ZoneHistory> zones) {
    Table table =
        new Table(
            "Zone",
            "Worker",
            "Breaks taken",
            "Breaks missed",
            "Sorties",
            "Sorties over",
            "Recharges",
            "Last charge (minutes)",
            "Least charge (minutes)");
    zones.forEach(
        (zone, history) ->
            history.workers.entrySet().stream()
                .sorted(Map.Entry.comparingByKey(Wording.BY_NAME))
                .forEach(
                    worker -> {
                      StopFigures stops = worker.getValue().stops;
                      table.add(
                          zone,
                          worker.getKey(),
                          stops.breaksTaken,
                          stops.breaksMissed,
                          stops.sorties,
                          stops.sortiesOver,
                          stops.recharges,
                          minutes(stops.lastChargeSeconds),
                          minutes(stops.leastChargeSeconds));
                    }));
    if (!table.isEmpty()) {
      report
          .table("Stops of each worker", table)
          .note(
              "A charge is what was left on return to the base. Below 0, it is the time by which a"
                  + " sortie ran over.");
    }
  }

  private static Object minutes(@Nullable Integer seconds) {
    return seconds == null ? "" : Wording.minutes(1000L * seconds);
  }

  static void addAssignments(Report report, Map<String, ZoneHistory> zones, ZoneId clock) {
    List<Row> rows = new ArrayList<>();
    zones.forEach(
        (zone, history) -> {
          history.stops.forEach(
              (slot, task) ->
                  rows.add(
                      new Row(
                          zone,
                          task.id(),
                          slot,
                          slot.phase() == Phase.ELASTIC ? "Served, as an extension" : "Served")));
          for (MadeStop stop : history.madeStops) {
            String kind = "(" + Wording.of(stop.kind()) + ")";
            rows.add(new Row(zone, kind, stop.slot(), StopWords.outcome(stop)));
          }
          history
              .takenBack
              .all()
              .forEach(
                  work ->
                      rows.add(
                          new Row(
                              zone,
                              work.taskId(),
                              work.untilStopped(),
                              "Taken back: "
                                  + StringUtils.uncapitalize(Wording.of(work.reason())))));
        });
    Table table =
        new Table("Zone", "Worker", "Task", "Start", "End", "Travel (minutes)", "Outcome");
    rows.stream()
        .sorted(
            Comparator.<Row>comparingLong(row -> row.slot.start())
                .thenComparing(row -> row.slot.workerId(), Wording.BY_NAME)
                .thenComparing(Row::zone))
        .limit(ZoneHistory.MOST_BARS)
        .forEach(
            row ->
                table.add(
                    row.zone,
                    row.slot.workerId(),
                    row.taskId,
                    Wording.time(row.slot.start(), clock),
                    Wording.time(row.slot.end(), clock),
                    Wording.minutes(row.slot.travelMillis()),
                    row.outcome));
    if (!table.isEmpty()) {
      report
          .table("Assignments", table)
          .note(
              (rows.size() >= ZoneHistory.MOST_BARS
                      ? "The first " + ZoneHistory.MOST_BARS + ". "
                      : "")
                  + "Times are in "
                  + clock
                  + ".");
    }
  }
}
