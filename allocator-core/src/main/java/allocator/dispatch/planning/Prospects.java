package allocator.dispatch.planning;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.entry.Battery;
import allocator.dispatch.settings.Settings;
import allocator.dispatch.state.Member;
import allocator.round.Eligibility;
import allocator.round.Place;
import allocator.round.Reason;
import allocator.round.Sphere;
import allocator.round.Task;
import allocator.round.Travel;
import allocator.round.Worker;
import allocator.schedule.RouteClock;
import allocator.schedule.SensorIndex;
import allocator.schedule.SpatialBlocks;
import allocator.schedule.Timing;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The online workers, indexed to find those that come nearest to doing a task. It judges by
 * straight lines at the top speed, which no way beats, and so measures no way. Its caller measures
 * the few that it returns.
 */
final class Prospects {
  /** On roads the nearest in a straight line is not always the quickest, so it returns several. */
  static final int FEW = 12;

  /** Once it has one that is eligible, it looks at no more workers than this. */
  private static final int MOST_TRIED = 1_024;

  /**
   * A worker's outlook for a task, at best.
   *
   * @param reason what would keep it from the task, or {@link Reason#NO_CAPACITY}
   * @param miss orders those of one reason: when it ends the task, or by how much its shift is too
   *     short
   */
  record Prospect(Member member, Reason reason, long miss) implements Comparable<Prospect> {
    @Override
    public int compareTo(Prospect other) {
      return reason != other.reason
          ? other.reason.compareTo(reason)
          : miss != other.miss
              ? Long.compare(miss, other.miss)
              : member.id().compareTo(other.member.id());
    }
  }

  /** What bounds the workers of one block. */
  private record Bounds(long firstStart, long lastEnd, long longest, double leastPace) {}

  /** Whether some worker has a break to come, of which it knows nothing. */
  final boolean hasBreaks;

  private final Settings settings;
  private final boolean travel;
  private final SpatialBlocks<Member> blocks;
  private final SensorIndex sensors;
  private final Bounds[] bounds;
  private final long[] starts;
  private final double[] paces;
  private final @Nullable Place[] positions;

  /** For each time at which a shift starts, the latest end of those that have started by then. */
  private final NavigableMap<Long, Long> cover = new TreeMap<>();

  /** A bit for each worker that is on the map. */
  private final long[] joined;

  /** Takes the workers in the order of their ids. */
  Prospects(List<Member> online, Settings settings, boolean travel) {
    this.settings = settings;
    this.travel = travel;
    hasBreaks = online.stream().anyMatch(member -> !member.owedBreaks().isEmpty());
    blocks = new SpatialBlocks<>(online, this::position, this::reachMeters);
    List<Member> members = blocks.items;
    sensors = new SensorIndex(members.stream().map(member -> member.worker()).toList());
    starts = members.stream().mapToLong(member -> member.shift().startsAt()).toArray();
    paces = members.stream().mapToDouble(this::pace).toArray();
    positions = new Place[starts.length];
    Arrays.setAll(positions, w -> position(members.get(w)));
    joined = new long[blocks.count()];
    for (int w = 0; w < starts.length; w++) {
      cover.merge(starts[w], members.get(w).until(), Math::max);
      if (RouteClock.joins(settings.travel(), null, members.get(w).entry().place())) {
        joined[w / SpatialBlocks.SIZE] |= 1L << w;
      }
    }
    long latest = Long.MIN_VALUE;
    for (Map.Entry<Long, Long> start : cover.entrySet()) {
      latest = Math.max(latest, start.getValue());
      start.setValue(latest);
    }
    bounds = IntStream.range(0, blocks.count()).mapToObj(this::boundsOf).toArray(Bounds[]::new);
  }

  /** Whether some shift meets the task's window. */
  boolean anyMeets(Window window) {
    Map.Entry<Long, Long> started = cover.floorEntry(window.lastStart());
    return started != null && window.meets(started.getKey(), started.getValue());
  }

  /** Whether a worker whose shift meets the window has the task's sensors. */
  boolean anyIsEquipped(Window window) {
    long[] equipped = sensors.having(window.task().sensors());
    for (int block = 0; block < equipped.length; block++) {
      for (long left = meets(block, window) ? equipped[block] : 0; left != 0; left &= left - 1) {
        int w = block * SpatialBlocks.SIZE + Long.numberOfTrailingZeros(left);
        if (window.meets(starts[w], blocks.items.get(w).until())) {
          return true;
        }
      }
    }
    return false;
  }

  /**
   * Returns the reason of the most hopeful eligible worker whose shift meets the window, if there
   * is one.
   */
  @Nullable Reason bestReason(Window window) {
    NavigableSet<Prospect> best = new Search(window, 1, false).run();
    return best.isEmpty() ? null : best.first().reason;
  }

  /** Returns up to so many of those workers, the most hopeful first. */
  List<Prospect> best(Window window, int most) {
    return List.copyOf(new Search(window, most, true).run());
  }

  /** Goes through the blocks that could better what it has, beginning with the nearest. */
  private final class Search {
    private final Window window;
    private final int most;
    private final boolean missCounts;
    private final long[] equipped;
    private final NavigableSet<Prospect> best = new TreeSet<>();
    private int tried;

    Search(Window window, int most, boolean missCounts) {
      this.window = window;
      this.most = most;
      this.missCounts = missCounts;
      equipped = sensors.having(window.task().sensors());
    }

    NavigableSet<Prospect> run() {
      // Each is a squared chord's bits as a float, and then its block.
      long[] keys = new long[equipped.length];
      int count = 0;
      long nearest = Long.MAX_VALUE;
      for (int block = 0; block < equipped.length; block++) {
        if (equipped[block] != 0
            && meets(block, window)
            && blocks.isNear(block, window.task().place(), 0)) {
          keys[count] =
              (long) Float.floatToRawIntBits((float) chordSquared(block, window.task())) << 32
                  | block;
          nearest = Math.min(nearest, keys[count++]);
        }
      }
      if (count > 0) {
        scan((int) nearest);
      }
      // The nearest usually rules out most others, so only the rest are sorted.
      int left = 0;
      for (int i = 0; i < count; i++) {
        if (keys[i] != nearest && mayBeat(keys[i])) {
          keys[left++] = keys[i];
        }
      }
      Arrays.sort(keys, 0, left);
      for (int i = 0; i < left && (best.isEmpty() || tried < MOST_TRIED); i++) {
        if (mayBeat(keys[i])) {
          scan((int) keys[i]);
        }
      }
      return best;
    }

    private void scan(int block) {
      long able = window.task().place() == null ? equipped[block] : equipped[block] & joined[block];
      tried += Long.bitCount(able);
      for (long left = able; left != 0; left &= left - 1) {
        consider(block * SpatialBlocks.SIZE + Long.numberOfTrailingZeros(left));
      }
    }

    private void consider(int w) {
      Member member = blocks.items.get(w);
      Worker worker = member.worker();
      Place place = window.task().place();
      if (!window.meets(starts[w], member.until())) {
        return;
      }
      int there = leastSeconds(positions[w], place, paces[w]);
      long overrun =
          window.overrun(starts[w], there, member.until())
              + 1000L
                  * leastSeconds(place == null ? positions[w] : place, worker.endPlace(), paces[w]);
      long end = window.end(starts[w], there);
      if (beats(overrun, end)
          && mayLast(member, paces[w])
          && Eligibility.obstacleBesideSensors(worker, window.task()) == null) {
        best.add(new Prospect(member, window.reason(overrun, end), overrun > 0 ? overrun : end));
        if (best.size() > most) {
          best.pollLast();
        }
      }
    }

    private boolean mayLast(Member member, double pace) {
      Battery battery = member.battery();
      int way = battery == null ? 0 : leastSeconds(battery.base(), window.task().place(), pace);
      return way == 0
          || 2 * way + window.task().durationSeconds()
              <= requireNonNull(member.spec().enduranceSeconds());
    }

    /** A chord is no longer than its arc. */
    private boolean mayBeat(long key) {
      Bounds all = bounds[(int) key];
      int there =
          (int)
              Math.min(
                  Travel.NO_WAY,
                  0.999 * Math.sqrt(Float.intBitsToFloat((int) (key >>> 32))) * all.leastPace);
      return beats(
          Math.max(
              window.overrun(all.firstStart, there, all.lastEnd),
              Timing.end(1000L * there, window.task()) - all.longest),
          window.end(all.firstStart, there));
    }

    private boolean beats(long overrun, long end) {
      if (best.size() < most) {
        return true;
      }
      Prospect worst = best.last();
      int lead = window.reason(overrun, end).compareTo(worst.reason);
      return lead > 0 || (lead == 0 && missCounts && (overrun > 0 ? overrun : end) < worst.miss);
    }
  }

  private boolean meets(int block, Window window) {
    return window.meets(bounds[block].firstStart, bounds[block].lastEnd);
  }

  private double chordSquared(int block, Task task) {
    return task.place() == null ? 0 : blocks.chordSquared(block, task.place());
  }

  private static int leastSeconds(@Nullable Place from, @Nullable Place to, double pace) {
    return from == null || to == null || pace == 0
        ? 0
        : Sphere.legSeconds(Sphere.chordSquared(from, to), pace);
  }

  private Bounds boundsOf(int block) {
    Bounds all = new Bounds(Timing.NEVER, Long.MIN_VALUE, 0, Double.MAX_VALUE);
    for (int w = block * SpatialBlocks.SIZE; w < blocks.end(block); w++) {
      Member member = blocks.items.get(w);
      all =
          new Bounds(
              Math.min(all.firstStart, starts[w]),
              Math.max(all.lastEnd, member.until()),
              Math.max(all.longest, member.until() - Math.max(starts[w], -Timing.NEVER)),
              Math.min(all.leastPace, position(member) == null ? 0 : paces[w]));
    }
    return all;
  }

  /** Where it sets off from, or in fill mode the centre of its radius. */
  private @Nullable Place position(Member member) {
    return travel ? member.entry().place() : member.worker().place();
  }

  /** No task that it reaches lies further from its position. */
  private double reachMeters(Member member) {
    Worker worker = member.worker();
    return worker.radiusMeters() == null || worker.place() == null
        ? Double.POSITIVE_INFINITY
        : worker.radiusMeters() + worker.place().metersTo(requireNonNull(position(member)));
  }

  private double pace(Member member) {

    return settings.roads() == null
        ? Sphere.pace(settings.travelSpeed(member.worker().speedKmh()))
        : Sphere.pace(settings.travel().topSpeedKmh());
  }
}
