package allocator.wire.avro;

import static allocator.wire.avro.States.at;
import static allocator.wire.avro.States.ifAny;
import static allocator.wire.avro.States.ms;
import static allocator.wire.avro.States.orNever;
import static allocator.wire.avro.States.unless;
import static allocator.wire.avro.States.unlessNever;
import static java.util.Objects.requireNonNullElse;

import allocator.avro.OfflineState;
import allocator.avro.PlaceState;
import allocator.avro.ReportState;
import allocator.avro.ShiftState;
import allocator.avro.SightingState;
import allocator.avro.StatusState;
import allocator.avro.UnderwayState;
import allocator.avro.WorkerState;
import allocator.dispatch.entry.Shift;
import allocator.dispatch.entry.Sighting;
import allocator.dispatch.entry.Trail;
import allocator.dispatch.entry.Underway;
import allocator.dispatch.entry.Upkeep;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.event.Input;
import allocator.round.Place;

/** A worker's entry as Avro. See {@link States} for a zone's other entries. */
public final class WorkerStates {
  private WorkerStates() {}

  public static WorkerState toAvro(WorkerEntry worker) {
    return new WorkerState(
        worker.id(),
        ifAny(worker.shift(), WorkerStates::toAvro),
        ifAny(
            worker.report(),
            it -> new ReportState(at(it.statedTime()), at(it.time()), it.possibility())),
        ifAny(
            worker.offline(),
            it -> new OfflineState(at(it.statedTime()), at(it.time()), it.early())),
        unlessNever(worker.forgetAt()),
        unlessNever(worker.silentSince()),
        ifAny(worker.status(), WorkerStates::toAvro),
        worker.replan(),
        ifAny(worker.plannedFrom(), WorkerStates::toAvro),
        worker.wayHomeSeconds(),
        ifAny(worker.underway(), WorkerStates::toAvro));
  }

  private static ShiftState toAvro(Shift shift) {
    return new ShiftState(
        ShiftSpecs.toAvro(shift.spec()),
        at(shift.online().time()),
        at(shift.start()),
        at(shift.updatedAt()),
        shift.possibility(),
        at(shift.possibilityAt()),
        shift.asked(),
        shift.lastAssumed(),
        unlessNever(shift.horizonDue()),
        unlessNever(shift.endedAt()),
        shift.left(),
        unless(shift.start(), shift.begins()),
        ifAny(shift.lastStop(), WorkerStates::toAvro),
        ifAny(shift.upkeep().battery(), StopStates::toAvro),
        States.each(shift.upkeep().taken(), StopStates::toAvro));
  }

  private static StatusState toAvro(WorkerEntry.Status status) {
    return new StatusState(
        at(status.statedTime()),
        at(status.time()),
        ifAny(status.position(), WorkerStates::toAvro),
        ifAny(status.pause(), pause -> at(pause.freeAt())),
        ifAny(status.pause(), pause -> at(pause.time())),
        ifAny(status.doubted(), WorkerStates::toAvro));
  }

  private static UnderwayState toAvro(Underway it) {
    Trail trail = it.trail();
    return new UnderwayState(
        it.taskId(),
        at(trail.setOff()),
        trail.way(),
        trail.left(),
        at(trail.seenAt()),
        unlessNever(trail.thereAt()),
        at(it.expectedEnd()),
        it.doubtSeconds(),
        at(it.plannedEnd()),
        at(it.reviewAt()),
        at(it.timeOut()),
        it.late());
  }

  private static SightingState toAvro(Sighting seen) {
    return new SightingState(ifAny(seen.place(), WorkerStates::toAvro), at(seen.time()));
  }

  private static PlaceState toAvro(Place place) {
    return new PlaceState(place.lat(), place.lon());
  }

  public static WorkerEntry fromAvro(WorkerState worker) {
    return new WorkerEntry(
        worker.getWorkerId(),
        ifAny(worker.getShift(), WorkerStates::fromAvro),
        ifAny(
            worker.getReport(),
            it ->
                new WorkerEntry.Report(
                    ms(it.getStatedTime()), ms(it.getTime()), it.getPossibility())),
        ifAny(
            worker.getOffline(),
            it -> new WorkerEntry.Offline(ms(it.getStatedTime()), ms(it.getTime()), it.getEarly())),
        orNever(worker.getSilentSince()),
        orNever(worker.getForgetAt()),
        ifAny(worker.getStatus(), WorkerStates::fromAvro),
        worker.getReplan(),
        ifAny(worker.getPlannedFrom(), WorkerStates::fromAvro),
        worker.getWayHomeSeconds(),
        ifAny(worker.getUnderway(), WorkerStates::fromAvro));
  }

  private static Shift fromAvro(ShiftState shift) {
    return new Shift(
        (Input.WorkerOnline) Inputs.fromEvent(shift.getOnline(), ms(shift.getStatedTime())),
        ms(shift.getStart()),
        ms(shift.getUpdatedAt()),
        shift.getPossibility(),
        ms(shift.getPossibilityAt()),
        shift.getAsked(),
        shift.getLastAssumed(),
        orNever(shift.getHorizonDue()),
        orNever(shift.getEndedAt()),
        shift.getLeft(),
        ms(requireNonNullElse(shift.getBegins(), shift.getStart())),
        ifAny(shift.getLastStop(), WorkerStates::fromAvro),
        new Upkeep(
            ifAny(shift.getBattery(), StopStates::fromAvro),
            shift.getBreaksTaken().stream().map(StopStates::fromAvro).toList()));
  }

  private static WorkerEntry.Status fromAvro(StatusState status) {
    return new WorkerEntry.Status(
        ms(status.getStatedTime()),
        ms(status.getTime()),
        ifAny(status.getPosition(), WorkerStates::fromAvro),
        ifAny(
            status.getFreeAt(),
            free -> new WorkerEntry.Pause(ms(free), ms(status.getFreeAtSince()))),
        ifAny(status.getDoubted(), WorkerStates::fromAvro));
  }

  private static Underway fromAvro(UnderwayState it) {
    Trail trail =
        new Trail(
            ms(it.getSetOff()),
            it.getWaySeconds(),
            it.getLeftSeconds(),
            ms(it.getSeenAt()),
            orNever(it.getThereAt()));
    return new Underway(
        it.getTaskId(),
        trail,
        ms(it.getExpectedEnd()),
        it.getDoubtSeconds(),
        ms(it.getPlannedEnd()),
        ms(it.getReviewAt()),
        ms(it.getTimeOut()),
        it.getLate());
  }

  private static Sighting fromAvro(SightingState seen) {
    return new Sighting(ifAny(seen.getPlace(), WorkerStates::fromAvro), ms(seen.getTime()));
  }

  private static Place fromAvro(PlaceState place) {
    return new Place(place.getLat(), place.getLon());
  }
}
