package allocator.schedule;

import static java.util.Objects.requireNonNull;

import allocator.round.Limits;
import allocator.round.Phase;
import allocator.round.Place;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Places a worker's breaks and recharges among the tasks of a route. This is the only statement of
 * that rule, for the route search and a zone alike.
 *
 * <p>A route is only its tasks in order, so no move can drop a stop, and each move gets the stops
 * that suit it. Task by task, the rule keeps a <i>front</i>: the few {@link Passage}s that no other
 * beats in time, charge, travel and breaks taken. Each of them could still take its breaks and get
 * home.
 */
public final class StopRule {
  /** The front of a route that breaks a rule. */
  public static final List<Passage> NONE = List.of();

  private static final int WIDEST = 6;

  private static final int EMERGENCY_WEIGHT = 512;
  private static final int FAILS = Integer.MAX_VALUE;

  /** The passages that it has tried, for a search that budgets its work. */
  public long tried;

  private final StopLimits limits;
  private final Ground ground;
  private final boolean lazy;
  private final Passage first;

  // The task that is being added.
  private final List<Passage> next = new ArrayList<>();
  private int task;
  private boolean isExtension;

  /** The route begins at {@code zero}, and the worker's online time ends at {@code until}. */
  public StopRule(StopTerms terms, Ground ground, int zero, int until) {
    this.ground = ground;
    limits = new StopLimits(terms, ground, zero, until);
    lazy = terms.lazy();
    StopTerms.Charge battery = terms.charge();
    first =
        new Passage(
            null,
            ground.origin(),
            ground.origin(),
            battery != null && battery.atBase(),
            0,
            zero,
            zero,
            battery == null ? StopLimits.ENDLESS : battery.left(),
            0,
            Passage.DIRECT,
            0,
            0,
            0);
  }

  /** Returns the front of a route with no task. */
  public List<Passage> begin() {
    return List.of(first);
  }

  /** Returns the front after one more task, the earliest first, or {@link #NONE}. */
  public List<Passage> then(List<Passage> front, int node, Phase phase) {
    task = node;
    isExtension = phase == Phase.ELASTIC;
    next.clear();
    for (int i = 0; i < front.size(); i++) {
      goOn(front.get(i));
    }
    while (next.size() > WIDEST) {
      next.remove(dearestBetween());
    }
    return next.isEmpty() ? NONE : new ArrayList<>(next);
  }

  /** Returns the passage with which a route ends most cheaply. The front must have one. */
  public Passage best(List<Passage> front) {
    Passage best = front.get(0);
    for (int i = 1; i < front.size(); i++) {
      Passage other = front.get(i);
      best = costOfEnding(other) < costOfEnding(best) ? other : best;
    }
    return best;
  }

  private long costOfEnding(Passage last) {
    return last.cost(wayHome(last) + yetToRecharge(last));
  }

  /** Returns about the seconds that the rest of the shift will lose to recharges. */
  public int yetToRecharge(Passage last) {
    return limits.yetToRecharge(last);
  }

  public int wayHome(Passage last) {
    return limits.wayHome(last);
  }

  /** Whether a passage keeps its limits even after earlier work of this variance. */
  public boolean isSure(Passage passage, double varianceBefore) {
    int wayHome = wayHome(passage);
    double own = passage.variance() + limits.wayVariance(wayHome);
    int more = limits.margin(own + varianceBefore) - limits.margin(own);
    return IntStream.rangeClosed(limits.fewestBeforeHome(passage), limits.breaks)
        .anyMatch(taken -> passage.free() + more <= limits.latest(passage, wayHome, taken));
  }

  /** Returns what times the stops of its passages. */
  public Halts halts() {
    return new Halts(limits);
  }

  /** Tries the task at once, and after each break that it would otherwise push back. */
  private void goOn(Passage last) {
    int free = last.free();
    int charge = last.charge();
    for (int taken = last.taken(); charge >= 0; taken++) {
      int end = offer(last, Passage.DIRECT, free, charge, taken);
      if (!isSettled() && needsCharge(free, charge)) {
        recharge(last, free, charge, taken);
      }
      if (!mayRest(taken, free, end)) {
        return;
      }
      int rested = Math.max(free, limits.opens[taken]) + limits.seconds[taken];
      charge -= last.atBase() ? 0 : rested - free;
      free = rested;
    }
  }

  private boolean needsCharge(int free, int charge) {
    return isExtension
        ? limits.battery != null && charge < limits.battery.full()
        : !limits.lasts(free, charge);
  }

  /** Breaks at the base run while the battery fills. */
  private void recharge(Passage last, int setOff, int charge, int homeAfter) {
    StopTerms.Charge battery = requireNonNull(limits.battery);
    int way = limits.toBase(last);
    double variance = (homeAfter == last.taken() ? last.variance() : 0) + limits.wayVariance(way);
    int surely = way + limits.margin(variance);
    boolean missesBreak =
        homeAfter < limits.breaks && setOff + surely > limits.lastStart[homeAfter];
    if (missesBreak || (!last.atBase() && surely > charge)) {
      return;
    }
    int free = setOff + way;
    int full = free + battery.recharge();
    for (int taken = homeAfter; ; taken++) {
      int end = offer(last, homeAfter, Math.max(free, full), battery.full(), taken);
      if (!mayRest(taken, free, end)) {
        return;
      }
      free = Math.max(free, limits.opens[taken]) + limits.seconds[taken];
    }
  }

  /** A break that opens only once the task has ended may as well follow it. */
  private boolean mayRest(int next, int free, int endWithout) {
    return !isSettled()
        && next < limits.breaks
        && free <= limits.lastStart[next]
        && endWithout > limits.opens[next];
  }

  private boolean isSettled() {
    return lazy && !next.isEmpty();
  }

  /**
   * Keeps the passage that sets off for the task from then on. Returns its end, or {@link #FAILS}.
   */
  private int offer(Passage last, int homeAfter, int free, int charge, int taken) {
    tried++;
    boolean recharged = homeAfter != Passage.DIRECT;
    int from = recharged ? ground.home() : last.at();
    int way = ground.leg(from, task);
    int opens = ground.opens(task);
    int start = Timing.start(free, way, opens);
    if (start > limits.until + Limits.MAX_SECONDS || !ground.allows(task, way, start)) {
      return FAILS;
    }
    Place place = ground.place(task);
    int end = start + ground.work(task);
    boolean fromBase = recharged || last.atBase();
    boolean atBase = fromBase && (place == null || place.equals(ground.homePlace()));
    int away = atBase || limits.battery == null ? 0 : end - (fromBase ? start - way : free);
    Passage passage =
        new Passage(
            last,
            task,
            place == null ? from : task,
            atBase,
            way,
            start,
            end,
            charge - away,
            taken,
            homeAfter,
            ground.workVariance(task) + limits.wayVariance(way),
            last.travel() + way + (recharged ? limits.toBase(last) : 0),
            last.waited()
                + (long) (start - opens) * (ground.isEmergency(task) ? EMERGENCY_WEIGHT : 1));
    int wayHome = limits.wayHome(passage);
    if (!(isExtension ? mayExtend(passage, wayHome) : limits.mayEnd(passage, wayHome))) {
      return FAILS;
    }
    keep(passage);
    return end;
  }

  private boolean mayExtend(Passage passage, int wayHome) {
    int surely = wayHome + limits.margin(passage.variance() + limits.wayVariance(wayHome));
    return passage.taken() == limits.breaks
        && (passage.atBase() || surely <= passage.charge())
        && ground.mayExtend(passage.start() - passage.way(), passage.free() + surely);
  }

  private void keep(Passage passage) {
    for (int i = 0; i < next.size(); i++) {
      Passage other = next.get(i);
      if (covers(other, passage) && (!covers(passage, other) || other.cost(0) <= passage.cost(0))) {
        return;
      }
    }
    int place = 0;
    for (int i = next.size() - 1; i >= 0; i--) {
      if (covers(passage, next.get(i))) {
        next.remove(i);
      } else if (next.get(i).free() <= passage.free()) {
        place++;
      }
    }
    next.add(place, passage);
  }

  /** Whether whatever can follow the other can follow the one, and no detour has bought that. */
  private boolean covers(Passage one, Passage other) {
    return one.free() <= other.free()
        && (one.travel() <= other.travel() || reach(one) == reach(other))
        && one.taken() >= other.taken()
        && one.at() == other.at()
        && one.atBase() == other.atBase()
        && reach(one) >= reach(other);
  }

  /** Away from the base, that is when the battery is flat. What outlasts the shift is of no use. */
  private int reach(Passage passage) {
    return Math.min(limits.until, passage.charge() + (passage.atBase() ? 0 : passage.free()));
  }

  /** The earliest has the most time, and the latest mostly has the most charge, so both stay. */
  private int dearestBetween() {
    int dearest = 1;
    for (int i = 2; i < next.size() - 1; i++) {
      dearest = next.get(i).cost(0) > next.get(dearest).cost(0) ? i : dearest;
    }
    return dearest;
  }
}
