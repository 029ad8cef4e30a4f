package allocator.cli.options;

import static java.util.Objects.requireNonNullElse;

import allocator.dispatch.settings.Settings;
import allocator.round.InvalidValueException;
import allocator.round.Policy;
import allocator.solver.Solver;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The policy options of one round. Each holds a list, because {@code compare} takes several values;
 * an empty one leaves the setting as it is.
 */
public class RoundOptions {
  @Option(
      names = "--solver",
      split = ",",
      hideParamSyntax = true,
      paramLabel = "NAME",
      description = "whale (default) or greedy; in fill mode also paper, genetic or random.")
  public List<Solver> solvers = new ArrayList<>();

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Seeds every random choice. Default: 1.")
  @Nullable Long seed;

  @Option(
      names = "--effort",
      paramLabel = "X",
      description = "A multiple of the solver's work budget. Default: 1.")
  @Nullable Double effort;

  @Option(
      names = "--confidence",
      split = ",",
      hideParamSyntax = true,
      paramLabel = "LEVEL",
      description = "A worker whose possibility is below this is willing to stay. Default: 0.5.")
  List<Double> confidences = new ArrayList<>();

  @Option(
      names = "--idle-cost",
      split = ",",
      hideParamSyntax = true,
      paramLabel = "COST",
      description = "Of a minute of unused online time. Default: 1.")
  List<Double> idleCosts = new ArrayList<>();

  @Option(
      names = "--delay-cost",
      split = ",",
      hideParamSyntax = true,
      paramLabel = "COST",
      description = "Of a minute of overtime. Default: 0.5.")
  List<Double> delayCosts = new ArrayList<>();

  /** Returns the one setting that the options give, over the defaults. */
  public final Settings settings() {
    return over(Settings.DEFAULT);
  }

  public final Settings over(Settings base) {
    List<Settings> all = variantsOf(base);
    if (all.size() > 1) {
      throw new InvalidValueException(
          "a policy option",
          "a list",
          "one value, with a point for decimals; 'allocator compare' takes lists");
    }
    return all.get(0);
  }

  /** Returns every combination of the listed values. */
  List<Settings> variantsOf(Settings base) {
    List<Settings> all =
        List.of(
            base.withSeed(requireNonNullElse(seed, base.seed()))
                .withEffort(requireNonNullElse(effort, base.effort())));
    all = vary(all, solvers, Settings::withSolver);
    all =
        vary(
            all,
            confidences,
            (each, level) ->
                each.withPolicy(
                    new Policy(level, each.policy().idleCost(), each.policy().delayCost())));
    all =
        vary(
            all,
            idleCosts,
            (each, cost) ->
                each.withPolicy(
                    new Policy(each.policy().confidence(), cost, each.policy().delayCost())));
    return vary(
        all,
        delayCosts,
        (each, cost) ->
            each.withPolicy(
                new Policy(each.policy().confidence(), each.policy().idleCost(), cost)));
  }

  public static <T> List<Settings> vary(
      List<Settings> all, List<T> values, BiFunction<Settings, T, Settings> change) {
    if ((long) all.size() * values.size() > 1_000) {
      throw new InvalidValueException("the number of combinations", "over 1000", "shorter lists");
    }
    return values.isEmpty()
        ? all
        : all.stream()
            .flatMap(each -> values.stream().map(value -> change.apply(each, value)))
            .distinct()
            .toList();
  }
}
