package allocator.solver.paper;

import allocator.solver.fill.Problem;
import allocator.solver.search.Dice;
import java.util.ArrayList;
import java.util.List;

/**
 * The genetic baseline on the paper's encoding: tournaments, order crossover, mutation, an elite.
 */
public record GeneticSearch(Problem problem, Dice dice) {
  private static final double CROSSOVER = 0.8;
  private static final double MUTATION = 0.3;

  public TwoStages run(double effort) {
    List<Encoding> population = Encoding.population(problem, dice);
    // A whale is decoded three times an iteration, so this gives both searches as many decodings.
    double generations = 3 * Encoding.ITERATIONS * effort;
    for (int g = 0;
        g < generations && problem.work() < Encoding.BUDGET * effort && problem.tasks > 1;
        g++) {
      List<Encoding> next = new ArrayList<>(List.of(Encoding.fittest(problem, population)));
      while (next.size() < population.size()) {
        Encoding parent = tournament(population);
        Encoding child = dice.chance(CROSSOVER) ? cross(parent, tournament(population)) : parent;
        next.add(dice.chance(MUTATION) ? mutate(child) : child);
      }
      population = next;
    }
    return Encoding.fittest(problem, population).decode(problem);
  }

  private Encoding tournament(List<Encoding> population) {
    return population
        .get(dice.below(population.size()))
        .orFitter(problem, population.get(dice.below(population.size())));
  }

  /** Takes a head from one parent, and the other task-worker pairs in the order of the second. */
  private Encoding cross(Encoding first, Encoding second) {
    int[] tasks = first.tasks.clone();
    int[] workers = first.workers.clone();
    boolean[] taken = new boolean[problem.tasks];
    int size = dice.below(problem.tasks);
    for (int i = 0; i < size; i++) {
      taken[tasks[i]] = true;
    }
    for (int i = 0; i < problem.tasks; i++) {
      if (!taken[second.tasks[i]]) {
        tasks[size] = second.tasks[i];
        workers[size++] = second.workers[i];
      }
    }
    return new Encoding(tasks, workers);
  }

  private Encoding mutate(Encoding parent) {
    int[] tasks = parent.tasks.clone();
    int[] workers = parent.workers.clone();
    int one = dice.below(problem.tasks);
    int other = dice.below(problem.tasks);
    if (dice.chance(0.5)) {
      tasks[one] = parent.tasks[other];
      tasks[other] = parent.tasks[one];
    } else {
      workers[one] = dice.below(problem.workers + 1);
    }
    return new Encoding(tasks, workers);
  }
}
