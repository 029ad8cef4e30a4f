package allocator.solver.paper;

import allocator.solver.fill.Problem;
import allocator.solver.search.Dice;
import java.util.Arrays;
import java.util.List;

/** The paper's Algorithm 3: the discrete whale search. */
public record PaperSearch(Problem problem, Dice dice) {

  /** Stops when its iterations or its steps are used up, whichever comes first. */
  public TwoStages run(double effort) {
    int iterations = (int) Math.ceil(Encoding.ITERATIONS * effort);
    long budget = (long) (Encoding.BUDGET * effort);
    List<Encoding> whales = Encoding.population(problem, dice);
    Encoding best = Encoding.fittest(problem, whales);
    for (int t = 0; t < iterations && problem.work() < budget && problem.tasks > 1; t++) {
      double progress =
          Math.max((double) t / iterations, (double) problem.work() / (double) budget);
      for (int i = 0; i < whales.size() && problem.work() < budget; i++) {
        WhaleMove move = WhaleMove.draw(progress, dice);
        Encoding guide =
            move.kind() == WhaleMove.Kind.SEARCH ? whales.get(dice.below(whales.size())) : best;
        Encoding whale = move(whales.get(i), guide, move);
        whale = whale.orFitter(problem, whale.withTasks(Sequences.reverse(whale.tasks, dice)));
        whale = whale.orFitter(problem, whale.withTasks(Sequences.relocate(whale.tasks, dice)));
        whales.set(i, whale);
      }
      best = best.orFitter(problem, Encoding.fittest(problem, whales));
    }
    return best.decode(problem);
  }

  private Encoding move(Encoding whale, Encoding guide, WhaleMove move) {
    double[] position = new double[problem.tasks];
    int[] workers = new int[problem.tasks];
    for (int i = 0; i < problem.tasks; i++) {
      position[i] = move.apply(whale.tasks[i] + 1, guide.tasks[i] + 1);
      workers[i] =
          Math.floorMod(
              Math.round(move.apply(whale.workers[i], guide.workers[i])), problem.workers + 1);
    }
    problem.spend(100L * problem.tasks);
    return new Encoding(ranks(position), workers);
  }

  /** Maps a position to a permutation: each coordinate becomes its rank. */
  static int[] ranks(double[] position) {
    double[] sorted = position.clone();
    Arrays.sort(sorted);
    int[] ranks = new int[position.length];
    int[] ties = new int[position.length];
    for (int i = 0; i < position.length; i++) {
      // Equal coordinates find the same index; they then count up from the first of their run.
      int first = Arrays.binarySearch(sorted, position[i]);
      while (first > 0 && Double.compare(sorted[first - 1], position[i]) == 0) {
        first--;
      }
      ranks[i] = first + ties[first]++;
    }
    return ranks;
  }
}
