package allocator.schedule;

import allocator.round.Travel;
import org.jspecify.annotations.Nullable;

/**
 * The limits that breaks, a battery and the end of a shift set to one route, in that route's
 * seconds. Each keeps the margin of the zone's level.
 */
final class StopLimits {
  /** The charge of a worker that has no battery. */
  static final int ENDLESS = 8 * Travel.NO_WAY;

  private static final int NEVER = -ENDLESS;

  final StopTerms.@Nullable Charge battery;
  final int until;
  final int breaks;
  final int[] seconds;
  final int[] opens;

  /** The latest start of each break that leaves time for the later ones. */
  final int[] lastStart;

  private final StopTerms terms;
  private final Ground ground;

  StopLimits(StopTerms terms, Ground ground, int zero, int until) {
    this.terms = terms;
    this.ground = ground;
    this.until = until;
    battery = terms.charge();
    breaks = terms.breaks().size();
    seconds = new int[breaks];
    opens = new int[breaks];
    lastStart = new int[breaks];
    int end = until;
    for (int k = breaks - 1; k >= 0; k--) {
      StopTerms.Rest rest = terms.breaks().get(k);
      seconds[k] = rest.seconds();
      opens[k] = zero + rest.opens();
      end = Math.max(opens[k], Math.min(zero + rest.lastStart(), end - rest.seconds()));
      lastStart[k] = end;
    }
  }

  /** Returns the seconds that the rest of the way takes, if no task follows. */
  int wayHome(Passage last) {
    return last.atBase()
        ? 0
        : battery == null ? ground.leg(last.at(), ground.home()) : toBase(last);
  }

  /** It takes a second at least, so that no stop ends together with what comes before it. */
  int toBase(Passage last) {
    return Math.max(1, ground.leg(last.at(), ground.home()));
  }

  double wayVariance(int way) {
    return Margins.variance(way, terms.waySpread());
  }

  int margin(double variance) {
    return terms.margins().seconds(variance);
  }

  /** Whether the battery, with so much left then, lasts as long as a recharge could make it. */
  boolean lasts(int free, int charge) {
    return battery == null || charge >= battery.full() || free + charge >= until;
  }

  /** It takes a sortie to use nine tenths of the battery, and the detour to the base a twelfth. */
  int yetToRecharge(Passage last) {
    int uncovered = until - last.free() - last.charge();
    if (battery == null || uncovered <= 0) {
      return 0;
    }
    int cycle = battery.full() - battery.full() / 10 + battery.recharge();
    int each = battery.recharge() + battery.full() / 12;
    return uncovered / cycle * each + Math.min(each, uncovered % cycle);
  }

  /** Returns the fewest breaks that a worker may have taken when it goes home for good. */
  int fewestBeforeHome(Passage last) {
    // No stop sends a worker to an end place, so it takes all its breaks first.
    return battery == null ? breaks : last.taken();
  }

  /** Whether the route may end with this passage. */
  boolean mayEnd(Passage last, int wayHome) {
    for (int taken = fewestBeforeHome(last); taken <= breaks; taken++) {
      if (last.free() <= latest(last, wayHome, taken)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Returns the latest time at which the worker can turn to the stops that are left, if it goes
   * home once it has taken so many breaks.
   */
  int latest(Passage last, int wayHome, int taken) {
    int arrival = taken < breaks ? lastStart[taken] : until;
    arrival = last.atBase() ? arrival : Math.min(arrival, last.free() + last.charge());
    if (taken == last.taken()) {
      return arrival - wayHome - margin(last.variance() + wayVariance(wayHome));
    }
    int time = arrival - wayHome - margin(wayVariance(wayHome));
    for (int k = taken - 1; k >= last.taken(); k--) {
      time = Math.min(lastStart[k], time - seconds[k]);
      if (time < opens[k]) {
        return NEVER;
      }
    }
    return time - margin(last.variance());
  }
}
