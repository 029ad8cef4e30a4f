package allocator.schedule;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Times the stops of a {@link Passage}, and those of a worker that has no task left. */
public final class Halts {
  /** With less time than this after a recharge, a worker stays at its base. */
  private static final int LEAST_SORTIE_SECONDS = 60;

  /** A battery seldom says that it is quite full. With this share, an idle one is left as it is. */
  private static final double NEARLY_FULL = 0.9;

  /**
   * A stop, in its route's seconds.
   *
   * @param kind what it is for
   * @param rest which of the terms' breaks it is, or -1
   * @param way the way there
   * @param start when the worker is there
   * @param end when it may go on
   * @param inRecharge whether it is a break within the last recharge before it
   */
  public record Halt(StopKind kind, int rest, int way, int start, int end, boolean inRecharge) {}

  private final StopLimits limits;

  Halts(StopLimits limits) {
    this.limits = limits;
  }

  /** Returns those between a passage's task and the one before it. */
  public List<Halt> before(Passage passage) {
    Passage last = requireNonNull(passage.before());
    List<Halt> halts = new ArrayList<>();
    if (passage.homeAfter() == Passage.DIRECT) {
      rest(halts, last.free(), last.taken(), passage.taken());
    } else {
      int setOff = rest(halts, last.free(), last.taken(), passage.homeAfter());
      recharge(halts, setOff, limits.toBase(last), passage.homeAfter(), passage.taken());
    }
    return halts;
  }

  /**
   * Returns all that are left after a route's last task. A worker that is too late for them makes
   * them as soon as it can.
   *
   * @param givesUpAt when a worker whose battery needs it stops waiting for a task
   */
  public List<Halt> after(Passage last, int givesUpAt) {
    List<Halt> halts = new ArrayList<>();
    boolean isLow = isLow(last);
    if (limits.battery == null
        || (last.atBase() && !(isLow && hasTimeToRecharge(last, last.free())))) {
      rest(halts, last.free(), last.taken(), limits.breaks);
    } else {
      int taken = takenBeforeHome(last, isLow);
      int free = rest(halts, last.free(), last.taken(), taken);
      goHome(halts, last, Math.max(free, setOff(last, taken, isLow, free, givesUpAt)), taken);
    }
    halts.removeIf(halt -> halt.kind() == StopKind.BREAK && halt.start() >= limits.until);
    return halts;
  }

  /** The same for a worker that is sent to its base at once. */
  public List<Halt> atOnce(Passage last) {
    List<Halt> halts = new ArrayList<>();
    if (!last.atBase() || hasTimeToRecharge(last, last.free())) {
      goHome(halts, last, last.free(), last.taken());
    }
    return halts;
  }

  /** Returns the latest time at which a worker that gets no more tasks can turn to its stops. */
  public int lastMoment(Passage last) {
    int wayHome = limits.wayHome(last);
    return IntStream.rangeClosed(limits.fewestBeforeHome(last), limits.breaks)
        .map(taken -> limits.latest(last, wayHome, taken))
        .max()
        .orElseThrow();
  }

  private boolean isLow(Passage last) {
    return limits.battery != null
        && last.free() + last.charge() < limits.until
        && !(last.atBase() && last.charge() >= NEARLY_FULL * limits.battery.full());
  }

  /** One that must recharge anyway rests at its base. Any other stays where it is. */
  private int takenBeforeHome(Passage last, boolean isLow) {
    int best = last.taken();
    int leastLate = Integer.MAX_VALUE;
    for (int taken = last.taken(); taken <= limits.breaks; taken++) {
      int late = Math.max(0, last.free() - limits.latest(last, limits.toBase(last), taken));
      if (late < leastLate || (late == 0 && !isLow)) {
        best = taken;
        leastLate = late;
      }
    }
    return best;
  }

  /** Where a recharge would be of no use, the worker waits for a task for as long as it can. */
  private int setOff(Passage last, int taken, boolean isLow, int free, int givesUpAt) {
    int way = limits.toBase(last);
    int arrival = taken < limits.breaks ? limits.lastStart[taken] : limits.until;
    arrival = last.atBase() ? arrival : Math.min(arrival, last.free() + last.charge());
    int latest = arrival - way - limits.margin(limits.wayVariance(way));
    int soon = Math.max(free, givesUpAt);
    return isLow && soon < latest && hasTimeToRecharge(last, soon) ? soon : latest;
  }

  private boolean hasTimeToRecharge(Passage last, int setOff) {
    int way = limits.toBase(last);
    int full = setOff + way + requireNonNull(limits.battery).recharge();
    return full + limits.margin(limits.wayVariance(way)) + LEAST_SORTIE_SECONDS <= limits.until;
  }

  private void goHome(List<Halt> halts, Passage last, int setOff, int taken) {
    int way = limits.toBase(last);
    if (hasTimeToRecharge(last, setOff)) {
      recharge(halts, setOff, way, taken, limits.breaks);
      return;
    }
    if (!last.atBase()) {
      halts.add(new Halt(StopKind.RETURN, -1, way, setOff + way, setOff + way, false));
    }
    rest(halts, last.atBase() ? setOff : setOff + way, taken, limits.breaks);
  }

  /** A recharge lasts until the breaks that begin within it are over. */
  private void recharge(List<Halt> halts, int setOff, int way, int from, int to) {
    int arrival = setOff + way;
    int full = arrival + requireNonNull(limits.battery).recharge();
    int place = halts.size();
    int free = arrival;
    int next = from;
    for (; next < to && Math.max(free, limits.opens[next]) < full; next++) {
      free = add(halts, next, free, true);
    }
    int end = Math.max(free, full);
    halts.add(place, new Halt(StopKind.RECHARGE, -1, way, arrival, end, false));
    rest(halts, end, next, to);
  }

  /** Adds these breaks one after another. Returns when the worker is free again. */
  private int rest(List<Halt> halts, int free, int from, int to) {
    int time = free;
    for (int next = from; next < to; next++) {
      time = add(halts, next, time, false);
    }
    return time;
  }

  private int add(List<Halt> halts, int rest, int free, boolean inRecharge) {
    int start = Math.max(free, limits.opens[rest]);
    halts.add(new Halt(StopKind.BREAK, rest, 0, start, start + limits.seconds[rest], inRecharge));
    return start + limits.seconds[rest];
  }
}
