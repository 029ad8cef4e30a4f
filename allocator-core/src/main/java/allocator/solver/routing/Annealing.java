package allocator.solver.routing;

import allocator.round.Limits;
import allocator.solver.routing.model.Itineraries;
import allocator.solver.routing.model.Neighbours;
import allocator.solver.routing.model.RouteProblem;
import allocator.solver.routing.model.Routes;
import allocator.solver.routing.model.Score;
import allocator.solver.routing.model.Takers;
import allocator.solver.routing.moves.CheapestInsertion;
import allocator.solver.routing.moves.Focus;
import allocator.solver.routing.moves.GapFilling;
import allocator.solver.routing.moves.Overtime;
import allocator.solver.routing.moves.Reorder;
import allocator.solver.routing.moves.Ruin;
import allocator.solver.routing.moves.Urgency;
import allocator.solver.search.Dice;
import allocator.solver.search.IntSet;
import java.util.Arrays;

/**
 * One plan's walk: shake some routes, fill them again, and keep the result unless it is too much
 * worse for the temperature. It never trades an emergency away, and remembers its best plan.
 */
final class Annealing {
  /** What the walk weighs. */
  enum Aim {
    /** Value, with a little for the travel saved, which makes room for more. */
    VALUE(0.6, 0.1, 2, 7),
    /** Travel and wait, at no loss of value. */
    COST(0.2, 0.1, 2, 7),
    /** Value against travel and wait, at a stream's prices. Its routes are short. */
    BLEND(0.3, 0.2, 3, 4);

    private final double pushChance;
    private final double reorderChance;

    private final int routes;
    private final int stops;

    Aim(double pushChance, double reorderChance, int routes, int stops) {
      this.reorderChance = reorderChance;
      this.pushChance = pushChance;
      this.routes = routes;
      this.stops = stops;
    }
  }

  private static final int STEPS_OF_A_MOVE = 60;

  private static final double RUSH_CHANCE = 0.1;
  private static final double CHEAPEST_FIRST_CHANCE = 0.4;
  private static final double SECOND_PASS_CHANCE = 0.3;

  /** A second of travel counts for this share of what a second of online time earns. */
  private static final double TRAVEL_SHARE = 0.06;

  final Routes routes;
  final Itineraries best;
  final CheapestInsertion insertion;
  final GapFilling filling;
  final Focus focus;
  private final RouteProblem problem;
  private final Neighbours neighbours;
  private final Dice dice;

  private final Ruin ruin;
  private final Reorder reorder;
  private final Urgency urgency;
  private final Overtime overtime;
  private final int[] emergencies;
  private final int hopeful;

  /** The workers whose routes may differ from the best plan's. */
  private final IntSet strayed;

  /** The worth that a second of travel counts for. */
  private double travelPrice;

  Annealing(Routes routes, Takers takers, Dice dice) {
    this.routes = routes;
    this.dice = dice;
    problem = routes.problem;
    neighbours = new Neighbours(problem, takers.hopeful);
    insertion = new CheapestInsertion(routes, takers, neighbours, dice);
    filling = new GapFilling(routes, neighbours, dice);
    focus = new Focus(routes, takers, neighbours, dice);
    ruin = new Ruin(routes, takers, neighbours, focus, dice);
    reorder = new Reorder(routes, neighbours, focus, dice);
    urgency = new Urgency(routes, takers, neighbours, insertion);
    overtime = new Overtime(routes);
    emergencies = Arrays.stream(takers.hopeful).filter(problem::isEmergency).toArray();
    hopeful = takers.hopeful.length;
    best = new Itineraries(problem.workers);
    strayed = new IntSet(problem.workers);
  }

  /** Goes on from this plan, which becomes the best one. */
  void startFrom(Itineraries plan) {
    routes.load(plan);
    strayed.clear();
    urgency.survey();
    long online = 1;
    for (int w = 0; w < problem.workers; w++) {
      best.take(w, routes.committed);
      online += problem.worker(w).onlineSeconds();
    }
    travelPrice = TRAVEL_SHARE * (double) best.total.worth / (double) online;
  }

  /** Walks for some steps while it cools, or until its best plan is worth {@code enough}. */
  void run(Aim aim, long steps, double hot, double cold, long enough) {
    long begin = routes.steps;
    double temperature = hot;
    for (int moves = 0; routes.steps - begin < steps && best.total.worth < enough; moves++) {
      if (moves % 64 == 0) {
        temperature =
            hot * StrictMath.pow(cold / hot, (double) (routes.steps - begin) / (double) steps);
      }
      move(aim, temperature);
    }
  }

  void move(Aim aim, double temperature) {
    routes.steps += STEPS_OF_A_MOVE;
    focus.advance();
    shake(aim);
    refill(aim);
    double tolerance = -temperature * StrictMath.log(1 - dice.unit());
    boolean keep = isAcceptable(aim, tolerance);
    if (keep && urgency.matters()) {
      keep = urgency.restore();
      overtime.extendTouched(neighbours);
      keep = keep && isAcceptable(aim, tolerance);
    }
    if (keep) {
      commit();
    } else {
      routes.rollBack();
    }
  }

  private void shake(Aim aim) {
    double choice = dice.unit();
    if (choice < aim.reorderChance && problem.workers > 1 && reorder.betweenRoutes()) {
      return;
    }
    if (choice >= aim.reorderChance && choice < 2 * aim.reorderChance && reorder.withinRoute()) {
      return;
    }
    if (emergencies.length > 0 && choice > 1 - RUSH_CHANCE) {
      ruin.rush(emergencies[dice.below(emergencies.length)]);
    } else {
      ruin.apply(aim.routes, aim.stops, dice.chance(aim.pushChance));
    }
  }

  private void refill(Aim aim) {
    boolean blendsCheaply =
        aim == Aim.BLEND
            && (routes.committed.total.served == hopeful || dice.chance(CHEAPEST_FIRST_CHANCE));
    if (aim == Aim.COST || blendsCheaply) {
      insertion.insertFreed(0, true);
      if (routes.committed.total.served < hopeful) {
        filling.apply();
      }
    } else {

      insertion.insertFreed(Math.min(Limits.MAX_PRIORITY, urgency.lowest() + 1), false);
      filling.apply();
      // The filling knows only neighbours, and only the touched routes.
      if (dice.chance(SECOND_PASS_CHANCE)) {
        insertion.insertFreed(0, aim == Aim.BLEND);
      }
    }
    overtime.extendTouched(neighbours);
  }

  private boolean isAcceptable(Aim aim, double tolerance) {
    Score trial = routes.score();
    Score current = routes.committed.total;
    long lead = trial.leadInEmergencies(current);
    long gain = trial.worth - current.worth;
    if (lead != 0) {
      return lead > 0;
    }
    if (gain == 0 && trial.cost == current.cost) {
      return aim != Aim.VALUE ? trial.isBetterThan(current) : trial.tie != current.tie;
    }
    if (aim != Aim.VALUE) {
      return gain != 0 ? gain > 0 : (double) (trial.cost - current.cost) < tolerance;
    }
    return travelPrice * (double) (trial.travel - current.travel) - (double) gain < tolerance;
  }

  private void commit() {
    for (int i = 0; i < routes.touched.size; i++) {
      strayed.add(routes.touched.values[i]);
    }
    routes.commitScored();
    if (routes.committed.total.isBetterThan(best.total)) {
      while (strayed.size > 0) {
        best.take(strayed.pop(), routes.committed);
      }
    }
  }
}
