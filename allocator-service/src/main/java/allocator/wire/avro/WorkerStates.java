package allocator.wire.avro;

import static allocator.wire.avro.States.at;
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
import allocator.avro.WorkerState;
import allocator.dispatch.entry.Shift;
import allocator.dispatch.entry.Sighting;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.event.Input;
import allocator.round.Place;
import org.jspecify.annotations.Nullable;

/** A worker's entry as Avro. See {@link States} for a zone's other entries. */
public final class WorkerStates {
  private WorkerStates() {}

  public static WorkerState toAvro(WorkerEntry worker) {
    Shift shift = worker.shift();
    WorkerEntry.Report report = worker.report();
    WorkerEntry.Offline offline = worker.offline();
    return new WorkerState(
        worker.id(),
        shift == null ? null : toAvro(shift),
        report == null
            ? null
            : new ReportState(at(report.statedTime()), at(report.time()), report.possibility()),
        offline == null
            ? null
            : new OfflineState(at(offline.statedTime()), at(offline.time()), offline.early()),
        unlessNever(worker.forgetAt()),
        unlessNever(worker.silentSince()),
        statusToAvro(worker.status()),
        worker.replan(),
        placeToAvro(worker.plannedFrom()),
        worker.wayHomeSeconds());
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
        sightingToAvro(shift.lastStop()));
  }

  public static WorkerEntry fromAvro(WorkerState worker) {
    ReportState report = worker.getReport();
    OfflineState offline = worker.getOffline();
    return new WorkerEntry(
        worker.getWorkerId(),
        worker.getShift() == null ? null : fromAvro(worker.getShift()),
        report == null
            ? null
            : new WorkerEntry.Report(
                report.getStatedTime().toEpochMilli(),
                report.getTime().toEpochMilli(),
                report.getPossibility()),
        offline == null
            ? null
            : new WorkerEntry.Offline(
                offline.getStatedTime().toEpochMilli(),
                offline.getTime().toEpochMilli(),
                offline.getEarly()),
        orNever(worker.getSilentSince()),
        orNever(worker.getForgetAt()),
        status(worker.getStatus()),
        worker.getReplan(),
        place(worker.getPlannedFrom()),
        worker.getWayHomeSeconds());
  }

  private static Shift fromAvro(ShiftState shift) {
    return new Shift(
        (Input.WorkerOnline)
            Inputs.fromEvent(shift.getOnline(), shift.getStatedTime().toEpochMilli()),
        shift.getStart().toEpochMilli(),
        shift.getUpdatedAt().toEpochMilli(),
        shift.getPossibility(),
        shift.getPossibilityAt().toEpochMilli(),
        shift.getAsked(),
        shift.getLastAssumed(),
        orNever(shift.getHorizonDue()),
        orNever(shift.getEndedAt()),
        shift.getLeft(),
        requireNonNullElse(shift.getBegins(), shift.getStart()).toEpochMilli(),
        sighting(shift.getLastStop()));
  }

  private static @Nullable StatusState statusToAvro(WorkerEntry.@Nullable Status status) {
    if (status == null) {
      return null;
    }
    WorkerEntry.Pause pause = status.pause();
    return new StatusState(
        at(status.statedTime()),
        at(status.time()),
        sightingToAvro(status.position()),
        pause == null ? null : at(pause.freeAt()),
        pause == null ? null : at(pause.time()));
  }

  private static WorkerEntry.@Nullable Status status(@Nullable StatusState status) {
    return status == null
        ? null
        : new WorkerEntry.Status(
            status.getStatedTime().toEpochMilli(),
            status.getTime().toEpochMilli(),
            sighting(status.getPosition()),
            status.getFreeAt() == null
                ? null
                : new WorkerEntry.Pause(
                    status.getFreeAt().toEpochMilli(), status.getFreeAtSince().toEpochMilli()));
  }

  private static @Nullable SightingState sightingToAvro(@Nullable Sighting sighting) {
    return sighting == null
        ? null
        : new SightingState(placeToAvro(sighting.place()), at(sighting.time()));
  }

  private static @Nullable Sighting sighting(@Nullable SightingState sighting) {
    return sighting == null
        ? null
        : new Sighting(place(sighting.getPlace()), sighting.getTime().toEpochMilli());
  }

  private static @Nullable PlaceState placeToAvro(@Nullable Place place) {
    return place == null ? null : new PlaceState(place.lat(), place.lon());
  }

  private static @Nullable Place place(@Nullable PlaceState place) {
    return place == null ? null : new Place(place.getLat(), place.getLon());
  }
}
