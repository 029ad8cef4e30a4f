package allocator.evaluation.report;

import static java.util.Comparator.comparingInt;

import allocator.dispatch.event.ExpiryCauses;
import allocator.evaluation.figures.Figures;
import allocator.output.Table;
import allocator.round.Reason;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The tasks that expired in one run or in several, each with its reason. */
final class ExpiredTasks {
  private ExpiredTasks() {}

  /** Adds a row for each such task, and a column of reasons under each run's name. */
  static Report addTo(Report report, Map<String, Figures> runs, ZoneId zone) {
    Map<List<String>, Figures.Expired> tasks = new HashMap<>();
    runs.values().forEach(run -> tasks.putAll(run.expiredInBrief()));
    if (tasks.isEmpty()) {
      return report;
    }
    Table table =
        new Table(
            Stream.concat(
                    Stream.of("Zone", "Task", "Published (" + zone + ")", "Minutes of work"),
                    runs.keySet().stream())
                .toList());
    // The downloads keep the codes and the instants, for programs.
    Table raw =
        new Table(
            Stream.concat(
                    Stream.of("zone", "task", "published", "minutes"),
                    runs.keySet().stream().map(name -> runs.size() == 1 ? "reason" : name))
                .toList());
    tasks.entrySet().stream()
        .sorted(
            Comparator.<Map.Entry<List<String>, Figures.Expired>>comparingLong(
                    task -> task.getValue().publishedAt())
                .thenComparing(task -> task.getKey().toString(), Wording.BY_NAME))
        .limit(Figures.MOST_EXPIRED_LISTED)
        .forEach(
            task -> {
              List<Object> cells = new ArrayList<>(task.getKey());
              cells.add(Instant.ofEpochMilli(task.getValue().publishedAt()).toString());
              cells.add(task.getValue().durationSeconds() / 60.0);
              runs.values().forEach(run -> cells.add(reasonIn(run, task.getKey())));
              raw.add(cells.toArray());
              cells.set(2, Wording.time(task.getValue().publishedAt(), zone));
              cells
                  .subList(4, cells.size())
                  .replaceAll(
                      code ->
                          ExpiryCauses.ALL.contains(code.toString())
                              ? Wording.cause(code.toString())
                              : code);
              table.add(cells.toArray());
            });
    boolean cut =
        tasks.size() > Figures.MOST_EXPIRED_LISTED
            || runs.values().stream().anyMatch(ExpiredTasks::isCut);
    String meanings =
        runs.values().stream()
            .flatMap(run -> run.expired.keySet().stream())
            .distinct()
            .sorted(comparingInt(ExpiryCauses.ALL::indexOf))
            .map(cause -> Wording.cause(cause) + ": " + meaningOf(ExpiryCauses.parse(cause)) + ".")
            .collect(Collectors.joining(" "));
    return report
        .table("Expired tasks", table)
        .downloading(raw)
        .note((cut ? "The first " + Figures.MOST_EXPIRED_LISTED + ". " : "") + meanings);
  }

  private static String reasonIn(Figures run, List<String> key) {
    Figures.Expired task = run.expiredInBrief().get(key);
    return task != null ? ExpiryCauses.nameOf(task.reason()) : isCut(run) ? "?" : "";
  }

  private static boolean isCut(Figures run) {
    return run.expiredInBrief().size() == Figures.MOST_EXPIRED_LISTED;
  }

  private static String meaningOf(@Nullable Reason reason) {
    if (reason == null) {
      return "the task that it came after was cancelled or expired";
    }
    return switch (reason) {
      case NO_WORKER -> "no one was on a shift";
      case MISSING_SENSOR -> "no one had its sensors";
      case OUT_OF_REACH -> "no one reached its place";
      case TOO_LONG -> "it did not fit what was left of any shift";
      case DEADLINE -> "no one could end it in time";
      case NO_CAPACITY -> "those who could do it had other work";
      case DECLINED -> "those who could do it declined";
    };
  }
}
