package allocator.solver.routing.model;

/**
 * Stops with no place are done where the worker is, so a task put before a run of them changes the
 * leg after the run. This sums up the rest of each run, so that the test stays one look.
 */
final class PlacelessRuns {
  private final RouteProblem problem;

  /** The first node after the run. */
  private final int[] exit;

  private final int[] work;
  private final int[] earliestEnd;
  private final int[] latestStart;

  PlacelessRuns(RouteProblem problem) {
    this.problem = problem;
    exit = new int[problem.tasks];
    work = new int[problem.tasks];
    earliestEnd = new int[problem.tasks];
    latestStart = new int[problem.tasks];
  }

  /** Joins a stop, which must start by {@code limit}, to the run that follows it. */
  void note(int stop, int duration, int limit, int following) {
    boolean last = following >= problem.tasks || problem.legs.isPlaced(following);
    exit[stop] = last ? following : exit[following];
    work[stop] = duration + (last ? 0 : work[following]);
    earliestEnd[stop] =
        Math.max(problem.opens[stop] + work[stop], last ? 0 : earliestEnd[following]);
    int latest = last ? limit : Math.min(limit, latestStart[following] - duration);
    latestStart[stop] = latest < problem.opens[stop] ? -1 : latest;
  }

  /** Returns the latest end of a task with a place that is put before this stop, or -1. */
  int latestEnd(Timetable times, int worker, int task, int stop) {
    int setOff = times.latest[exit[stop]] - times.onward(worker, task, exit[stop]);
    return earliestEnd[stop] > setOff ? -1 : Math.min(latestStart[stop], setOff - work[stop]);
  }
}
