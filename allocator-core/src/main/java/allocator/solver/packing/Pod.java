package allocator.solver.packing;

import allocator.solver.fill.Problem;
import allocator.solver.paper.Sequences;
import allocator.solver.paper.WhaleMove;
import allocator.solver.search.Dice;
import allocator.solver.search.Ints;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/**
 * The whales, each a whole plan that keeps every rule, and the paper's moves carried over to plans.
 * The distance between two plans is the number of workers whose tasks differ.
 */
final class Pod {
  private static final int SIZE = 4;

  /** A move changes at most this many workers, so that the refills after it can recover. */
  private static final int LONGEST_MOVE = 4;

  private final Problem problem;
  private final Draft draft;
  private final Dice dice;
  private final Refill refill;
  private final Room room;
  private final Draft.Snapshot[] whales = new Draft.Snapshot[SIZE];
  private final Ints differing = new Ints();
  private final Ints robbed = new Ints();
  private int turn;

  Pod(Draft draft, Dice dice, Refill refill) {
    this.draft = draft;
    this.dice = dice;
    this.refill = refill;
    problem = draft.problem;
    room = new Room(problem);
    Arrays.fill(whales, draft.snapshot());
  }

  /** Moves the next whale, and leaves it in the draft. A step that would break Q1 is not taken. */
  void moveNext(Draft.Snapshot best, double progress) {
    turn = (turn + 1) % SIZE;
    Draft.Snapshot whale = whales[turn];
    WhaleMove move = WhaleMove.draw(progress, dice);
    Draft.Snapshot guide = move.kind() == WhaleMove.Kind.SEARCH ? whales[dice.below(SIZE)] : best;
    draft.restore(guide);
    differing.clear();
    for (int worker = 0; worker < problem.workers; worker++) {
      if (!Arrays.equals(whale.queue[worker], guide.queue[worker])) {
        differing.add(worker);
      }
    }
    problem.spend(5L * problem.workers);
    int distance = Math.min(differing.size, LONGEST_MOVE);
    if (move.kind() == WhaleMove.Kind.BUBBLE_NET) {
      refill.refill(someWorkers(1 + (int) Math.abs(distance * move.spiral()) % LONGEST_MOVE), 0.5);
    } else {
      graft(whale, (int) Math.min(distance, Math.abs(move.stride() * move.pull() * distance)));
    }
    refill.settle(Long.MAX_VALUE);
    resequence(sequence -> Sequences.reverse(sequence, dice));
    resequence(sequence -> Sequences.relocate(sequence, dice));
  }

  /** Notes where the whale that moved last has come to rest. */
  void rest(Draft.Snapshot position) {
    whales[turn] = position;
  }

  /**
   * Lands near the guide: so many workers keep the whale's own tasks, and the robbed are refilled.
   */
  private void graft(Draft.Snapshot whale, int count) {
    dice.shuffle(differing.values, differing.size);
    robbed.clear();
    for (int i = 0; i < count; i++) {
      int worker = differing.values[i];
      draft.set(worker, Draft.EMPTY, -1);
      for (int task : whale.queue[worker]) {
        if (draft.holder[task] >= 0 && !robbed.contains(draft.holder[task])) {
          robbed.add(draft.holder[task]);
        }
        draft.withdraw(task);
      }
      draft.set(worker, whale.queue[worker], -1);
    }
    refill.refill(robbed, 0.5);
  }

  /**
   * Writes two workers' tasks as the paper's two sequences, changes the task sequence, and decodes
   * it by Algorithm 1. The change stays unless it loses efficiency.
   */
  private void resequence(UnaryOperator<int[]> module) {
    long before = draft.loss;
    int[] group = someWorkers(2).toArray();
    Ints tasks = new Ints();
    Ints workers = new Ints();
    for (int worker : group) {
      for (int task : draft.queue[worker]) {
        tasks.add(task);
        workers.add(worker);
      }
    }
    // Decoding is quadratic in the queue, and refill serves long queues better.
    if (tasks.size < 2 || tasks.size > 2 * Packer.SAMPLE) {
      return;
    }
    for (int worker : group) {
      draft.set(worker, Draft.EMPTY, -1);
    }
    int[] sequence = module.apply(tasks.toArray());
    for (int i = 0; i < sequence.length; i++) {
      int worker = workers.values[i];
      if (problem.isEligible(worker, sequence[i])
          && room.beside(worker, draft.queue[worker], 0, problem.online[worker])
              .fits(sequence[i])) {
        draft.set(worker, room.merge(draft.queue[worker], sequence[i]), -1);
      }
    }
    refill.settle(before);
  }

  private Ints someWorkers(int count) {
    return refill.chooseGroup(dice.below(problem.workers), count);
  }
}
