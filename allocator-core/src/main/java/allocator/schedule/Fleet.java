package allocator.schedule;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toMap;

import allocator.round.Eligibility;
import allocator.round.Policy;
import allocator.round.Reason;
import allocator.round.Task;
import allocator.round.Worker;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Workers in a canonical order, indexed to answer "is there a worker for this task?" without a
 * workers-by-tasks table.
 */
public final class Fleet {
  private final SpatialBlocks<Worker> blocks;
  private final Map<String, Integer> sensorBits = new HashMap<>();
  private final boolean masksAreExact;
  private final long[] masks;
  private final SensorIndex sensors;
  private @Nullable Map<String, Integer> byId;
  private final int[] blockLongest;

  // The longest task that any worker could take, under the policy last asked about.
  private @Nullable Policy longestUnder;
  private int longestTask;

  private final long[] blockSoonest;

  public Fleet(List<Worker> workers) {
    List<Worker> sorted = new ArrayList<>(workers);
    sorted.sort(
        (a, b) ->
            a.onlineSeconds() != b.onlineSeconds()
                ? a.onlineSeconds() - b.onlineSeconds()
                : a.id().compareTo(b.id()));
    blocks =
        new SpatialBlocks<>(
            sorted,
            worker -> worker.radiusMeters() == null ? null : worker.place(),
            worker -> requireNonNullElse(worker.radiusMeters(), 0.0));
    masks = new long[size()];
    sensors = new SensorIndex(blocks.items);
    blockLongest = new int[blocks.count()];
    blockSoonest = new long[blocks.count()];
    Arrays.fill(blockSoonest, Long.MAX_VALUE);
    sorted.forEach(
        worker ->
            worker.sensors().forEach(sensor -> sensorBits.putIfAbsent(sensor, sensorBits.size())));
    masksAreExact = sensorBits.size() <= 63;
    if (!masksAreExact) {
      // Sorted, so that which sensors share a bit does not hang on hash order.
      List<String> names = sensorBits.keySet().stream().sorted().toList();
      IntStream.range(0, names.size()).forEach(i -> sensorBits.put(names.get(i), i % 63));
    }
    for (int w = 0; w < size(); w++) {
      int block = w / SpatialBlocks.SIZE;
      masks[w] = mask(get(w).sensors());

      blockLongest[block] = Math.max(blockLongest[block], get(w).onlineSeconds());
      blockSoonest[block] = Math.min(blockSoonest[block], Timing.startMillis(get(w)));
    }
  }

  public int size() {
    return blocks.items.size();
  }

  public Worker get(int worker) {
    return blocks.items.get(worker);
  }

  /** Narrows the workers by the model's tests. Their queues play no part. */
  public Reason reasonFor(Task task) {
    long needs = mask(task.sensors());
    boolean late = Timing.latestStart(Timing.deadlineMillis(task), task) < 0;
    boolean timely =
        any(
            task,
            needs,
            task.durationSeconds(),
            Long.MAX_VALUE,
            w -> get(w).onlineSeconds() >= task.durationSeconds());
    if (timely && !late) {
      return Reason.NO_CAPACITY;
    }
    if (!task.declinedBy().isEmpty()) {
      return Reason.DECLINED;
    }
    if (timely) {
      return Reason.DEADLINE;
    }
    if (task.onlyFor().isEmpty() ? size() == 0 : pinsOf(task).findAny().isEmpty()) {
      return Reason.NO_WORKER;
    }
    if (any(task, needs, 0, Long.MAX_VALUE, w -> true)) {
      return Reason.TOO_LONG;
    }
    return anyHasSensors(task) ? Reason.OUT_OF_REACH : Reason.MISSING_SENSOR;
  }

  /** Whether an eligible worker passes the test. */
  public boolean anyEligible(Task task, IntPredicate test) {
    return any(task, mask(task.sensors()), 0, Long.MAX_VALUE, test);
  }

  /** Whether some worker could take the task alone, within its online time or as an extension. */
  public boolean couldTake(Task task, Policy policy) {
    int duration = task.durationSeconds();
    if (!policy.equals(longestUnder)) {
      longestUnder = policy;
      longestTask =
          blocks.items.stream()
              .mapToInt(
                  worker ->
                      Math.max(
                          worker.onlineSeconds(), Opening.of(worker, policy).longestExtension()))
              .max()
              .orElse(0);
    }
    if (duration > longestTask) {
      return false;
    }
    double stretch =
        policy.delayCost() == 0 ? Double.MAX_VALUE : 1.001 + policy.idleCost() / policy.delayCost();
    long deadline = Timing.deadlineMillis(task);
    return any(
        task,
        mask(task.sensors()),
        (int) (duration / stretch),
        Timing.latestStart(deadline, task),
        w -> Opening.of(get(w), policy).phaseFor(task, deadline) != null);
  }

  /**
   * Whether an eligible worker passes {@code test}. The two limits only prune: blocks whose workers
   * all leave sooner, or all start later, are not asked.
   */
  boolean any(
      Task task, long needs, int leastOnlineSeconds, long latestStartMillis, IntPredicate test) {
    if (!task.onlyFor().isEmpty()) {
      return pinsOf(task).anyMatch(w -> isEligible(w, task, needs) && test.test(w));
    }
    long[] equipped = sensors.having(task.sensors());
    // Backwards, because longer shifts stand later and are the likelier to pass.
    for (int block = blocks.count() - 1; block >= 0; block--) {
      if (equipped[block] != 0
          && blockLongest[block] >= leastOnlineSeconds
          && blockSoonest[block] <= latestStartMillis
          && blocks.isNear(block, task.place(), 0)) {
        for (long left = equipped[block]; left != 0; left ^= Long.highestOneBit(left)) {
          int w = (block + 1) * SpatialBlocks.SIZE - 1 - Long.numberOfLeadingZeros(left);
          if (isEligible(w, task, needs) && test.test(w)) {
            return true;
          }
        }
      }
    }
    return false;
  }

  /** The mask rules out most pairs cheaply. Past 63 kinds, sensors share its bits. */
  public boolean isEligible(int worker, Task task, long needs) {
    return (needs & ~masks[worker]) == 0
        && (masksAreExact
            ? Eligibility.obstacleBesideSensors(get(worker), task) == null
            : get(worker).isEligibleFor(task));
  }

  /** A bit for each sensor. The top bit, which no worker has, stands for any that no worker has. */
  public long mask(Set<String> sensors) {
    long mask = 0;
    for (String sensor : sensors) {
      mask |= 1L << sensorBits.getOrDefault(sensor, 63);
    }
    return mask;
  }

  public long maskOf(int worker) {
    return masks[worker];
  }

  private boolean anyHasSensors(Task task) {
    return task.onlyFor().isEmpty()
        ? Arrays.stream(sensors.having(task.sensors())).anyMatch(word -> word != 0)
        : pinsOf(task).anyMatch(w -> get(w).sensors().containsAll(task.sensors()));
  }

  /** Returns those of its workers that the task is pinned to. */
  public IntStream pinsOf(Task task) {
    if (byId == null) {
      byId = IntStream.range(0, size()).boxed().collect(toMap(w -> get(w).id(), w -> w));
    }
    return task.onlyFor().stream().map(byId::get).filter(Objects::nonNull).mapToInt(w -> w);
  }
}
