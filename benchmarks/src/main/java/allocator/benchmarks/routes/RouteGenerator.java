package allocator.benchmarks.routes;

import allocator.round.Place;
import allocator.round.Policy;
import allocator.round.Round;
import allocator.round.Task;
import allocator.round.Worker;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Seeded rounds of routes mode, named KIND-WORKERSxTASKS. A larger round covers a larger town. */
final class RouteGenerator {
  static final List<String> USUAL =
      List.of(
          "depot-1x100",
          "depot-2x150",
          "depot-4x300",
          "town-10x150",
          "town-30x600",
          "calm-40x200",
          "mixed-40x600");

  private static final int DAY = 8 * 3600;
  private static final double DEGREES_PER_KM = 1 / 111.2;
  private static final List<String> SENSORS = List.of("air", "camera", "noise");

  private final SplittableRandom random;
  private final String kind;
  private final double sideKm;

  private RouteGenerator(String kind, int workers, long seed) {
    this.kind = kind;
    random = new SplittableRandom(seed);
    sideKm = kind.equals("depot") ? 25 : 12 * Math.max(1, Math.sqrt(workers / 40.0));
  }

  /**
   * In {@code depot} rounds all workers start and end at one place. In {@code town} they are
   * spread, with short shifts; {@code calm} has time for every task; {@code mixed} uses every rule.
   */
  static Round round(String name, long seed) {
    Matcher parts = Pattern.compile("(depot|town|calm|mixed)-(\\d+)x(\\d+)").matcher(name);
    if (!parts.matches()) {
      throw new IllegalArgumentException(name + " is no round; write one such as town-30x600");
    }
    int workers = Integer.parseInt(parts.group(2));
    RouteGenerator draw = new RouteGenerator(parts.group(1), workers, seed);
    return Round.ofRoutes(
        IntStream.range(0, Integer.parseInt(parts.group(3))).mapToObj(draw::task).toList(),
        IntStream.range(0, workers).mapToObj(draw::worker).toList(),
        Policy.DEFAULT);
  }

  private Task task(int number) {
    int duration = random.nextInt(120, 1200);
    int opens = random.nextInt(DAY - 3600);
    Task task =
        Task.of("t" + number, duration)
            .at(place())
            .withNotBefore(opens)
            .withDeadline(opens + duration + random.nextInt(900, 3 * 3600))
            .withValue(random.nextInt(1, 21));
    return !kind.equals("mixed")
        ? task
        : task.withPriority(random.nextInt(4) == 0 ? random.nextInt(10) : 0)
            .withSensors(Set.of(SENSORS.get(random.nextInt(3))))
            .at(random.nextInt(20) == 0 ? null : task.place());
  }

  private Worker worker(int number) {
    if (kind.equals("depot")) {
      Place depot = place(0.5, 0.5);
      return Worker.of("w" + number, DAY).at(depot, null).withEndPlace(depot).withSpeed(25.0);
    }
    int online = kind.equals("calm") ? DAY + 3600 : random.nextInt(3600, 3 * 3600);
    Worker worker =
        Worker.of("w" + number, online)
            .at(place(), null)
            .withSpeed(20.0)
            .withStart(random.nextInt(Math.max(1, DAY - online)));
    int lacking = random.nextInt(3);
    return !kind.equals("mixed")
        ? worker
        : worker
            .withSpeed(10.0 * random.nextInt(1, 4))
            .withPossibility(random.nextDouble())
            .withMaxExtension(900)
            .withSensors(Set.of(SENSORS.get((lacking + 1) % 3), SENSORS.get((lacking + 2) % 3)))
            .at(worker.place(), random.nextBoolean() ? 6000.0 : null)
            .withEndPlace(random.nextBoolean() ? worker.place() : null);
  }

  private Place place() {
    return place(random.nextDouble(), random.nextDouble());
  }

  private Place place(double north, double east) {
    return new Place(north * sideKm * DEGREES_PER_KM, east * sideKm * DEGREES_PER_KM);
  }
}
