package allocator.http.words;

import static allocator.http.words.Words.span;
import static java.util.Objects.requireNonNull;

import allocator.dispatch.Zone;
import allocator.dispatch.entry.Shift;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.event.ShiftSpec;
import allocator.dispatch.settings.Settings;
import allocator.round.Place;
import allocator.round.Reason;
import allocator.round.Travel;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The way from a worker's base to one task and back, which a full battery must cover. */
public record Sortie(WorkerEntry worker, TaskEntry task, Settings settings) {

  /** Returns the workers, online or remembered, whose battery the zone plans for. */
  static List<WorkerEntry> fleetOf(Zone zone) {
    return zone.workers().stream()
        .filter(worker -> zone.settings().plansRoutes() && worker.shift() != null)
        .filter(worker -> worker.lastShift().battery() != null)
        .toList();
  }

  /** Returns one for each worker of that fleet whom nothing else keeps from the task. */
  static Stream<Sortie> of(List<WorkerEntry> fleet, TaskEntry task, Settings settings) {
    return fleet.stream()
        .map(worker -> new Sortie(worker, task, settings))
        .filter(Sortie::isSuited);
  }

  /**
   * Returns the one that comes nearest to it. It judges by straight lines, so it measures no road.
   */
  static Optional<Sortie> best(Stream<Sortie> sorties) {
    return sorties.min(
        Comparator.comparingDouble(Sortie::roughExcess).thenComparing(each -> each.worker.id()));
  }

  /**
   * Returns the one that explains why a task expired out of reach, if its worker is still known.
   */
  public static Optional<Sortie> ofExpired(Zone zone, TaskEntry task) {
    return task.status() == TaskEntry.Status.EXPIRED && task.reason() == Reason.OUT_OF_REACH
        ? best(of(fleetOf(zone), task, zone.settings())).filter(Sortie::hasWay)
        : Optional.empty();
  }

  boolean hasWay() {
    return seconds() < Travel.NO_WAY;
  }

  /** Such as "takes anna 28 min from the base and back; the battery lasts 25 min". */
  String words() {
    long seconds = seconds();
    boolean roundsAlike = span(1000 * seconds).equals(span(1000L * endurance()));
    return "takes "
        + worker.id()
        + (roundsAlike && seconds > endurance() ? " just over " : " ")
        + span(1000 * seconds)
        + " from the base and back; the battery lasts "
        + span(1000L * endurance())
        + (seconds > endurance() ? "" : ", which leaves too little for delays");
  }

  String explanation() {
    long seconds = seconds();
    return "is beyond a full battery: it takes "
        + worker.id()
        + " "
        + seconds
        + " s from its base and back"
        + (seconds > endurance() ? "" : ", before learned times and the margin of --on-time")
        + ", and its enduranceSeconds is "
        + endurance();
  }

  private boolean isSuited() {
    Shift shift = worker.lastShift();
    ShiftSpec spec = shift.spec();
    Place place = task.spec().place();
    String pin = task.spec().assignTo();
    return place != null
        && (pin == null || pin.equals(worker.id()))
        && shift.until() > task.opensAt()
        && shift.startsAt() < Math.min(task.deadline(), task.staleAt(settings))
        && spec.sensors().containsAll(task.spec().sensors())
        && (spec.radiusMeters() == null
            || spec.place() == null
            || spec.place().metersTo(place) <= spec.radiusMeters());
  }

  private long seconds() {
    ShiftSpec spec = worker.lastShift().spec();
    Place place = task.spec().place();
    return (long) settings.leg(spec, base(), place)
        + task.spec().durationSeconds()
        + settings.leg(spec, place, base());
  }

  private double roughExcess() {
    Double speedKmh = settings.speedOf(worker.lastShift().spec());
    double meters = 2 * base().metersTo(requireNonNull(task.spec().place()));
    return 3.6 * meters / (speedKmh != null ? speedKmh : settings.travel().topSpeedKmh())
        - endurance();
  }

  private Place base() {
    return requireNonNull(worker.lastShift().upkeep().battery()).base();
  }

  private int endurance() {
    return requireNonNull(worker.lastShift().spec().enduranceSeconds());
  }
}
