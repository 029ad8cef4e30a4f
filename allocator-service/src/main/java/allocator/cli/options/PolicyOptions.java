package allocator.cli.options;

import static java.util.Objects.requireNonNullElse;

import allocator.cli.console.Terminal;
import allocator.dispatch.settings.Settings;
import allocator.files.text.BadInputException;
import allocator.roads.RoadMap;
import allocator.round.InvalidValueException;
import allocator.round.Mode;
import allocator.solver.Solver;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The policy options of a stream: those of a round, and the times. */
public final class PolicyOptions extends RoundOptions {
  @Mixin ModeOptions mode = new ModeOptions();

  @Option(
      names = "--lead",
      split = ",",
      hideParamSyntax = true,
      paramLabel = "TIME",
      converter = LeadConverter.class,
      description =
          "Publish a task this long before its worker must set off; none publishes whole routes. It"
              + " implies --mode routes. Default: 30s, or the window if that is longer.")
  List<Duration> leads = new ArrayList<>();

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
      description =
          "In fill mode, assign a task only if it starts within this time. Default: none.")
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

  @Option(
      names = "--on-time",
      split = ",",
      hideParamSyntax = true,
      paramLabel = "LEVEL",
      converter = LevelConverter.class,
      description =
          "Learn what work and ways really take, and keep deadlines and shifts with this chance,"
              + " from 0.5 to 0.99. It implies --mode routes and --completion reported. Default:"
              + " none, which plans with the stated times.")
  List<Level> levels = new ArrayList<>();

  @Override
  public List<Settings> variantsOf(Settings base) {
    Settings fixed =
        base.withOnTime(completion == Settings.Completion.ASSUMED ? null : base.onTime())
            .withAging(requireNonNullElse(aging, base.aging()))
            .withTaskTtl(taskTtl != null ? taskTtl : base.taskTtl())
            .withRetention(requireNonNullElse(retention, base.retention()))
            .withCompletion(
                requireNonNullElse(
                    completion, asksForALevel() ? Settings.Completion.REPORTED : base.completion()))
            .withCompletionGrace(requireNonNullElse(completionGrace, base.completionGrace()));
    List<Mode> modes = modesOver(base);
    List<Settings> all = new ArrayList<>();
    for (Mode each : modes) {
      List<Settings> ofMode =
          vary(super.variantsOf(inMode(fixed, each)), windows, Settings::withWindow);
      // Beside fill mode, routes mode is spared what belongs to that. Alone, it refuses it.
      if (each == Mode.FILL || !modes.contains(Mode.FILL)) {
        ofMode = vary(ofMode, horizons, (settings, horizon) -> settings.withHorizon(horizon.time));
      } else {
        ofMode = ofMode.stream().filter(settings -> settings.solver().serves(each)).toList();
      }
      if (each == Mode.ROUTES || !modes.contains(Mode.ROUTES)) {
        ofMode = vary(ofMode, levels, (settings, level) -> settings.withOnTime(level.chance));
      }
      all.addAll(each == Mode.ROUTES ? vary(ofMode, leads, Settings::withLead) : ofMode);
    }
    return all.stream().map(Settings::checked).toList();
  }

  /** Whether the options ask for routes mode, whatever a journal may record. */
  public Mode modeOfFiles() {
    return modesOver(Settings.DEFAULT).contains(Mode.ROUTES) ? Mode.ROUTES : Mode.FILL;
  }

  /** Warns of options that the chosen mode does not use. */
  public void warn(Terminal terminal) {
    if (modeOfFiles() == Mode.FILL && impliesRoutes()) {
      terminal.warn("fill mode uses neither --speed nor --lead nor --roads; use --mode routes");
    } else {
      mode.warnOfSpeed(terminal::warn);
    }
  }

  /** Throws if it is said that no one reports, as the workers of a closed loop do. */
  public void requireReports() {
    if (completion == Settings.Completion.ASSUMED) {
      throw new InvalidValueException(
          "--completion",
          "assumed, in a closed loop whose workers report",
          "no such option; leave it out, or the options of the closed loop");
    }
  }

  public RoadOptions roads() {
    return mode.roads;
  }

  private boolean impliesRoutes() {
    return mode.impliesRoutes() || !leads.isEmpty();
  }

  private boolean asksForALevel() {
    return levels.stream().anyMatch(level -> level.chance != null);
  }

  private List<Mode> modesOver(Settings base) {
    return !mode.modes.isEmpty()
        ? mode.modes.stream().distinct().toList()
        : List.of(impliesRoutes() || asksForALevel() ? Mode.ROUTES : base.mode());
  }

  /** What a journal recorded for its own mode does not follow it into the other. */
  private Settings inMode(Settings base, Mode wanted) {
    if (wanted == Mode.FILL) {
      return base.withMode(wanted)
          .withSpeedKmh(null)
          .withLead(null)
          .withRoads(null)
          .withOnTime(null);
    }
    RoadMap map = mode.roads.open(base.roads());
    return base.withMode(wanted)
        .withHorizon(null)
        .withSolver(base.solver().serves(wanted) ? base.solver() : Solver.WHALE)
        .withRoads(map != null ? map.asSetting() : mode.speed != null ? null : base.roads())
        .withSpeedKmh(map != null ? null : mode.speed != null ? mode.speed : base.speedKmh());
  }

  static final class LeadConverter implements ITypeConverter<Duration> {
    @Override
    public Duration convert(String text) {
      return text.equalsIgnoreCase("none") ? Settings.LEAD_NONE : DurationConverter.parse(text);
    }
  }

  record Level(@Nullable Double chance) {}

  static final class LevelConverter implements ITypeConverter<Level> {
    @Override
    public Level convert(String text) {
      try {
        return new Level(
            text.equalsIgnoreCase("none")
                ? null
                : Double.valueOf(new BigDecimal(text).doubleValue()));
      } catch (NumberFormatException e) {
        throw new CommandLine.TypeConversionException(
            BadInputException.quote(text)
                + " is no level; give a chance from 0.5 to 0.99, such as 0.9, or none");
      }
    }
  }

  record Horizon(@Nullable Duration time) {}

  static final class HorizonConverter implements ITypeConverter<Horizon> {
    @Override
    public Horizon convert(String text) {
      return new Horizon(text.equalsIgnoreCase("none") ? null : DurationConverter.parse(text));
    }
  }
}
