package allocator.solver.routing.model;

import static java.util.Comparator.comparingInt;

import allocator.round.Eligibility;
import allocator.round.Limits;
import allocator.round.Place;
import allocator.round.Round;
import allocator.round.Sphere;
import allocator.round.Task;
import allocator.round.Worker;
import allocator.schedule.Fleet;
import allocator.schedule.Freshness;
import allocator.schedule.Outlook;
import allocator.schedule.RouteClock;
import allocator.schedule.StopTerms;
import allocator.schedule.Timing;
import allocator.solver.search.Ints;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A round as primitive arrays, in an order that does not depend on the input's. The <i>nodes</i>
 * are the tasks, then each worker's start, then each worker's end. A node opens and closes: those
 * are the earliest and the latest start there, in seconds from the round's start.
 */
public final class RouteProblem {
  private static final int MOST_REMEMBERED_PAIRS = 1 << 22;
  private static final double MOST_WORTH = 1e18;

  public final Round round;
  public final Fleet fleet;
  public final int tasks;
  public final int workers;
  public final int nodes;
  public final Legs legs;
  public final Prices prices;

  /** Null where all takes the stated time. */
  final @Nullable Outlook outlook;

  /** Of the workers that have breaks or a battery, by their ids. */
  final Map<String, StopTerms> stopTerms;

  public final int[] duration;
  public final int[] opens;

  /** Moves ask the {@link Evaluator}. */
  final int[] closes;

  /** From 0 to 9. */
  public final int[] priority;

  /** A task's value in whole units, so that sums are exact. */
  public final long[] worth;

  /** The value of one unit of worth. */
  public final double unit;

  /** Settles ties: 0 is the oldest task, or the start of the worker that has been free longest. */
  public final int[] rank;

  /** The sensors that a task needs, as the fleet's mask. */
  public final long[] needs;

  public final boolean[] willing;

  /** No task that the worker reaches is further from its start, in radians. */
  final double[] reach;

  /** Whether the worker cannot reach its end place in time, and so gets nothing. */
  public final boolean[] stranded;

  /** Whether some task has no place while travel counts, so that a leg may pass over stops. */
  public final boolean hasPlaceless;

  public final boolean hasEmergencies;

  private final Task[] byNode;
  private final boolean[] suitsAnyone;

  /** For each pair: 0 if not yet asked, 1 if eligible, -1 if not. */
  private final byte[] eligibility;

  /** Makes the problem of one round, or with {@code inStream} of one among many. */
  public RouteProblem(Round round, boolean inStream, @Nullable Outlook outlook) {
    this(round, inStream, outlook, Map.of(), Map.of());
  }

  /** The same with some tasks, by their ids, as visits of sites, and with some workers' stops. */
  public RouteProblem(
      Round round,
      boolean inStream,
      @Nullable Outlook outlook,
      Map<String, Freshness> visits,
      Map<String, StopTerms> stopTerms) {
    this.stopTerms = stopTerms;
    this.outlook = outlook;
    this.round = round;
    fleet = new Fleet(round.workers());
    tasks = round.tasks().size();
    workers = fleet.size();
    nodes = tasks + 2 * workers;
    duration = new int[nodes];
    opens = new int[nodes];
    closes = new int[nodes];
    rank = new int[nodes];
    priority = new int[tasks];
    worth = new long[tasks];
    needs = new long[tasks];
    suitsAnyone = new boolean[tasks];
    byNode = new Task[tasks];
    willing = new boolean[workers];
    reach = new double[workers];
    stranded = new boolean[workers];
    unit = unitFor(round.tasks());
    @Nullable Place[] places = new Place[nodes];
    readTasks(places);
    readWorkers(places);
    legs =
        new Legs(
            round.travel(),
            places,
            tasks,
            IntStream.range(0, workers).mapToObj(fleet::get).toList());
    hasPlaceless = IntStream.range(0, tasks).anyMatch(t -> !legs.isPlaced(t)) && !legs.areAllZero();
    hasEmergencies = IntStream.range(0, tasks).anyMatch(this::isEmergency);
    eligibility = new byte[(long) tasks * workers <= MOST_REMEMBERED_PAIRS ? tasks * workers : 0];
    prices = new Prices(this, inStream, visits);
  }

  public Task task(int task) {
    return byNode[task];
  }

  public Worker worker(int worker) {
    return fleet.get(worker);
  }

  /** Returns the workers that are not stranded. */
  public IntStream usableWorkers() {
    return IntStream.range(0, workers).filter(w -> !stranded[w]);
  }

  public int startOf(int worker) {
    return tasks + worker;
  }

  public int endOf(int worker) {
    return tasks + workers + worker;
  }

  /** Returns when the worker's online time ends. */
  public int until(int worker) {
    return closes[endOf(worker)];
  }

  /** Returns the latest that any extension could bring the worker to its end place. */
  public int untilExtended(int worker) {
    Worker who = worker(worker);
    return willing[worker]
        ? opens[startOf(worker)] + round.policy().longestExtension(who, who.onlineSeconds())
        : until(worker);
  }

  /** Whether some worker has breaks or a battery. */
  public boolean hasStops() {
    return !stopTerms.isEmpty();
  }

  public boolean isEmergency(int task) {
    return priority[task] == Limits.MAX_PRIORITY;
  }

  /** Whether the worker may do the task, time aside. */
  public boolean isEligible(int worker, int task) {
    return !stranded[worker] && (suitsAnyone[task] || isSuited(worker, task));
  }

  /** Whether every worker is eligible for every task. */
  public boolean allSuitAll() {
    return IntStream.range(0, tasks).allMatch(t -> suitsAnyone[t])
        && IntStream.range(0, workers).noneMatch(w -> stranded[w]);
  }

  private boolean isSuited(int worker, int task) {
    if (eligibility.length == 0) {
      return fleet.isEligible(worker, byNode[task], needs[task]);
    }
    int pair = worker * tasks + task;
    if (eligibility[pair] == 0) {
      eligibility[pair] = (byte) (fleet.isEligible(worker, byNode[task], needs[task]) ? 1 : -1);
    }
    return eligibility[pair] > 0;
  }

  private void readTasks(@Nullable Place[] places) {
    List<Task> oldestFirst = new ArrayList<>(round.tasks());
    oldestFirst.sort(comparingInt(Task::notBeforeSeconds).thenComparing(Task::id));
    // Tasks that lie near each other get near numbers, which keeps a move within the cache.
    long[] keys = new long[tasks];
    Arrays.setAll(keys, age -> (curve(oldestFirst.get(age).place()) << 31) | age);
    Arrays.sort(keys);
    boolean allReach = round.workers().stream().allMatch(worker -> worker.radiusMeters() == null);
    for (int t = 0; t < tasks; t++) {
      rank[t] = (int) (keys[t] & Integer.MAX_VALUE);
      Task task = oldestFirst.get(rank[t]);
      byNode[t] = task;
      places[t] = task.place();
      duration[t] = task.durationSeconds();
      opens[t] = Timing.opens(task);
      closes[t] = RouteClock.joins(round.travel(), null, task.place()) ? Timing.closes(task) : -1;
      priority[t] = Math.min(Limits.MAX_PRIORITY, task.priority());
      worth[t] = Math.max(1, Math.round(task.value() / unit));
      needs[t] = fleet.mask(task.sensors());
      suitsAnyone[t] =
          Eligibility.suitsAnyone(allReach && task.place() != null ? task.at(null) : task);
    }
  }

  private void readWorkers(@Nullable Place[] places) {
    for (int w = 0; w < workers; w++) {
      Worker worker = fleet.get(w);
      Place origin = Timing.origin(worker);
      Place centre = worker.place();
      Double radius = worker.radiusMeters();
      places[startOf(w)] = origin;
      reach[w] =
          origin == null || centre == null || radius == null
              ? Double.POSITIVE_INFINITY
              : Sphere.longestChord(radius + centre.metersTo(origin));
      places[endOf(w)] = worker.endPlace();
      opens[startOf(w)] = Timing.routeStart(worker);
      closes[endOf(w)] = opens[startOf(w)] + worker.onlineSeconds();
      stranded[w] = RouteClock.isStranded(worker, round.travel());
      willing[w] = !stranded[w] && round.policy().isWilling(worker.possibility());
      closes[startOf(w)] = untilExtended(w);
    }
    List<Integer> longestFree =
        IntStream.range(0, workers)
            .boxed()
            .sorted(
                Comparator.<Integer>comparingInt(w -> opens[startOf(w)])
                    .thenComparingLong(w -> fleet.get(w).busyMillis())
                    .thenComparing(w -> fleet.get(w).id()))
            .toList();
    for (int i = 0; i < workers; i++) {
      rank[startOf(longestFree.get(i))] = i;
    }
  }

  /** A power of ten, so that values written as decimals stay exact. */
  private static double unitFor(List<Task> tasks) {
    double most = tasks.stream().mapToDouble(Task::value).max().orElse(1);
    double least = most * Math.max(tasks.size(), 1e6) / MOST_WORTH;
    return StrictMath.pow(10, Math.max(-300, Math.ceil(StrictMath.log10(least))));
  }

  /** Returns the place's position on a Z-order curve, in 32 bits. */
  private static long curve(@Nullable Place place) {
    long north = place == null ? 0 : (long) ((place.lat() + 90) * 364);
    long east = place == null ? 0 : (long) ((place.lon() + 180) * 182);
    long position = 0;
    for (int bit = 15; bit >= 0; bit--) {
      position = (position << 2) | (((north >> bit) & 1) << 1) | ((east >> bit) & 1);
    }
    return position;
  }

  public boolean isPinned(int task) {
    return !byNode[task].onlyFor().isEmpty();
  }

  /**
   * Returns those of the tasks that are pinned, by worker, so that no other worker need try them.
   */
  public Map<Integer, Ints> pinnedAmong(IntStream some) {
    Map<Integer, Ints> byWorker = new TreeMap<>();
    some.filter(this::isPinned)
        .forEach(
            task ->
                fleet
                    .pinsOf(byNode[task])
                    .forEach(
                        worker -> byWorker.computeIfAbsent(worker, key -> new Ints()).add(task)));
    return byWorker;
  }
}
