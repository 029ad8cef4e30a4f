package allocator.evaluation.figures;

import static java.util.Objects.requireNonNullElse;

import allocator.dispatch.entry.Battery;
import allocator.dispatch.entry.Shift;
import allocator.dispatch.entry.Stop;
import allocator.dispatch.event.Break;
import allocator.round.Place;
import allocator.schedule.StopKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Works out a shift's sorties and breaks from its log, whatever the zone made of them. */
final class StopAccount {
  final StopFigures figures = new StopFigures();
  final List<MadeStop> made = new ArrayList<>();

  /** The ways to the base, as planned, or as far as the worker had got. */
  long travelMillis;

  private final ShiftLog log;
  private final Shift shift;
  private final Span span;
  private final List<Break> owed;
  private @Nullable Battery battery;

  /** The shift is known until {@code end}. The ways to the base are added to {@code work}. */
  StopAccount(ShiftLog log, Shift shift, long end, Span span, WorkedTime work) {
    this.log = log;
    this.shift = shift;
    this.span = span;
    owed = new ArrayList<>(log.breaks);
    battery = log.battery;
    long free = shift.begins();
    for (ShiftLog.Leg leg : log.legs()) {
      long setOff = Math.min(leg.start(), Math.max(free, leg.slot().setOff()));
      battery = battery == null ? null : battery.leavingFor(leg.place(), setOff);
      Stop stop = leg.stop();
      if (stop != null && stop.kind() != StopKind.BREAK) {
        work.add(setOff, leg.start());
        long way = leg.done() ? leg.slot().travelMillis() : leg.start() - setOff;
        travelMillis += span.hasTime(leg.start()) ? way : 0;
      }
      if (stop != null && leg.done()) {
        make(leg, stop, stop.of() != null ? leg.start() : setOff);
      }
      free = Math.max(free, leg.end());
    }
    if (battery != null && battery.away() && shift.spec().enduranceSeconds() != null) {
      arrive(battery, Math.max(free, end));
    }
    figures.breaksMissed +=
        owed.stream()
            .filter(each -> each.deadline() <= end && span.hasTime(each.lastStart()))
            .count();
  }

  private void make(ShiftLog.Leg leg, Stop stop, long setOff) {
    Break rest = stop.of();
    boolean late = rest != null && !take(rest, leg.start());
    Integer charge = null;
    if (rest == null && battery != null) {
      int left = arrive(battery, leg.start());
      Integer full = stop.kind() == StopKind.RECHARGE ? shift.spec().enduranceSeconds() : null;
      // An update may have moved the base.
      Place base = requireNonNullElse(leg.place(), battery.base());
      battery = new Battery(base, full != null ? full : Math.max(0, left), leg.end(), false);
      charge = left;
    }
    if (span.hasTime(leg.start())) {
      figures.recharges += stop.kind() == StopKind.RECHARGE ? 1 : 0;
      figures.breaksMissed += late ? 1 : 0;
      figures.breaksTaken += rest != null && !late ? 1 : 0;
      String worker = leg.slot().workerId();
      made.add(
          new MadeStop(
              leg.id(), worker, stop.kind(), setOff, leg.start(), leg.end(), charge, late));
    }
  }

  /** Returns whether it began in time. A break that an update has edited is not owed again. */
  private boolean take(Break rest, long start) {
    owed.remove(rest);
    if (!shift.spec().breaks().contains(rest)) {
      owed.stream().filter(rest::overlaps).findFirst().ifPresent(owed::remove);
    }
    return start >= rest.notBefore() - Figures.OVERRUN_MILLIS
        && start <= rest.lastStart() + Figures.OVERRUN_MILLIS;
  }

  /**
   * Ends the sortie, if there is one, and returns the seconds left. The worker's word comes first.
   */
  private int arrive(Battery out, long time) {
    if (!out.away()) {
      return out.leftSeconds();
    }
    Map.Entry<Long, Integer> said = log.gauge.floorEntry(time);
    long flatAt =
        said != null && said.getKey() >= out.at()
            ? said.getKey() + 1000L * said.getValue()
            : out.flatAt();
    int left = (int) ((flatAt - time) / 1000);
    if (span.hasTime(time)) {
      figures.endSortie(left);
    }
    return left;
  }
}
