package allocator.evaluation.report;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import allocator.dispatch.settings.Settings;
import allocator.evaluation.figures.Figures;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;

/**
 * What one run found, and what that rests on, in sentences.
 *
 * @param figures by name
 * @param totals those of its first day
 */
record Findings(Map<String, Number> figures, Figures totals) {
  double get(String figure) {
    return requireNonNull(figures.get(figure)).doubleValue();
  }

  boolean hasRequests() {
    return get("requests") > get("cancelled");
  }

  /** Returns the share by which a run is judged: freshness if it has sites, else tasks on time. */
  double score() {
    return get(get("sites") > 0 ? "shareFresh" : "shareRequestsOnTime");
  }

  /** Returns the half-width of the score's 95% interval over several drawn days, or 0. */
  double margin() {
    return figures
        .getOrDefault(get("sites") > 0 ? "shareFreshMargin" : ShownFigures.MARGIN, 0)
        .doubleValue();
  }

  /** Names the workers of a fleet of this size, or with 0 those of the input. */
  static String workers(int fleet) {
    return fleet == 0
        ? "The workers"
        : Wording.count(fleet, "worker") + ", on duty round the clock,";
  }

  /** Says what the workers achieve, with no full stop. */
  String sentence(int fleet) {
    String verbEnding = fleet == 1 ? "s " : " ";
    List<String> parts = new ArrayList<>();
    if (get("sites") > 0) {
      parts.add(
          "keep"
              + verbEnding
              + Wording.count(Math.round(get("sites")), "site")
              + " fresh "
              + Wording.perCent(get("shareFresh"))
              + " of the time");
    }
    if (hasRequests()) {
      parts.add(
          "serve"
              + verbEnding
              + Wording.perCent(get("shareRequestsOnTime"))
              + " of "
              + Wording.count(Math.round(get("requests") - get("cancelled")), "task")
              + inTime());
    }
    return parts.isEmpty()
        ? "There were no tasks to serve"
        : workers(fleet) + " " + String.join(", and ", parts);
  }

  private String inTime() {
    LongSummaryStatistics allowed = totals.secondsAllowed;
    if (allowed.getCount() == 0) {
      return "";
    }
    return allowed.getMin() == allowed.getMax() && !totals.someHadNoDeadline
        ? " within " + Wording.duration(allowed.getMax())
        : " on time";
  }

  /** Adds the deadlines, and the travel and policy of these settings. */
  void addBasis(Report report, List<Settings> settings) {
    if (hasRequests()) {
      report.basis("Deadline", deadlines() + patience(settings));
    }
    if (totals.sitePeriods.getCount() > 0) {
      report.basis(
          "Fresh",
          "A site is fresh while its last reading is no older than its period: "
              + StringUtils.uncapitalize(range(totals.sitePeriods))
              + ". That is measured until the site ends, or else until the last shift does.");
    }
    if (get("cancelled") > 0) {
      report.basis(
          "Cancelled",
          "The shares leave out "
              + Wording.count(Math.round(get("cancelled")), "cancelled task")
              + ".");
    }
    if (!settings.isEmpty()) {
      report.basis(
          "Travel", String.join("\n", settings.stream().map(Findings::travel).distinct().toList()));
    }
  }

  private String deadlines() {
    LongSummaryStatistics allowed = totals.secondsAllowed;
    if (allowed.getCount() == 0) {
      return "None, so a task is on time whenever it is served.";
    }
    return range(allowed)
        + " after a task is published."
        + (totals.someHadNoDeadline
            ? " Some tasks have none, and are on time whenever they are served."
            : "");
  }

  /** With no deadline, this limit decides how many tasks are lost. */
  private String patience(List<Settings> settings) {
    return settings.stream()
        .filter(each -> each.taskTtl() != null || totals.someHadNoDeadline)
        .map(
            each ->
                (each.taskTtl() != null ? " Any task" : " A task with none")
                    + " expires after waiting "
                    + Wording.duration(
                        requireNonNullElse(each.taskTtl(), Settings.DEFAULT_TASK_TTL).toSeconds())
                    + ".")
        .distinct()
        .collect(Collectors.joining());
  }

  private static String range(LongSummaryStatistics seconds) {
    String longest = Wording.duration(seconds.getMax());
    return seconds.getMin() == seconds.getMax()
        ? longest
        : "From " + Wording.duration(seconds.getMin()) + " to " + longest;
  }

  private static String travel(Settings settings) {
    Double speed = settings.speedKmh();
    if (!settings.plansRoutes()) {
      return "Fill mode counts no travel.";
    }
    if (settings.roads() != null) {
      return "Along the roads of the map, by " + settings.roads().vehicle() + ".";
    }
    return speed == null
        ? "In straight lines, at each worker's own speed. A worker with none takes no time."
        : "In straight lines, at "
            + Wording.number(speed)
            + " km/h unless a worker has its own speed.";
  }
}
