package allocator.solver;

import allocator.round.Place;
import allocator.round.Policy;
import allocator.round.Round;
import allocator.round.Task;
import allocator.round.Worker;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;

/** Seeded rounds that mix every feature of the model. */
public final class RandomRounds {
  private static final List<String> SENSORS = List.of("air", "camera", "noise");

  private RandomRounds() {}

  public static Round of(long seed, int mostTasks, int mostWorkers) {
    Random random = new Random(seed);
    boolean priorities = random.nextBoolean();
    boolean deadlines = random.nextBoolean();
    boolean sensors = random.nextInt(3) == 0;
    boolean places = random.nextInt(3) == 0;
    boolean inStream = random.nextInt(3) == 0;
    int unit = random.nextBoolean() ? 1 : 100;
    List<Worker> workers = new ArrayList<>();
    for (int w = random.nextInt(mostWorkers + 1); w > 0; w--) {
      workers.add(
          new Worker(
              "w" + w,
              (500 + random.nextInt(5000)) / unit * unit,
              random.nextInt(4) == 0 ? null : random.nextDouble(),
              sensors ? some(random, 0.7) : Set.of(),
              places ? place(random) : null,
              random.nextInt(4) == 0 ? null : 2000.0 + random.nextInt(8000),
              random.nextInt(3) == 0 ? random.nextInt(900) : null,
              inStream && random.nextBoolean() ? random.nextInt(2_000_000) : 0));
    }
    List<Task> tasks = new ArrayList<>();
    for (int t = random.nextInt(mostTasks + 1); t > 0; t--) {
      tasks.add(
          new Task(
              "t" + t,
              (200 + random.nextInt(3500)) / unit * unit,
              priorities ? random.nextInt(4) : 0,
              deadlines && random.nextBoolean()
                  ? 500 + random.nextInt(7_000_000) / 1000.0
                  : Double.POSITIVE_INFINITY,
              sensors ? some(random, 0.25) : Set.of(),
              places ? place(random) : null,
              inStream && random.nextInt(4) == 0 ? Set.of("w1") : Set.of()));
    }
    return new Round(
        tasks,
        workers,
        random.nextInt(4) == 0
            ? new Policy(0.7, random.nextInt(3), random.nextInt(3))
            : Policy.DEFAULT);
  }

  private static Set<String> some(Random random, double share) {
    return SENSORS.stream()
        .filter(sensor -> random.nextDouble() < share)
        .collect(Collectors.toSet());
  }

  private static Place place(Random random) {
    return random.nextInt(10) == 0
        ? null
        : new Place(45 + random.nextDouble() / 10, 7 + random.nextDouble() / 10);
  }
}
