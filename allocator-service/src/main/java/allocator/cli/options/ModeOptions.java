package allocator.cli.options;

import allocator.files.columns.Header;
import allocator.files.text.BadInputException;
import allocator.roads.Coverage;
import allocator.roads.RoadMap;
import allocator.round.InvalidValueException;
import allocator.round.Limits;
import allocator.round.Mode;
import allocator.round.Place;
import allocator.round.Round;
import allocator.round.Task;
import allocator.round.Travel;
import allocator.round.Worker;
import allocator.schedule.RouteClock;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The options that choose the mode, and say how workers travel. */
public final class ModeOptions {
  private static final int MOST_NAMED = 5;

  @Option(
      names = "--mode",
      split = ",",
      hideParamSyntax = true,
      paramLabel = "MODE",
      description =
          "fill (default): keep workers busy, with no travel. routes: plan who goes where, and in"
              + " which order.")
  List<Mode> modes = new ArrayList<>();

  @Option(
      names = "--speed",
      paramLabel = "KMH",
      converter = SpeedConverter.class,
      description = "Of the workers that state none, in km/h. It implies --mode routes.")
  @Nullable Double speed;

  @Mixin public RoadOptions roads = new RoadOptions();

  boolean impliesRoutes() {
    return speed != null || roads.file != null;
  }

  /** Returns the mode of one round. */
  public Mode mode() {
    if (modes.size() > 1) {
      throw new InvalidValueException(
          "--mode", "a list", "fill or routes; 'allocator compare' takes lists");
    }
    return !modes.isEmpty() ? modes.get(0) : impliesRoutes() ? Mode.ROUTES : Mode.FILL;
  }

  /** Returns the round with the default speed, and warns of what its user may not expect. */
  public Round complete(Round round, Consumer<String> warnings) {
    if (round.mode() == Mode.FILL) {
      if (impliesRoutes()) {
        String option = speed != null ? "--speed" : "--roads";
        warnings.accept("fill mode does not use " + option + "; use --mode routes");
      }
      return round;
    }
    RoadMap map = roads.open(null);
    Round moving = map == null ? inStraightLines(round, warnings) : onRoads(round, map, warnings);
    warnOfStranded(moving, warnings);
    return moving;
  }

  void warnOfSpeed(Consumer<String> warnings) {
    if (speed != null && roads.file != null) {
      warnings.accept("--speed is not used with --roads, where each road has its own");
    }
  }

  private Round onRoads(Round round, RoadMap map, Consumer<String> warnings) {
    warnOfSpeed(warnings);
    List<Worker> workers = round.workers().stream().map(each -> each.withSpeed(null)).toList();
    List<Worker> off =
        workers.stream().filter(each -> !RouteClock.joins(map, null, each.place())).toList();
    List<Place> places =
        Stream.concat(round.tasks().stream().map(Task::place), workers.stream().map(Worker::place))
            .filter(Objects::nonNull)
            .toList();
    if (!new Coverage(map, warnings).check(places) && !off.isEmpty()) {
      String why = RoadMap.offRoad(map.vehicle().toString());
      warnings.accept("no task with a place goes to " + names(off) + ", who " + why);
    }
    return new Round(round.tasks(), workers, round.policy(), round.mode(), map);
  }

  private Round inStraightLines(Round round, Consumer<String> warnings) {
    List<Worker> workers =
        round.workers().stream()
            .map(each -> each.speedKmh() == null ? each.withSpeed(speed) : each)
            .toList();
    List<Worker> speedless = workers.stream().filter(each -> each.speedKmh() == null).toList();
    boolean hasPlaces =
        round.tasks().stream().anyMatch(task -> task.place() != null)
            || speedless.stream().anyMatch(each -> each.place() != null && each.endPlace() != null);
    if (hasPlaces && !speedless.isEmpty()) {
      warnings.accept(
          "there are places but no speed"
              + (speedless.size() == workers.size() ? "" : " for " + names(speedless))
              + ", so travel counts as zero; give --speed, or a speedKmh column");
    }
    return new Round(round.tasks(), workers, round.policy(), round.mode(), round.travel());
  }

  private static void warnOfStranded(Round round, Consumer<String> warnings) {
    List<Worker> stranded =
        round.workers().stream()
            .filter(each -> RouteClock.isStranded(each, round.travel()))
            .toList();
    if (!stranded.isEmpty()) {
      Worker first = stranded.get(0);
      int way = new RouteClock(first, round.travel()).wayHome();
      String why =
          way >= Travel.NO_WAY
              ? "has no way there"
              : "needs " + way + " s and is online for " + first.onlineSeconds() + " s";
      warnings.accept(
          String.format(
              "no task goes to %s, who cannot reach the end place in time: %s %s; check endLat,"
                  + " endLon and the speed",
              names(stranded), BadInputException.quote(first.id()), why));
    }
  }

  private static String names(List<Worker> workers) {
    return Header.list(workers.stream().map(Worker::id).toList(), MOST_NAMED);
  }

  static final class SpeedConverter implements ITypeConverter<Double> {
    @Override
    public Double convert(String text) {
      try {
        return Limits.positive("--speed", new BigDecimal(text).doubleValue());
      } catch (IllegalArgumentException e) {
        throw new TypeConversionException(
            BadInputException.quote(text)
                + " is no speed; give km/h as a number above 0, such as 20 or 4.5");
      }
    }
  }
}
