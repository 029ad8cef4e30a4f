package allocator.benchmarks;

import allocator.round.Round;
import allocator.solver.fill.Problem;
import allocator.solver.packing.Matching;
import com.google.ortools.Loader;
import com.google.ortools.sat.BoolVar;
import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.CpSolver;
import com.google.ortools.sat.CpSolverStatus;
import com.google.ortools.sat.IntVar;
import com.google.ortools.sat.LinearExpr;
import com.google.ortools.sat.LinearExprBuilder;
import com.google.ortools.sat.Literal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A round as a CP-SAT model, with the greedy plan as a complete hint. Building it is not timed. */
final class CpSatPeer {
  private final Problem problem;
  private final Peers.Start start;
  private final CpModel model = new CpModel();
  private final List<List<Literal>> initialUses = new ArrayList<>();
  private final List<List<Literal>> allUses = new ArrayList<>();
  private final List<IntVar> missionTimes = new ArrayList<>();
  private final List<IntVar> covered = new ArrayList<>();
  private final LinearExprBuilder served = LinearExpr.newBuilder();

  private CpSatPeer(Round round) {
    problem = new Problem(round);
    start = Peers.Start.of(round, problem);
    for (int t = 0; t < problem.tasks; t++) {
      initialUses.add(new ArrayList<>());
      allUses.add(new ArrayList<>());
    }
    LinearExprBuilder objective = LinearExpr.newBuilder();
    for (int w = 0; w < problem.workers; w++) {
      addWorker(w);
      objective.addTerm(covered.get(w), Math.round(1e10 / problem.online[w]));
    }
    allUses.forEach(model::addAtMostOne);
    model.addGreaterOrEqual(served, new Matching(problem).size());
    // With no one willing, the best plan keeps Q2 by itself.
    if (IntStream.range(0, problem.workers).anyMatch(w -> problem.willing[w])) {
      IntStream.range(0, problem.tasks)
          .filter(t -> problem.deadlineMillis[t] == Problem.NO_DEADLINE)
          .forEach(this::addQ2);
    }
    model.maximize(objective);
  }

  static Peers.Result solve(Round round, int seconds) {
    Loader.loadNativeLibraries();
    CpSatPeer peer = new CpSatPeer(round);
    CpSolver solver = new CpSolver();
    // Eight workers bring in its neighbourhood searches, which fewer do not; they share the cores.
    solver.getParameters().setMaxTimeInSeconds(seconds).setNumWorkers(8);
    CpSolverStatus status = solver.solve(peer.model);
    boolean found = status == CpSolverStatus.OPTIMAL || status == CpSolverStatus.FEASIBLE;
    return new Peers.Result(
        found
            ? IntStream.range(0, peer.problem.workers)
                .mapToDouble(
                    w -> (double) solver.value(peer.covered.get(w)) / peer.problem.online[w])
                .sum()
            : 0,
        solver.wallTime());
  }

  private void addWorker(int w) {
    int online = problem.online[w];
    IntVar missionTime = model.newIntVar(0, online, "");
    Map<Integer, BoolVar> initial = new LinkedHashMap<>();
    List<BoolVar> extensions = new ArrayList<>();
    LinearExprBuilder atLeast = LinearExpr.newBuilder();
    LinearExprBuilder atMost = LinearExpr.newBuilder().add(online);
    for (int t = 0; t < problem.tasks; t++) {
      if (problem.isEligible(w, t) && problem.fitsAlone(w, t)) {
        initial.put(t, choice(t, w, false));
      }
      int latest = problem.isEligible(w, t) ? problem.latestExtensionStart(w, t) : -1;
      if (latest >= 0 && problem.mayExtend(w, latest, t)) {
        BoolVar extension = choice(t, w, true);
        extensions.add(extension);
        atLeast.addTerm(extension, Math.max(0, online - problem.duration[t] + 1));
        atMost.addTerm(extension, latest - online);
      }
    }
    model.addEquality(missionTime, workDueBy(Problem.NO_DEADLINE, initial));
    initial.keySet().stream()
        .filter(t -> problem.dueSeconds(w, t) < online)
        .forEach(
            t ->
                model.addLessOrEqual(
                    workDueBy(problem.deadlineMillis[t], initial), problem.dueSeconds(w, t)));
    model.addAtMostOne(List.<Literal>copyOf(extensions));
    model.addGreaterOrEqual(missionTime, atLeast);
    model.addLessOrEqual(missionTime, atMost);

    IntVar cover = model.newIntVar(0, online, "");
    LinearExprBuilder coverable = LinearExpr.newBuilder().add(missionTime);
    extensions.forEach(extension -> coverable.addTerm(extension, online));
    model.addLessOrEqual(cover, coverable);
    BoolVar hasTask = model.newBoolVar("");
    model.addGreaterOrEqual(missionTime, hasTask);
    served.add(hasTask);

    int hinted =
        initial.keySet().stream()
            .filter(t -> start.has(t, w, false))
            .mapToInt(t -> problem.duration[t])
            .sum();
    model.addHint(missionTime, hinted);
    model.addHint(
        cover, start.extensions().stream().anyMatch(t -> start.has(t, w, true)) ? online : hinted);
    model.addHint(hasTask, hinted > 0 ? 1 : 0);
    missionTimes.add(missionTime);
    covered.add(cover);
  }

  private BoolVar choice(int task, int worker, boolean extension) {
    BoolVar choice = model.newBoolVar("");
    model.addHint(choice, start.has(task, worker, extension) ? 1 : 0);
    allUses.get(task).add(choice);
    if (!extension) {
      initialUses.get(task).add(choice);
    }
    return choice;
  }

  private LinearExprBuilder workDueBy(long deadline, Map<Integer, BoolVar> initial) {
    LinearExprBuilder work = LinearExpr.newBuilder();
    initial.forEach(
        (t, choice) -> {
          if (problem.deadlineMillis[t] <= deadline) {
            work.addTerm(choice, problem.duration[t]);
          }
        });
    return work;
  }

  private void addQ2(int task) {
    BoolVar leftOut = model.newBoolVar("");
    model.addHint(
        leftOut, start.workerOf().containsKey(task) && !start.extensions().contains(task) ? 0 : 1);
    model.addExactlyOne(Stream.concat(Stream.of(leftOut), initialUses.get(task).stream()).toList());
    for (int w = 0; w < problem.workers; w++) {
      if (problem.isEligible(w, task) && problem.fitsAlone(w, task)) {
        model
            .addGreaterThan(missionTimes.get(w), problem.online[w] - problem.duration[task])
            .onlyEnforceIf(leftOut);
      }
    }
  }
}
