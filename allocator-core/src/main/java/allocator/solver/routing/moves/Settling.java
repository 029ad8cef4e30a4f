package allocator.solver.routing.moves;

import allocator.solver.routing.model.Itineraries;
import allocator.solver.routing.model.NodeTree;
import allocator.solver.routing.model.RouteProblem;
import allocator.solver.routing.model.Routes;
import allocator.solver.routing.model.Takers;
import allocator.solver.search.Ints;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;

/**
 * Makes rules Q2 and Q3 hold over the whole plan, where the moves only look nearby. It ends, since
 * each task that it admits displaces only less urgent ones.
 */
public final class Settling {
  private final Routes routes;
  private final RouteProblem problem;
  private final Takers takers;
  private final CheapestInsertion insertion;
  private final KeptRoute kept;

  public Settling(Routes routes, Takers takers, CheapestInsertion insertion) {
    this.routes = routes;
    this.takers = takers;
    this.insertion = insertion;
    problem = routes.problem;
    kept = new KeptRoute(routes);
  }

  /** Settles the plan, and commits it. */
  public void apply() {
    boolean changed = true;
    while (changed) {
      changed = false;
      for (int[] level : takers.byPriority) {
        changed |= admit(level);
      }
      // With direct ways, an admission makes no room for a task that was tried before it.
      changed &= !problem.legs.straight || problem.hasPlaceless;
    }
    new Overtime(routes).extendAll(takers.hopeful);
    routes.commit();
  }

  private boolean admit(int[] level) {
    Map<Long, Ints> byNeeds = new TreeMap<>();
    boolean changed = false;
    for (int task : level) {
      if (routes.workerOf[task] == Routes.OUT) {
        insertion.insert(task);
        changed |= routes.workerOf[task] >= 0;
      }
      if (routes.owes(task) && !problem.isPinned(task)) {
        byNeeds.computeIfAbsent(problem.needs[task], mask -> new Ints()).add(task);
      }
    }
    int priority = problem.priority[level[0]];
    for (Map.Entry<Integer, Ints> own :
        problem.pinnedAmong(Arrays.stream(level).filter(routes::owes)).entrySet()) {
      NodeTree out = new NodeTree(problem, own.getValue().toArray());
      while (!problem.stranded[own.getKey()] && admitOne(own.getKey(), priority, out)) {
        changed = true;
      }
    }
    for (Map.Entry<Long, Ints> kind : byNeeds.entrySet()) {
      NodeTree out = new NodeTree(problem, kind.getValue().toArray());
      for (int w = 0; w < problem.workers; w++) {
        while (!problem.stranded[w]
            && (kind.getKey() & ~problem.fleet.maskOf(w)) == 0
            && admitOne(w, priority, out)) {
          changed = true;
        }
      }
    }
    return changed;
  }

  private boolean admitOne(int worker, int priority, NodeTree out) {
    boolean drops = kept.lay(worker, priority);
    if (admitToKept(worker, out)) {
      return true;
    }
    if (!drops || (problem.legs.straight && !problem.hasPlaceless)) {
      return false;
    }
    // A task may be within reach only by way of a less urgent one.
    kept.lay(worker, 0);
    return admitToKept(worker, out);
  }

  private boolean admitToKept(int worker, NodeTree out) {
    for (int node = problem.endOf(worker);
        node != problem.startOf(worker);
        node = kept.times.previous[node]) {
      int gap = kept.times.previous[node];
      FirstFit search = new FirstFit(worker, gap);
      out.search(search, gap);
      if (search.found != Itineraries.NO_TASK) {
        out.remove(search.found);
        kept.admit(search.found, gap, insertion);
        return true;
      }
    }
    return false;
  }

  /** Looks for a task that fits one gap, from near to far. */
  private final class FirstFit implements NodeTree.Search {
    private final int worker;
    private final int gap;

    int found = Itineraries.NO_TASK;

    FirstFit(int worker, int gap) {
      this.worker = worker;
      this.gap = gap;
    }

    @Override
    public double floor(NodeTree.Box box) {
      return kept.times.soonestArrival(worker, gap, box, kept.times.soonestStart(worker, gap, box));
    }

    @Override
    public double limit() {
      return found == Itineraries.NO_TASK ? NodeTree.NONE : -1;
    }

    @Override
    public void visit(int task) {
      if ((found == Itineraries.NO_TASK || problem.worth[task] > problem.worth[found])
          && routes.workerOf[task] < 0
          && kept.times.fits(worker, task, gap)
          && problem.isEligible(worker, task)) {
        found = task;
      }
    }
  }
}
