package allocator.cli;

import static java.util.Objects.requireNonNullElse;

import allocator.cli.console.Progress;
import allocator.cli.console.Terminal;
import allocator.cli.options.PolicyOptions;
import allocator.cli.options.RealTimesOptions;
import allocator.cli.options.StopOptions;
import allocator.dispatch.settings.Settings;
import allocator.evaluation.simulation.Needs;
import allocator.evaluation.simulation.RealTimes;
import allocator.evaluation.simulation.Scenario;
import allocator.evaluation.simulation.SimulatedFleet;
import allocator.files.columns.ReadOptions;
import allocator.files.rows.Times;
import allocator.roads.RoadMap;
import allocator.round.InvalidValueException;
import allocator.wire.avro.Inputs;
import allocator.wire.json.FlatJson;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "simulate",
    header = "Write a seeded synthetic log, as JSON Lines.",
    description =
        "It runs the engine, so the workers react to real assignments. Replay it under the same"
            + " policy options. Rates and sizes are for each zone. In routes mode everything has a"
            + " place, and the workers move, at --speed or else 20 km/h. With --roads they do so"
            + " where the map's streets are thickest.",
    footer = {
      "",
      "Examples:",
      "  allocator simulate --zones 2 --duration 8h --sensors 3 --places > day.jsonl",
      "  allocator simulate --mode routes --completion reported > moving.jsonl",
      "  allocator simulate --speed 40 --endurance 45m --recharge 10m --break 15m > drones.jsonl",
      "  allocator simulate --speed 20 --sites 60 --repeat 2h --workers 6 --tasks-per-hour 0 >"
          + " campaign.jsonl"
    })
final class SimulateCommand implements Runnable {
  private static final double DEFAULT_SPEED_KMH = 20;

  private static final double DEFAULT_NOISE = 0.2;

  @ParentCommand Main main;

  @Option(
      names = "--start",
      paramLabel = "TIME",
      description = "When it begins. Default: ${DEFAULT-VALUE}.")
  String start = "2026-03-02T06:00:00Z";

  @Option(
      names = "--duration",
      paramLabel = "TIME",
      description = "How long tasks and workers keep arriving. Default: 8h.")
  Duration length = Duration.ofHours(8);

  @Option(names = "--zones", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
  int zones = 1;

  @Option(
      names = "--tasks-per-hour",
      paramLabel = "RATE",
      description = "The mean over a day. Default: ${DEFAULT-VALUE}.")
  double tasksPerHour = 50;

  @Option(
      names = "--peak",
      paramLabel = "X",
      description =
          "The rate at 09:00 and 18:00 UTC, over that of the quietest hour. Default:"
              + " ${DEFAULT-VALUE}.")
  double peak = 2;

  @Option(
      names = "--task-time",
      paramLabel = "TIME",
      description = "The mean duration of a task. Default: 20m.")
  Duration taskTime = Duration.ofMinutes(20);

  @Option(
      names = "--workers",
      paramLabel = "N",
      description = "Online at once, on average. Default: ${DEFAULT-VALUE}.")
  int workers = 20;

  @Option(
      names = "--shift-time",
      paramLabel = "TIME",
      description = "The mean online time. Default: 2h.")
  Duration shiftTime = Duration.ofHours(2);

  @Option(
      names = "--sensors",
      paramLabel = "N",
      description = "Kinds of sensor. Default: ${DEFAULT-VALUE}.")
  int sensors;

  @Option(names = "--places", description = "Give tasks and workers places, and workers a radius.")
  boolean places;

  @Option(
      names = "--answer-rate",
      paramLabel = "SHARE",
      description = "Of workers asked to stay, those who answer. Default: ${DEFAULT-VALUE}.")
  double answer = 0.8;

  @Option(
      names = "--decline-rate",
      paramLabel = "SHARE",
      description = "Of assignments, those declined. Default: ${DEFAULT-VALUE}.")
  double decline = 0.03;

  @Option(
      names = "--leave-rate",
      paramLabel = "SHARE",
      description = "Of workers, those who leave early. Default: ${DEFAULT-VALUE}.")
  double leave = 0.05;

  @Option(
      names = "--cancel-rate",
      paramLabel = "SHARE",
      description = "Of tasks, those cancelled. Default: ${DEFAULT-VALUE}.")
  double cancel = 0.02;

  @Option(
      names = "--completion-rate",
      paramLabel = "SHARE",
      description =
          "Of assignments, those whose completion is reported. Default: ${DEFAULT-VALUE}.")
  double complete = 1;

  @Option(
      names = "--noise",
      paramLabel = "SHARE",
      description =
          "In routes mode, the most that a way or a task differs from its stated time. Default:"
              + " 0.2, or 0 with a bias or a spread.")
  @Nullable Double noise;

  @Option(
      names = "--position-interval",
      paramLabel = "TIME",
      description =
          "In routes mode, how often a worker says where it is; 0 for never. Default: 1m.")
  Duration positionInterval = Duration.ofMinutes(1);

  @Option(
      names = "--booked-rate",
      paramLabel = "SHARE",
      description =
          "In routes mode, the tasks and shifts that are announced ahead. Default:"
              + " ${DEFAULT-VALUE}.")
  double booked = 0.2;

  @Option(
      names = "--sites",
      paramLabel = "N",
      description =
          "In routes mode, the sites of a campaign. With --tasks-per-hour 0 there are no other"
              + " tasks.")
  int sites;

  @Option(
      names = "--repeat",
      paramLabel = "TIME",
      description = "The period of those sites. Default: 2h.")
  Duration period = Duration.ofHours(2);

  @Option(
      names = "--reading-time",
      paramLabel = "TIME",
      description = "The duration of a visit. Default: 5m.")
  Duration readingTime = Duration.ofMinutes(5);

  @Mixin StopOptions stops;
  @Mixin RealTimesOptions times;
  @Mixin PolicyOptions policy;

  @Override
  public void run() {
    Terminal terminal = main.terminal;
    policy.roads().cacheForUser(terminal);
    Settings settings = policy.settings();
    policy.warn(terminal);
    if (times.areGiven() && !settings.plansRoutes()) {
      throw new InvalidValueException(
          "a bias or a spread",
          "given in fill mode, where simulated workers keep to the plan",
          "--mode routes, --speed or --on-time too");
    }
    if (sites != 0 && !settings.plansRoutes()) {
      throw new InvalidValueException(
          "--sites", "given in fill mode", "--mode routes, --speed or --on-time too");
    }
    Needs needs = stops.needs();
    if (!needs.equals(Needs.NONE) && !settings.plansRoutes()) {
      throw new InvalidValueException(
          needs.endurance() != null ? "--endurance" : "--break",
          "given in fill mode",
          "--mode routes, --speed or --on-time too");
    }
    Scenario still =
        new Scenario(
            settings.seed(),
            Times.parse("--start", start, ReadOptions.STRICT),
            length,
            zones,
            tasksPerHour,
            peak,
            taskTime,
            workers,
            shiftTime,
            sensors,
            places,
            new Scenario.Habits(answer, decline, leave, cancel, complete),
            null,
            sites == 0 ? null : new Scenario.Campaign(sites, period, readingTime),
            needs);
    Scenario scenario =
        settings.plansRoutes() ? still.withPlaces(true).withMotion(motion(settings)) : still;
    try (Progress progress = new Progress(terminal, "simulate", length.toSeconds())) {
      SimulatedFleet.simulate(
          scenario,
          settings,
          event -> {
            terminal.line(FlatJson.line(Inputs.toEnvelope(event)));
            progress.stepTo(
                Math.min(length.toSeconds(), (event.input().time() - scenario.start()) / 1000));
          });
    }
  }

  private Scenario.Motion motion(Settings settings) {
    double speed = requireNonNullElse(settings.speedKmh(), DEFAULT_SPEED_KMH);
    RealTimes noisy =
        RealTimes.noise(
            settings.seed(), requireNonNullElse(noise, times.areGiven() ? 0 : DEFAULT_NOISE));
    return new Scenario.Motion(
        speed,
        times.unsteadiness().over(noisy, settings.seed()),
        positionInterval,
        booked,
        RoadMap.of(settings.travel()));
  }
}
