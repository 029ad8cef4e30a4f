package allocator.dispatch.state;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.entry.Battery;
import allocator.dispatch.entry.Stop;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.Break;
import allocator.dispatch.event.ShiftSpec;
import allocator.dispatch.event.Slot;
import allocator.dispatch.settings.Settings;
import allocator.round.Phase;
import allocator.round.Travel;
import allocator.schedule.Halts;
import allocator.schedule.Passage;
import allocator.schedule.StopKind;
import allocator.schedule.StopRule;
import allocator.schedule.StopTerms;
import allocator.schedule.Timing;
import allocator.solver.Solver;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Puts a worker's tentative tasks to the {@link StopRule}, in a zone's time, after its queue. */
public final class StopCourse {
  /** A worker that must recharge anyway waits so long for a task, before it is sent to its base. */
  private static final long PATIENCE_MILLIS = 30_000;

  private final Member member;
  private final Settings settings;
  private final long zero;
  private final List<Break> breaks;
  private final TaskGround ground;
  private final StopRule rule;
  private List<Passage> front;

  /** Starts no sooner than {@code from}. */
  StopCourse(Member member, Settings settings, long from) {
    this.member = member;
    this.settings = settings;
    zero = Timing.roundUp(from, 1000);
    breaks = member.owedBreaks();
    ground = new TaskGround(member, settings, zero);
    rule = new StopRule(terms(member, settings, zero), ground, 0, ground.until);
    front = rule.begin();
  }

  /** Makes one for a worker that gets no more tasks. A pause holds back no stop. */
  public static StopCourse idle(Member member, Settings settings, long now) {
    return new StopCourse(member, settings, Math.max(now, member.unpausedFrom()));
  }

  /**
   * Returns the terms of a route that follows the worker's queue, and begins at this whole second.
   */
  public static StopTerms terms(Member member, Settings settings, long zero) {
    Battery battery = member.battery() == null ? null : new Reserves(member).battery;
    ShiftSpec shift = member.spec();
    return new StopTerms(
        member.owedBreaks().stream()
            .map(
                each ->
                    new StopTerms.Rest(
                        each.durationSeconds(),
                        -Timing.seconds(each.notBefore(), zero),
                        Timing.seconds(zero, each.lastStart())))
            .toList(),
        battery == null
            ? null
            : new StopTerms.Charge(
                requireNonNull(shift.enduranceSeconds()),
                shift.rechargeSeconds(),
                battery.leftAt(zero),
                !battery.away()),
        member.forecast().margins,
        member.forecast().of(member.id()).way().spread(),
        settings.solver() != Solver.WHALE);
  }

  /** Goes to the task if its times and the stops allow it, and returns its slot so far. */
  @Nullable Slot visit(TaskEntry task, Phase phase) {
    List<Passage> longer = rule.then(front, ground.add(task, phase), phase);
    if (longer.isEmpty()) {
      return null;
    }
    front = longer;
    return slotOf(front.get(0));
  }

  boolean wouldFit(TaskEntry task, Phase phase) {
    return !rule.then(front, ground.add(task, phase), phase).isEmpty();
  }

  /** Returns the tasks so far and all the stops, in order. */
  public List<Order> orders() {
    // A worker that is only late with a report has not begun to wait.
    return orders(settings.waitsForReports() && !member.isFree());
  }

  /** The same as they will be if the worker reports its queue on time. */
  List<Order> expectedOrders() {
    return orders(false);
  }

  private List<Order> orders(boolean awaitsReport) {
    List<Order> orders = new ArrayList<>();
    Passage last = rule.best(front);
    for (Passage each : path(last)) {
      add(rule.halts().before(each), orders);
      TaskEntry task = ground.task(each.task());
      orders.add(new Order(slotOf(each), task, null, task.spec().place()));
    }
    if (hasWayHome(last)) {
      add(rule.halts().after(last, givesUpAt(last, awaitsReport)), orders);
    }
    return orders;
  }

  /** Returns the stops of a worker that is sent to its base at once. */
  public List<Order> ordersHome() {
    List<Order> orders = new ArrayList<>();
    if (hasWayHome(front.get(0))) {
      add(rule.halts().atOnce(front.get(0)), orders);
    }
    return orders;
  }

  /** Whether its first task keeps the stops even after earlier work of this variance. */
  boolean beginsSurely(double varianceBefore) {
    return rule.isSure(path(rule.best(front)).get(0), varianceBefore);
  }

  /** Returns when the next stop of an idle worker can wait no longer, or {@link Timing#NEVER}. */
  long lastMoment() {
    Passage here = front.get(0);
    boolean mustGoHome = member.battery() != null && !here.atBase();
    if ((breaks.isEmpty() && !mustGoHome) || !hasWayHome(here)) {
      return Timing.NEVER;
    }
    List<Halts.Halt> halts = rule.halts().after(here, Travel.NO_WAY);
    return halts.isEmpty()
        ? zero
        : Math.max(
            instant(rule.halts().lastMoment(here)),
            instant(halts.get(0).start() - halts.get(0).way()) - settings.stopLeadMillis());
  }

  long zero() {
    return zero;
  }

  private boolean hasWayHome(Passage last) {
    return member.battery() == null || rule.wayHome(last) < Travel.NO_WAY;
  }

  private int givesUpAt(Passage last, boolean awaitsReport) {
    if (last.before() != null) {
      return last.free() + (int) (PATIENCE_MILLIS / 1000);
    }
    return awaitsReport ? Travel.NO_WAY : -Timing.seconds(member.doneAt() + PATIENCE_MILLIS, zero);
  }

  private static List<Passage> path(Passage last) {
    List<Passage> path = new ArrayList<>();
    for (Passage each = last; each.before() != null; each = requireNonNull(each.before())) {
      path.add(each);
    }
    Collections.reverse(path);
    return path;
  }

  private void add(List<Halts.Halt> halts, List<Order> orders) {
    long rechargeEnd = Timing.NEVER;
    int turn = 0;
    for (Halts.Halt halt : halts) {
      boolean rests = halt.kind() == StopKind.BREAK;
      Slot slot =
          new Slot(
              member.id(), Phase.INITIAL, instant(halt.start()), instant(halt.end()), halt.way());
      turn = halt.inRecharge() ? turn + 1 : 0;
      Stop stop =
          new Stop(
              halt.kind(),
              rests ? breaks.get(halt.rest()) : null,
              turn > 0 ? rechargeEnd : Timing.NEVER,
              turn);
      orders.add(new Order(slot, null, stop, rests ? null : ground.homePlace()));
      rechargeEnd = rests ? rechargeEnd : slot.end();
    }
  }

  private Slot slotOf(Passage passage) {
    return new Slot(
        member.id(),
        ground.phase(passage.task()),
        instant(passage.start()),
        instant(passage.free()),
        passage.way());
  }

  private long instant(int second) {
    return zero + 1000L * second;
  }
}
