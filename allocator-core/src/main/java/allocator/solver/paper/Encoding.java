package allocator.solver.paper;

import static java.util.Comparator.comparingDouble;

import allocator.solver.fill.Problem;
import allocator.solver.search.Dice;
import allocator.solver.search.Ints;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** The paper's whale: a task permutation beside a worker sequence, in which 0 means unassigned. */
public final class Encoding {
  /** Steps that the paper's search and the genetic one may take at effort 1. */
  static final long BUDGET = 400_000_000;

  static final int POPULATION = 30;
  static final int ITERATIONS = 100;

  final int[] tasks;
  final int[] workers;
  private double fitness = -1;

  Encoding(int[] tasks, int[] workers) {
    this.tasks = tasks;
    this.workers = workers;
  }

  public static Encoding random(Problem problem, Dice dice) {
    int[] tasks = IntStream.range(0, problem.tasks).toArray();
    dice.shuffle(tasks, tasks.length);
    int[] workers = new int[tasks.length];
    Arrays.setAll(workers, i -> problem.workers == 0 ? 0 : 1 + dice.below(problem.workers));
    return new Encoding(tasks, workers);
  }

  /** A random population. It is cut short where decoding it alone would use up the budget. */
  static List<Encoding> population(Problem problem, Dice dice) {
    List<Encoding> population = new ArrayList<>();
    do {
      Encoding whale = random(problem, dice);
      whale.fitness(problem);
      population.add(whale);
    } while (population.size() < POPULATION && problem.work() < BUDGET);
    return population;
  }

  static Encoding fittest(Problem problem, List<Encoding> population) {
    return Collections.max(population, comparingDouble(whale -> whale.fitness(problem)));
  }

  Encoding withTasks(int[] tasks) {
    return new Encoding(tasks, workers);
  }

  /** Returns the fitter of the two; this one if they are equal. */
  Encoding orFitter(Problem problem, Encoding other) {
    return other.fitness(problem) > fitness(problem) ? other : this;
  }

  double fitness(Problem problem) {
    if (fitness < 0) {
      fitness = decode(problem).totalEfficiency();
    }
    return fitness;
  }

  public TwoStages decode(Problem problem) {
    TwoStages stages = new TwoStages(problem);
    Ints leftOver = new Ints();
    for (int i = 0; i < tasks.length; i++) {
      if (workers[i] == 0 || !stages.append(workers[i] - 1, tasks[i])) {
        leftOver.add(tasks[i]);
      }
    }
    stages.adjust(leftOver);
    problem.spend(20L * tasks.length + 10L * problem.workers);
    return stages;
  }
}
