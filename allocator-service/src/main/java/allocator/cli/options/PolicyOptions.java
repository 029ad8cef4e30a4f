package allocator.cli.options;

import static java.util.Objects.requireNonNullElse;

import allocator.dispatch.settings.Settings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;

/** The policy options of a stream: those of a round, and the times. */
public final class PolicyOptions extends RoundOptions {
  @Option(
      names = "--window",
      split = ",",
      hideParamSyntax = true,
      paramLabel = "TIME",
      description = "How often a round may close. Default: 5s.")
  List<Duration> windows = new ArrayList<>();

  @Option(
      names = "--horizon",
      split = ",",
      hideParamSyntax = true,
      paramLabel = "TIME",
      converter = HorizonConverter.class,
      description = "Assign a task only if it starts within this time. Default: none.")
  List<Horizon> horizons = new ArrayList<>();

  @Option(
      names = "--aging",
      paramLabel = "TIME",
      description = "A task's priority rises by one for each such wait. Default: 15m.")
  @Nullable Duration aging;

  @Option(
      names = "--task-ttl",
      paramLabel = "TIME",
      description =
          "A task expires after waiting this long. Default: 24h, for tasks with no deadline.")
  @Nullable Duration taskTtl;

  @Option(
      names = "--retention",
      paramLabel = "TIME",
      description = "How long ended tasks and shifts are remembered. Default: 24h.")
  @Nullable Duration retention;

  @Option(
      names = "--completion",
      paramLabel = "MODE",
      description =
          "assumed (default): a task is done at its planned end. reported: when its worker says"
              + " so.")
  Settings.@Nullable Completion completion;

  @Option(
      names = "--completion-grace",
      paramLabel = "TIME",
      description = "How long past its planned end a task may go unreported. Default: 5m.")
  @Nullable Duration completionGrace;

  @Override
  public List<Settings> variantsOf(Settings base) {
    Settings fixed =
        base.withAging(requireNonNullElse(aging, base.aging()))
            .withTaskTtl(taskTtl != null ? taskTtl : base.taskTtl())
            .withRetention(requireNonNullElse(retention, base.retention()))
            .withCompletion(requireNonNullElse(completion, base.completion()))
            .withCompletionGrace(requireNonNullElse(completionGrace, base.completionGrace()));
    return vary(
        vary(super.variantsOf(fixed), windows, Settings::withWindow),
        horizons,
        (each, horizon) -> each.withHorizon(horizon.time));
  }

  record Horizon(@Nullable Duration time) {}

  static final class HorizonConverter implements ITypeConverter<Horizon> {
    @Override
    public Horizon convert(String text) {
      return new Horizon(text.equalsIgnoreCase("none") ? null : DurationConverter.parse(text));
    }
  }
}
