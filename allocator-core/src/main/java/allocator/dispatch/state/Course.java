package allocator.dispatch.state;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.entry.Projection;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.Underway;
import allocator.dispatch.event.Slot;
import allocator.dispatch.learning.Forecast;
import allocator.dispatch.settings.Settings;
import allocator.round.Assignment;
import allocator.round.Phase;
import allocator.round.Place;
import allocator.round.Worker;
import allocator.schedule.Margins;
import allocator.schedule.Pace;
import allocator.schedule.RouteClock;
import allocator.schedule.Timing;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Times a worker's tentative route in a zone's time, stop by stop, and says which stops keep the
 * safety rules. Routes run on whole seconds of the clock, so that every close times them alike.
 */
public final class Course {
  private final Member member;
  private final Worker worker;
  private final Settings settings;

  /** The instant from which its seconds count. */
  private final long base;

  private final RouteClock clock;
  private final Forecast forecast;
  private final Gait gait;

  /** That of the time at which the worker is free. */
  private double variance;

  /** Whether it keeps the worker's breaks and battery. */
  private boolean keepsStops;

  private @Nullable StopCourse stops;

  /** Starts after the worker's queue, and no sooner than {@code now}. */
  public Course(Member member, Settings settings, long now) {
    this(member, settings, member.origin(), Math.max(now, member.freeFrom()));
    variance = forecast.learns() ? varianceOfQueue() : 0;
    keepsStops = member.hasStops();
  }

  /** Starts at this place and time, whatever the worker's queue holds, and with no stops. */
  public Course(Member member, Settings settings, @Nullable Place place, long time) {
    this.member = member;
    this.settings = settings;

    worker = member.worker();
    base = Timing.roundUp(time, 1000);
    forecast = member.forecast();
    gait = Gait.of(member, settings);
    clock =
        new RouteClock(
            worker, gait.travel(), gait.speed(), place, Timing.seconds(base, member.until));
  }

  /** Returns the slot that the task would get next. */
  public Slot next(TaskEntry task, Phase phase) {
    Assignment stop =
        clock.next(Projection.needs(task), -Timing.seconds(task.opensAt(), base), phase);
    long start = base + 1000L * stop.startSeconds();
    return new Slot(
        worker.id(),
        phase,
        start,
        start + 1000L * paceOf(task).seconds(task.spec().durationSeconds()),
        stop.travelSeconds());
  }

  /**
   * Returns when the worker is taken to set off for the task, were that next, for the sake of the
   * lead.
   *
   * <p>While it is in doubt when the worker is free, that is the late end of the doubt. It is
   * {@link Timing#NEVER} where the task must wait for a report: behind a task that is late, or
   * where all that comes before it takes it below the level.
   */
  public long departure(TaskEntry task) {
    Slot slot = next(task, requireNonNull(task.tentative()).phase());
    Underway underway = member.underway();
    if (underway != null && underway.late()) {
      return Timing.NEVER;
    }
    double before = carriedTo(slot);
    if (before == 0) {
      return slot.setOff();
    }
    int margin = forecast.margins.seconds(before + varianceOf(task, slot));
    boolean sure =
        slot.end() + 1000L * margin <= task.deadline() && suitsTheShift(task, slot, before);
    return sure ? slot.setOff() + 1000L * (long) Math.sqrt(before) : Timing.NEVER;
  }

  /** Whether the task may have that slot, which is its {@link #next}. */
  public boolean allows(TaskEntry task, Slot slot) {
    return keepsItsTimes(task, slot) && suitsTheShift(task, slot) && mayHave(task, slot.phase());
  }

  private boolean mayHave(TaskEntry task, Phase phase) {
    return worker.isEligibleFor(Projection.offered(task))
        && (phase == Phase.INITIAL || settings.policy().isWilling(member.shift().possibility()));
  }

  /** Whether the task might end by its deadline, and sets off before it expires. */
  public boolean keepsItsTimes(TaskEntry task, Slot slot) {
    return mightBeOnTime(task, slot) && slot.setOff() < task.staleAt(settings);
  }

  public boolean mightBeOnTime(TaskEntry task, Slot slot) {
    return slot.start() + 1000L * forecast.margins.quickest(slot.workSeconds()) <= task.deadline();
  }

  /** Rule S2 for an initial task, and rule S4 for an extension, were the worker willing. */
  public boolean suitsTheShift(TaskEntry task, Slot slot) {
    return suitsTheShift(task, slot, 0) && (!keepsStops || stops().wouldFit(task, slot.phase()));
  }

  private boolean suitsTheShift(TaskEntry task, Slot slot, double varianceBefore) {
    Place place = task.spec().place();
    int setOff = Timing.seconds(base, slot.setOff());
    int end = Timing.seconds(base, slot.end());
    if (!forecast.learns()) {
      return clock.suitsTheShift(place, setOff, end, slot.phase(), settings.policy());
    }
    // The search cannot tell the way home from a stop with no place, so that way has no margin.
    int home = place == null ? 0 : clock.wayHome(place);
    int reserve =
        forecast.margins.seconds(
            varianceBefore + varianceOf(task, slot) + Margins.variance(home, gait.spread()));
    if (place == null && slot.phase() == Phase.INITIAL) {
      reserve = Math.max(0, reserve - clock.wayHome());
    }
    return clock.suitsTheShift(place, setOff, end + reserve, slot.phase(), settings.policy());
  }

  /** Returns the seconds to the worker's end place, were the task next. */
  public int wayHome(TaskEntry task) {
    return clock.wayHome(task.spec().place());
  }

  /** Goes to the task if the rules allow it, and returns its slot. Otherwise it stays put. */
  public @Nullable Slot visit(TaskEntry task, Phase phase) {
    Slot slot =
        keepsStops ? (mayHave(task, phase) ? stops().visit(task, phase) : null) : next(task, phase);
    if (slot == null || !(keepsStops || allows(task, slot))) {
      return null;
    }
    variance = carriedTo(slot) + varianceOf(task, slot);
    clock.advance(task.spec().place(), Timing.seconds(base, slot.end()));
    return slot;
  }

  /**
   * Goes along the worker's tentative route. Returns the slots of the stops that hold, by task id.
   */
  public Map<String, Slot> followRoute() {
    Map<String, Slot> slots = visitRoute();
    // Only the whole route says where its breaks and recharges go.
    for (Order order : keepsStops ? stops().orders() : List.<Order>of()) {
      if (order.task() != null) {
        slots.put(order.task().id(), order.slot());
      }
    }
    return slots;
  }

  Map<String, Slot> visitRoute() {
    Map<String, Slot> slots = new LinkedHashMap<>();
    for (TaskEntry task : member.route) {
      Slot slot = visit(task, requireNonNull(task.tentative()).phase());
      if (slot != null) {
        slots.put(task.id(), slot);
      }
    }
    return slots;
  }

  /** Goes along the worker's tentative route, and returns whether every stop holds. */
  public boolean routeHolds() {
    return visitRoute().size() == member.route.size();
  }

  /** Returns when the worker is free again. */
  public long time() {
    return base + 1000L * clock.free();
  }

  /** Returns the variance of that time. */
  public double variance() {
    return variance;
  }

  StopCourse stops() {
    if (stops == null) {
      stops = new StopCourse(member, settings, base);
    }
    return stops;
  }

  private Pace paceOf(TaskEntry task) {
    return task.isStop() ? Pace.STATED : forecast.work(task.spec(), worker.id());
  }

  private double varianceOf(TaskEntry task, Slot slot) {
    return Margins.variance(slot.workSeconds(), paceOf(task).spread())
        + Margins.variance(slot.travelSeconds(), gait.spread());
  }

  private double carriedTo(Slot slot) {
    return Margins.carried(variance, Timing.seconds(time(), slot.setOff()));
  }

  private double varianceOfQueue() {
    Underway underway = member.underway();
    double sum = 0;
    long free = Long.MIN_VALUE;
    for (TaskEntry task : member.queue.toList()) {
      Slot slot = task.assignment();
      sum =
          free == Long.MIN_VALUE && underway != null
              ? Margins.variance(underway.doubtSeconds(), 1)
              : (sum == 0 ? 0 : Margins.carried(sum, Timing.seconds(free, slot.setOff())))
                  + varianceOf(task, slot);
      free = slot.end();
    }
    return sum;
  }
}
