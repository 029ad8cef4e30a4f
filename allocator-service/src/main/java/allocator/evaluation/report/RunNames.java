package allocator.evaluation.report;

import static java.util.stream.Collectors.joining;

import allocator.dispatch.settings.Settings;
import allocator.evaluation.report.Comparison.Run;
import allocator.files.text.Durations;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Names the runs of a comparison by the options in which they differ. */
record RunNames(Set<Run> runs) {
  boolean sizesAFleet() {
    return runs.stream().map(Run::fleet).distinct().count() > 1;
  }

  /** Names a run by the options that vary. */
  String label(Run run, boolean withFleet) {
    Map<String, Object> options = optionsOf(run);
    options.remove("fleet");
    String label =
        options.entrySet().stream()
            .filter(option -> varies(run, option.getKey(), option.getValue()))
            .map(option -> wordsFor(option.getKey(), option.getValue()))
            .collect(joining(" "));
    return (withFleet && sizesAFleet() ? run.fleet() + " " : "")
        + (label.isEmpty() ? run.settings().solver().toString() : label);
  }

  /** Names it for a reader who did not type the options. */
  String inWords(Run run, boolean withFleet) {
    String words =
        label(run, false)
            .replaceAll("(?<!with|without) ", ", ")
            .replace("CostRate", " cost")
            .replace('=', ' ')
            .replaceAll("\\b(fill|routes)\\b", "$1 mode")
            .replaceFirst("^" + run.settings().solver() + "\\b", "$0 solver");
    return withFleet && sizesAFleet() ? Wording.count(run.fleet(), "worker") + ", " + words : words;
  }

  /** A lead is compared only with those of the same mode. */
  private boolean varies(Run run, String option, Object value) {
    return runs.stream()
        .filter(other -> !option.equals("lead") || other.settings().mode() == run.settings().mode())
        .anyMatch(other -> !value.equals(optionsOf(other).get(option)));
  }

  private String wordsFor(String option, Object value) {
    if (option.equals("confidence")
        && sizesAFleet()
        && runs.stream().map(run -> run.settings().policy().confidence()).distinct().count() == 2) {
      return value.equals(0.0) ? "without extensions" : "with extensions";
    }
    return option.matches("solver|mode")
        ? value.toString()
        : option.replace("onTimeLevel", "on-time") + "=" + value;
  }

  Map<String, Object> optionsOf(Run run) {
    Settings settings = run.settings();
    Duration horizon = settings.horizon();
    Map<String, Object> options = new LinkedHashMap<>();
    options.put("solver", settings.solver().toString());
    options.put("confidence", settings.policy().confidence());
    options.put("window", Durations.format(settings.window()));
    options.put("horizon", horizon == null ? "none" : Durations.format(horizon));
    options.put("idleCostRate", settings.policy().idleCost());
    options.put("delayCostRate", settings.policy().delayCost());
    if (runs.stream().anyMatch(each -> each.settings().plansRoutes())) {
      options.put("mode", settings.mode().toString());
      options.put(
          "lead",
          !settings.plansRoutes()
              ? ""
              : Settings.LEAD_NONE.equals(settings.lead())
                  ? "none"
                  : Durations.format(Duration.ofMillis(settings.leadMillis())));
    }
    if (runs.stream().anyMatch(each -> each.settings().onTime() != null)) {
      options.put("onTimeLevel", Objects.toString(settings.onTime(), "none"));
    }
    if (run.fleet() > 0) {
      options.put("fleet", run.fleet());
    }
    return options;
  }
}
