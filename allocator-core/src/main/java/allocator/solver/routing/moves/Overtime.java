package allocator.solver.routing.moves;

import allocator.solver.routing.model.Itineraries;
import allocator.solver.routing.model.Neighbours;
import allocator.solver.routing.model.NodeTree;
import allocator.solver.routing.model.RouteProblem;
import allocator.solver.routing.model.Routes;
import allocator.solver.search.Ints;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;

/** Elastic adjustment: gives a willing worker the best task that may extend its route. */
public final class Overtime {
  private final Routes routes;
  private final RouteProblem problem;
  private int worker;
  private int best;
  private long bestCost;

  public Overtime(Routes routes) {
    this.routes = routes;
    problem = routes.problem;
  }

  /**
   * Extends the touched routes, from the tasks that were just freed and the last stops' neighbours.
   */
  public void extendTouched(Neighbours neighbours) {
    for (int i = 0; i < routes.touched.size; i++) {
      if (begin(routes.touched.values[i])) {
        int[] near = neighbours.after(routes.times.previous[problem.endOf(worker)]);
        for (int task : near) {
          consider(task);
        }
        for (int k = 0; k < routes.freed.size; k++) {
          consider(routes.freed.values[k]);
        }
        routes.steps += 2L * (near.length + routes.freed.size);
        finish();
      }
    }
  }

  /**
   * Rule Q3: extends every worker that any of these tasks can extend, first as it was before the
   * move.
   */
  public void extendAll(int[] tasks) {
    for (int w = 0; w < problem.workers; w++) {
      if (begin(w) && routes.committed.extension[w] != Itineraries.NO_TASK) {
        consider(routes.committed.extension[w]);
        finish();
      }
    }
    if (IntStream.range(0, problem.workers).noneMatch(this::begin)) {
      return;
    }
    NodeTree out =
        new NodeTree(
            problem,
            Arrays.stream(tasks)
                .filter(t -> routes.workerOf[t] == Routes.OUT && !problem.isPinned(t))
                .toArray());
    Map<Integer, Ints> pinned = problem.pinnedAmong(Arrays.stream(tasks));
    for (int w = 0; w < problem.workers; w++) {
      if (begin(w)) {
        out.search(new AnyExtension(), w);
        if (pinned.containsKey(w)) {
          Arrays.stream(pinned.get(w).toArray()).forEach(this::consider);
        }
        if (finish() && !problem.isPinned(best)) {
          out.remove(best);
        }
      }
    }
  }

  private boolean begin(int forWorker) {
    worker = forWorker;
    best = Itineraries.NO_TASK;
    return problem.willing[worker] && routes.extensionOf(worker) == Itineraries.NO_TASK;
  }

  private void consider(int task) {
    int delay =
        routes.workerOf[task] == Routes.OUT ? routes.times.delayIfExtended(worker, task) : -1;
    if (delay < 0) {
      return;
    }
    long cost = (long) delay * problem.tasks + problem.rank[task];
    long lead =
        best == Itineraries.NO_TASK
            ? 1
            : Boolean.compare(problem.isEmergency(task), problem.isEmergency(best));
    lead = lead != 0 ? lead : problem.worth[task] - problem.worth[best];
    if ((lead != 0 ? lead : bestCost - cost) > 0) {
      best = task;
      bestCost = cost;
    }
  }

  private boolean finish() {
    if (best != Itineraries.NO_TASK) {
      routes.extend(worker, best);
    }
    return best != Itineraries.NO_TASK;
  }

  /** Looks from near to far, and only a little further once it has found one. */
  private final class AnyExtension implements NodeTree.Search {
    private int patience = 64;

    @Override
    public double floor(NodeTree.Box box) {
      return routes.times.soonestHomeExtended(worker, box);
    }

    @Override
    public double limit() {
      return patience > 0 ? NodeTree.NONE : -1;
    }

    @Override
    public void visit(int task) {
      consider(task);
      patience -= best == Itineraries.NO_TASK ? 0 : 1;
    }
  }
}
