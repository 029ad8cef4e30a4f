package allocator.solver.packing;

import allocator.solver.fill.Problem;
import allocator.solver.search.Dice;
import allocator.solver.search.IntSet;
import allocator.solver.search.Ints;
import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Fills one worker as full as a sample of the pool allows, by exact subset-sum. */
final class Packer {
  /** Enough candidates that an exact fill is all but certain where the pool is rich. */
  static final int SAMPLE = 48;

  /** The tasks to choose from, the preferred ones first. */
  final Ints candidates = new Ints();

  private final Problem problem;
  private final Draft draft;
  private final Dice dice;
  private final Room room;
  private final SubsetSum sums = new SubsetSum();
  private final Ints items = new Ints();
  private final Ints chosen = new Ints();
  private final IntSet sampled;

  Packer(Draft draft, Dice dice) {
    this.draft = draft;
    this.dice = dice;
    problem = draft.problem;
    room = new Room(problem);
    sampled = new IntSet(problem.tasks);
  }

  /**
   * Draws the candidates, in random order: those of {@code freed}, and a sample of the {@code
   * count} tasks in {@code among}. Only tasks that pass {@code usable} count.
   */
  void sample(int worker, Ints freed, long[] among, int count, int longest, IntPredicate usable) {
    sampled.clear();
    candidates.clear();
    for (int i = 0; i < freed.size; i++) {
      int task = freed.values[i];
      if (problem.duration[task] <= longest
          && problem.isEligible(worker, task)
          && usable.test(task)) {
        sampled.add(task);
      }
    }
    int wanted = sampled.size + SAMPLE;
    // Blocks hold like durations, so a few bits of each block make a fairer sample than whole
    // blocks.
    int bits =
        problem.worker(worker).radiusMeters() != null && among.length > 16
            ? 64
            : Math.max(1, Math.min(64, 64 * SAMPLE / Math.max(1, count)));
    int turn = dice.below(64);
    for (int done = 0; done < 64 && sampled.size < wanted * 3 / 4 && among.length > 0; bits *= 8) {
      int width = Math.min(bits, 64 - done);
      long mask = Long.rotateLeft(-1L >>> (64 - width), turn + done);
      problem.index.find(
          worker,
          among,
          longest,
          dice.below(among.length),
          1_000_003,
          mask,
          task -> usable.test(task) && sampled.add(task) && sampled.size >= wanted);
      done += width;
    }
    for (int i = 0; i < sampled.size; i++) {
      candidates.add(sampled.values[i]);
    }
    dice.shuffle(candidates.values, candidates.size);
    problem.spend(40 + 12L * candidates.size + 6L * freed.size);
  }

  /** Puts the longer candidates first, roughly. Short tasks are the easier ones to place later. */
  void preferLong() {
    long salt = dice.bits() | 1;
    candidates.sortBy(
        task -> -(long) problem.duration[task] * (1024 + (((task + 1) * salt) >>> 55)));
    problem.spend((long) candidates.size * candidates.size / 2);
  }

  /** When to try an extension: before an exact fill, after one has failed, or not at all. */
  enum Overtime {
    FIRST,
    LAST,
    NEVER
  }

  /** A worker's queue, and its extension or -1. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and queues are never changed.
  record Fill(int[] queue, int extension) {}

  /** Fills the worker beside {@code kept}: exactly if it can, else with an extension if it may. */
  Fill best(int worker, int[] kept, boolean byPriority, Overtime overtime) {
    Fill extended = overtime == Overtime.FIRST ? extended(worker, kept, byPriority) : null;
    if (extended != null) {
      return extended;
    }
    int[] queue = fill(worker, kept, problem.online[worker], -1, byPriority);
    extended =
        overtime != Overtime.NEVER && draft.durationOf(queue) < problem.online[worker]
            ? extended(worker, kept, byPriority)
            : null;
    return extended != null ? extended : new Fill(queue, -1);
  }

  /** Returns {@code kept} with the candidates that fill it best, the most urgent first if asked. */
  private int[] fill(int worker, int[] kept, int capacity, int except, boolean byPriority) {
    if (!byPriority) {
      return room.merge(kept, choose(worker, kept, capacity, except, -1));
    }
    int[] queue = kept;
    for (int level = levelBelow(Integer.MAX_VALUE); level >= 0; level = levelBelow(level)) {
      queue = room.merge(queue, choose(worker, queue, capacity, except, level));
    }
    return queue;
  }

  /** Tries to fill the worker so that one candidate is an allowed extension. */
  private @Nullable Fill extended(int worker, int[] kept, boolean byPriority) {
    if (!problem.willing[worker] || candidates.size == 0) {
      return null;
    }
    int extension = candidates.values[dice.below(candidates.size)];
    // A short extension needs little idle time, so fewer leftovers fit that time and break Q2.
    for (int tries = dice.below(4); tries > 0; tries--) {
      int other = candidates.values[dice.below(candidates.size)];
      extension = problem.duration[other] < problem.duration[extension] ? other : extension;
    }
    int latest = problem.latestExtensionStart(worker, extension);
    if (latest < draft.durationOf(kept) || fitsElsewhere(extension)) {
      return null;
    }
    int[] queue = fill(worker, kept, latest, extension, byPriority);
    return problem.mayExtend(worker, draft.durationOf(queue), extension)
        ? new Fill(queue, extension)
        : null;
  }

  /** Whether Q2 would take the task away again, for a worker that this step leaves as it is. */
  private boolean fitsElsewhere(int task) {
    int count = Math.min(draft.roomy.size, SAMPLE);
    problem.spend(3L * count);
    for (int i = 0; i < count; i++) {
      int worker = draft.roomy.values[i];
      if (draft.idleTime(worker) >= problem.duration[task]
          && !draft.isTouched(worker)
          && problem.isEligible(worker, task)
          && room.beside(worker, draft.queue[worker], 0, problem.online[worker]).fits(task)) {
        return true;
      }
    }
    return false;
  }

  private int levelBelow(int ceiling) {
    int level = -1;
    for (int i = 0; i < candidates.size; i++) {
      int priority = problem.priority[candidates.values[i]];
      level = priority < ceiling ? Math.max(level, priority) : level;
    }
    problem.spend(candidates.size);
    return level;
  }

  /**
   * Returns the candidates of this priority (-1 for any) that best fill what {@code kept} leaves.
   */
  int[] choose(int worker, int[] kept, int capacity, int except, int level) {
    int idle = room.beside(worker, kept, 0, capacity).idle();
    long total = 0;
    items.clear();
    for (int i = 0; i < candidates.size && idle >= draft.shortestTask; i++) {
      int task = candidates.values[i];
      if (task != except && (level < 0 || problem.priority[task] == level) && room.fits(task)) {
        items.add(task);
        total += problem.duration[task];
      }
    }
    if (items.size == 0) {
      return Draft.EMPTY;
    }
    items.sortBy(task -> problem.deadlineMillis[task]);
    int unit = problem.unit;
    int target = (int) (Math.min(idle, total) / unit);
    sums.reset(target, true);
    long steps = 60 + 8L * candidates.size;
    for (int i = 0; i < items.size && !sums.isFull(); i++) {
      steps +=
          25
              + sums.add(
                  problem.duration[items.values[i]] / unit, room.limit(items.values[i]) / unit);
    }
    problem.spend(steps);
    chosen.clear();
    sums.subset(sums.largest(target), item -> chosen.add(items.values[item]));
    int[] added = new int[chosen.size];
    Arrays.setAll(added, i -> chosen.values[added.length - 1 - i]);
    return added;
  }
}
