package allocator.benchmarks.routes;

import static java.util.Objects.requireNonNull;

import allocator.benchmarks.common.Stopwatch;
import allocator.dispatch.settings.Settings;
import allocator.evaluation.simulation.RealTimes;
import allocator.evaluation.simulation.Travellers;
import allocator.output.Table;
import allocator.roads.MapCache;
import allocator.roads.RoadMap;
import allocator.roads.Streets;
import allocator.roads.Vehicle;
import allocator.round.Mode;
import allocator.round.Place;
import allocator.round.Travel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntBinaryOperator;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What a map costs and what it buys. */
@Command(
    name = "roads",
    description =
        "A table of times on a map, its agreement with GraphHopper's routes, and a day planned with"
            + " and without the map.")
public final class RoadFigures implements Runnable {
  private static final int PLACES = 1_000;
  private static final int PAIRS = 10_000;

  @Parameters(paramLabel = "MAP", description = "An .osm.pbf file.")
  Path file = Path.of("");

  @Option(names = "--vehicle", description = "Default: ${DEFAULT-VALUE}.")
  Vehicle vehicle = Vehicle.CAR;

  @Option(
      names = "--day",
      paramLabel = "LOG",
      description =
          "A log with no answers, as 'simulate --roads MAP --completion-rate 0 --decline-rate 0"
              + " --position-interval 0' writes.")
  @Nullable String day;

  @Option(
      names = "--speeds",
      split = ",",
      description = "For straight lines. Default: 10,14,18,22,26,32.")
  List<Double> speeds = List.of(10.0, 14.0, 18.0, 22.0, 26.0, 32.0);

  @Override
  public void run() {
    RoadMap map =
        new MapCache(MapCache.ofUser(System.getenv()), System.err::println).open(file, vehicle);
    if (day == null) {
      measureTimes(map);
      return;
    }
    Table table =
        new Table("plannedOn", "tasks", "served", "servedLate", "inTime", "meanWaitMinutes");
    Settings base =
        Settings.DEFAULT.withMode(Mode.ROUTES).withCompletion(Settings.Completion.REPORTED);
    Map<String, Settings> plans =
        new LinkedHashMap<>(Map.of("roads", base.withRoads(map.asSetting())));
    speeds.forEach(speed -> plans.put("lines at " + speed, base.withSpeedKmh(speed)));
    for (Map.Entry<String, Settings> plan : plans.entrySet()) {
      Map<String, Number> figures =
          Days.play(
              day,
              plan.getValue(),
              new Travellers.Terms(
                  base.withRoads(map.asSetting()), RealTimes.STATED, Duration.ZERO, false, 1),
              new Calibration());
      ToLongFunction<String> count = name -> requireNonNull(figures.get(name)).longValue();
      table.add(
          plan.getKey(),
          count.applyAsLong("tasks"),
          count.applyAsLong("served"),
          count.applyAsLong("servedLate"),
          count.applyAsLong("served") - count.applyAsLong("servedLate"),
          requireNonNull(figures.get("meanWaitMinutes")));
    }
    System.out.print(table.toText());
  }

  /**
   * The table is the first thing that this process asks of the map, so it pays for every search.
   */
  private static void measureTimes(RoadMap map) {
    Random random = new Random(1);
    List<Streets.Street> streets = map.streets().within(map.streets().bounds, Integer.MAX_VALUE);
    List<Place> places =
        Stream.generate(() -> streets.get(random.nextInt(streets.size())).line())
            .map(line -> line.get(random.nextInt(line.size())))
            .map(
                near ->
                    new Place(
                        near.lat() + random.nextGaussian() / 2_000,
                        near.lon() + random.nextGaussian() / 2_000))
            .limit(2 * PLACES)
            .toList();
    int[] cells = new int[PLACES * PLACES];
    IntBinaryOperator ways = map.among(places, null);
    double tableMillis =
        Stopwatch.millisOf(
            () ->
                Arrays.setAll(
                    cells, cell -> ways.applyAsInt(cell / PLACES, PLACES + cell % PLACES)));
    List<Place> reached = places.stream().filter(map::reaches).toList();
    List<Place> ends = random.ints(2L * PAIRS, 0, reached.size()).mapToObj(reached::get).toList();
    double[] ours = new double[PAIRS];
    double[] theirs = new double[PAIRS];
    double ourMillis =
        Stopwatch.millisOf(
            () -> Arrays.setAll(ours, i -> map.roadSeconds(ends.get(2 * i), ends.get(2 * i + 1))));
    double theirMillis =
        Stopwatch.millisOf(
            () ->
                Arrays.setAll(
                    theirs, i -> map.route(ends.get(2 * i), ends.get(2 * i + 1)).roadSeconds()));
    long agreeing =
        IntStream.range(0, PAIRS)
            .filter(i -> Math.abs(ours[i] - theirs[i]) <= Math.max(2, theirs[i] / 100))
            .count();
    System.out.print(
        new Table(
                "tableMillis",
                "cellsWithNoWay",
                "pairs",
                "agreeing",
                "ourPairMicros",
                "graphHopperPairMicros")
            .add(
                tableMillis,
                Arrays.stream(cells).filter(cell -> cell >= Travel.NO_WAY).count(),
                PAIRS,
                agreeing,
                1000 * ourMillis / PAIRS,
                1000 * theirMillis / PAIRS)
            .toText());
  }
}
