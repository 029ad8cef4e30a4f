package allocator.solver.routing.model;

import allocator.round.Travel;

/**
 * The objective of a plan or of one route. Its terms are compared one by one, in their order here.
 */
public final class Score {
  /** The emergencies served. One left out has waited longer than any other. */
  public long emergencies;

  public long emergencyWait;
  public long worth;

  /** Travel plus wait, where a wait counts 2^priority times, at the problem's {@link Prices}. */
  public long cost;

  public long overtime;

  /** Less where older tasks are served, sooner, and by the workers that have been free longest. */
  public long tie;

  /** The seconds of travel. */
  public long travel;

  public long served;

  /** Counts a task that the worker starts then, after this leg. */
  public void serve(RouteProblem problem, int worker, int task, int start, int leg) {
    long wait = (long) start - problem.opens[task];
    if (problem.isEmergency(task)) {
      emergencies++;
      emergencyWait += wait;
    }
    served++;
    worth += problem.prices.worth[task];
    cost += problem.prices.ofStart(task, start) - problem.prices.prize[task];
    // On the largest rounds this may wrap, which leaves its differences right.
    tie +=
        (long) (problem.tasks - problem.rank[task])
            * ((long) (start - Travel.NO_WAY) * problem.workers
                + problem.rank[problem.startOf(worker)]);
    drive(problem, leg);
  }

  public void drive(RouteProblem problem, int leg) {
    travel += leg;
    cost += (long) problem.prices.travel * leg;
  }

  /** Returns a positive number if this serves the emergencies better, and 0 if just as well. */
  public long leadInEmergencies(Score other) {
    return emergencies != other.emergencies
        ? emergencies - other.emergencies
        : other.emergencyWait - emergencyWait;
  }

  public boolean isBetterThan(Score other) {
    long lead = leadUpToCost(other);
    lead = lead != 0 ? lead : other.overtime - overtime;
    return (lead != 0 ? lead : other.tie - tie) > 0;
  }

  /** Whether it is worse whatever its overtime and its ties. */
  public boolean isSurelyWorseThan(Score other) {
    return leadUpToCost(other) < 0;
  }

  private long leadUpToCost(Score other) {
    long lead = leadInEmergencies(other);
    lead = lead != 0 ? lead : worth - other.worth;
    return lead != 0 ? lead : other.cost - cost;
  }

  /** Adds another score, or with a {@code sign} of -1 takes it away. */
  public void add(Score other, int sign) {
    emergencies += sign * other.emergencies;
    emergencyWait += sign * other.emergencyWait;
    worth += sign * other.worth;
    cost += sign * other.cost;
    overtime += sign * other.overtime;
    tie += sign * other.tie;
    travel += sign * other.travel;
    served += sign * other.served;
  }

  public void clear() {
    add(this, -1);
  }

  public void set(Score other) {
    clear();
    add(other, 1);
  }
}
