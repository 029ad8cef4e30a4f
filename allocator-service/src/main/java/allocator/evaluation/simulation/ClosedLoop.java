package allocator.evaluation.simulation;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.settings.Settings;
import allocator.evaluation.figures.Sample;
import allocator.evaluation.replay.WhatIf;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * Runs a what-if with simulated workers, who answer its own assignments in real times.
 *
 * @param seen the day as it really went, if the input has completions
 * @param unsteadiness how the times differ from those seen, or else from the stated ones
 * @param repeats how many days it draws
 */
public record ClosedLoop(@Nullable SeenDay seen, Unsteadiness unsteadiness, int repeats) {
  private static final Duration POSITION_INTERVAL = Duration.ofMinutes(1);
  private static final List<String> WITH_MARGINS =
      List.of("served", "shareServed", "onTime", "shareOnTime", "shiftsOverrun", "shareFresh");

  /**
   * Returns the run of one drawn day, counted from 0. Workers send positions unless the real ones
   * sent none.
   */
  public WhatIf run(Settings settings, int repeat) {
    long seed = 1_000_003 * settings.seed() + repeat;
    RealTimes times = unsteadiness.over(seen == null ? RealTimes.STATED : seen.times(seed), seed);
    boolean positions = settings.plansRoutes() && (seen == null || seen.hasPositions());
    Travellers.Terms terms =
        new Travellers.Terms(
            settings, times, positions ? POSITION_INTERVAL : Duration.ZERO, false, 1);
    return WhatIf.closedLoop(settings, () -> new Travellers(new Acts(), new Random(seed), terms));
  }

  /**
   * Returns the means of the days' figures, the 95% margins of the main ones, and the figures that
   * were seen.
   */
  public Map<String, Number> sumUp(List<Map<String, Number>> days) {
    Map<String, Number> figures = new LinkedHashMap<>(days.get(0));
    if (days.size() > 1) {
      Function<String, Sample> sample =
          name ->
              new Sample(
                  days.stream().map(day -> requireNonNull(day.get(name)).doubleValue()).toList());
      figures.replaceAll(
          (name, first) ->
              days.stream().allMatch(day -> first.equals(day.get(name)))
                  ? first
                  : (Number) sample.apply(name).mean());
      WITH_MARGINS.forEach(name -> figures.put(name + "Margin", sample.apply(name).margin()));
    }
    if (seen != null) {
      seen.figures()
          .forEach((name, value) -> figures.put("seen" + StringUtils.capitalize(name), value));
    }
    return figures;
  }

  /** Says what its workers take. */
  public String inWords() {
    String base = seen != null ? "the times that were seen" : "the stated times";
    return "simulated workers take "
        + base
        + (unsteadiness.equals(Unsteadiness.NONE)
            ? ""
            : ", multiplied by " + unsteadiness.inWords())
        + (repeats > 1 ? ", over " + repeats + " drawn days" : "");
  }

  /** Returns a line on the day as it really went, or nothing. */
  public String asItWent() {
    if (seen == null) {
      return "";
    }
    Map<String, Number> day = seen.figures();
    return String.format(
        "As it really went, %s of %s tasks were reported done on time and %s late, and %s of %s"
            + " shifts ran over.",
        day.get("onTime"),
        day.get("tasks"),
        day.get("servedLate"),
        day.get("shiftsOverrun"),
        day.get("shifts"));
  }
}
