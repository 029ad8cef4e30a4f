package allocator.solver.routing.moves;

import allocator.round.Limits;
import allocator.solver.routing.model.Neighbours;
import allocator.solver.routing.model.RouteProblem;
import allocator.solver.routing.model.Routes;
import allocator.solver.routing.model.Takers;
import allocator.solver.search.IntSet;
import allocator.solver.search.Ints;
import java.util.Arrays;

/**
 * Keeps rule Q2 about a move, where tasks differ in priority. Without it the search would trade
 * urgent tasks for valuable ones, and lose the gain again in {@link Settling}.
 */
public final class Urgency {
  /** Past these, it looks only near the move. */
  private static final int MOST_TASKS_TRIED = 256;

  private static final int MOST_ROUTES_TRIED = 48;

  /** A move that needs more is not worth mending. */
  private static final int MOST_ADMISSIONS = 8;

  private final Routes routes;
  private final RouteProblem problem;
  private final Neighbours neighbours;
  private final CheapestInsertion insertion;
  private final KeptRoute kept;

  /** The tasks of each priority that occurs, most urgent first. */
  private final int[][] levels;

  /** For each priority, its tasks that are in no initial route, and some that have since got in. */
  private final Ints[] out = new Ints[Limits.MAX_PRIORITY + 1];

  private final boolean[] listed;

  public Urgency(Routes routes, Takers takers, Neighbours neighbours, CheapestInsertion insertion) {
    this.routes = routes;
    this.neighbours = neighbours;
    this.insertion = insertion;
    problem = routes.problem;
    kept = new KeptRoute(routes);
    levels = takers.byPriority;
    listed = new boolean[problem.tasks];
    Arrays.setAll(out, priority -> new Ints());
  }

  /** Takes note of a plan that came about by other means than moves. */
  public void survey() {
    for (int[] level : levels) {
      Arrays.stream(level).forEach(this::note);
    }
  }

  /** Returns the least priority that occurs. */
  public int lowest() {
    return problem.priority[levels[levels.length - 1][0]];
  }

  public boolean matters() {
    return levels.length > 1 || problem.hasEmergencies;
  }

  /** Admits the tasks that the move leaves out against the rule. Returns false if it gave up. */
  public boolean restore() {
    for (int admitted = 0; admitted < MOST_ADMISSIONS; admitted++) {
      for (int i = 0; i < routes.freed.size; i++) {
        note(routes.freed.values[i]);
      }
      if (!admitFreed() && !admitToTouched()) {
        return true;
      }
    }
    return false;
  }

  private boolean admitFreed() {

    for (int i = 0; i < routes.freed.size; i++) {
      int task = routes.freed.values[i];
      if (routes.workerOf[task] >= 0 || problem.priority[task] == lowest()) {
        continue;
      }
      IntSet near = problem.workers > MOST_ROUTES_TRIED ? insertion.routesNear(task) : null;
      for (int k = 0; k < (near == null ? problem.workers : near.size); k++) {
        int worker = near == null ? k : near.values[k];
        if (problem.isEligible(worker, task)) {
          kept.lay(worker, problem.priority[task]);
          if (admit(task)) {
            return true;
          }
        }
      }
    }
    return false;
  }

  private boolean admitToTouched() {
    for (int[] level : levels) {
      int priority = problem.priority[level[0]];
      Ints tasks = stillOut(priority);
      boolean few = tasks.size <= MOST_TASKS_TRIED;
      for (int i = 0; tasks.size > 0 && i < routes.touched.size; i++) {
        int worker = routes.touched.values[i];
        // The least urgent displace nothing, and the filling has tried those nearby that delay no
        // emergency.
        if (priority == lowest() && !hasEmergency(worker)) {
          continue;
        }
        kept.lay(worker, priority);
        if (few ? admitAny(tasks.values, tasks.size, priority) : admitNeighbour(worker, priority)) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean hasEmergency(int worker) {
    int node = routes.times.next[problem.startOf(worker)];
    while (node < problem.tasks && !problem.isEmergency(node)) {
      node = routes.times.next[node];
    }
    return node < problem.tasks;
  }

  private void note(int task) {
    if (routes.workerOf[task] < 0 && !listed[task]) {
      listed[task] = true;
      out[problem.priority[task]].add(task);
    }
  }

  /** A task on a touched route stays listed, since the move may yet be rolled back. */
  private Ints stillOut(int priority) {
    Ints tasks = out[priority];
    for (int i = Math.min(tasks.size, MOST_TASKS_TRIED) - 1; i >= 0; i--) {
      int task = tasks.values[i];
      if (routes.workerOf[task] >= 0 && !routes.touched.contains(routes.workerOf[task])) {
        listed[task] = false;
        tasks.values[i] = tasks.values[--tasks.size];
      }
    }
    return tasks;
  }

  private boolean admitNeighbour(int worker, int priority) {
    for (int node = problem.startOf(worker);
        node != problem.endOf(worker);
        node = routes.times.next[node]) {
      if (admitAny(neighbours.after(node), neighbours.after(node).length, priority)) {
        return true;
      }
    }
    return false;
  }

  private boolean admitAny(int[] tasks, int count, int priority) {
    routes.steps += count / 2;
    for (int i = 0; i < count; i++) {
      if (routes.workerOf[tasks[i]] < 0
          && problem.priority[tasks[i]] == priority
          && admit(tasks[i])) {
        return true;
      }
    }
    return false;
  }

  private boolean admit(int task) {
    int gap = kept.gapFor(task);
    if (gap >= 0) {
      kept.admit(task, gap, insertion);
    }
    return gap >= 0;
  }
}
