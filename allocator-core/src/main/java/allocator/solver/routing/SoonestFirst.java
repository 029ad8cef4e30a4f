package allocator.solver.routing;

import static java.util.Comparator.comparingInt;

import allocator.solver.routing.model.Evaluator;
import allocator.solver.routing.model.Itineraries;
import allocator.solver.routing.model.NodeTree;
import allocator.solver.routing.model.RouteProblem;
import allocator.solver.routing.model.Routes;
import allocator.solver.routing.model.Takers;
import allocator.solver.routing.moves.Overtime;
import java.util.PriorityQueue;

/**
 * The baseline: again and again, the task and the worker that can start soonest, and then
 * extensions. Of equal starts, the worker that has been free longest takes its oldest task.
 */
final class SoonestFirst {
  /** A worker's next task starts no sooner than this. */
  private record Turn(int worker, int start, int free, int rank) {}

  private final RouteProblem problem;
  private final Takers takers;
  private final Routes routes;
  private final NodeTree waiting;

  /** Takes routes that are empty. */
  SoonestFirst(Routes routes, Takers takers) {
    this.routes = routes;
    problem = routes.problem;
    this.takers = takers;

    waiting = new NodeTree(problem, takers.hopeful);
  }

  /** Returns the plan, cut short once workers have looked for a task this many times. */
  Itineraries run(long mostTurns) {
    PriorityQueue<Turn> turns =
        new PriorityQueue<>(
            comparingInt(Turn::start).thenComparingInt(Turn::free).thenComparingInt(Turn::rank));
    problem.usableWorkers().forEach(w -> turns.add(turn(w, 0)));
    for (long taken = 0; taken < mostTurns && !turns.isEmpty(); taken++) {
      Turn turn = turns.remove();
      Soonest soonest = new Soonest(turn.worker);
      waiting.search(soonest, 0);
      if (soonest.task != Itineraries.NO_TASK) {
        if (soonest.start <= turn.start) {
          routes.insert(soonest.task, soonest.last);
          waiting.remove(soonest.task);
        }
        turns.add(turn(turn.worker, soonest.start));
      }
    }
    new Overtime(routes).extendAll(takers.hopeful);
    routes.commit();
    return routes.committed;
  }

  private Turn turn(int worker, int start) {
    int free = routes.times.freeAt(routes.times.previous[problem.endOf(worker)]);
    return new Turn(worker, Math.max(start, free), free, problem.rank[problem.startOf(worker)]);
  }

  private final class Soonest implements NodeTree.Search {
    private final int worker;

    private final int last;
    private final Evaluator times = routes.times;
    private double key = NodeTree.NONE;
    private int task = Itineraries.NO_TASK;
    private int start;

    Soonest(int worker) {
      this.worker = worker;

      last = times.previous[problem.endOf(worker)];
    }

    @Override
    public double floor(NodeTree.Box box) {
      int soonest = times.soonestStart(worker, last, box);
      return times.soonestArrival(worker, last, box, soonest) == NodeTree.NONE
          ? NodeTree.NONE
          : key(soonest, box.leastRank);
    }

    @Override
    public double limit() {
      return key;
    }

    @Override
    public void visit(int other) {
      int begins = times.startIn(worker, other, last);
      if (key(begins, problem.rank[other]) < key
          && times.fits(worker, other, last)
          && problem.isEligible(worker, other)) {
        key = key(begins, problem.rank[other]);
        task = other;
        start = begins;
      }
    }

    private double key(int begins, int rank) {
      return (double) begins * problem.tasks + rank;
    }
  }
}
