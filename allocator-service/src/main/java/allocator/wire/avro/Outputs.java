package allocator.wire.avro;

import allocator.avro.AssignmentEvent;
import allocator.avro.AssignmentPhase;
import allocator.avro.AssignmentRevoked;
import allocator.avro.PossibilityRequested;
import allocator.avro.RevocationReason;
import allocator.avro.RoundClosed;
import allocator.avro.RoundEvent;
import allocator.avro.TaskAssigned;
import allocator.avro.TaskExpired;
import allocator.avro.WaitReason;
import allocator.dispatch.event.ExpiryCauses;
import allocator.dispatch.event.Output;
import allocator.dispatch.event.Revocation;
import allocator.dispatch.event.RoundSummary;
import allocator.dispatch.event.Slot;
import allocator.dispatch.event.TaskSpec;
import allocator.round.Mode;
import allocator.round.Phase;
import allocator.round.Plan;
import allocator.schedule.Timing;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;

/** A zone's decisions and round summaries as Avro. */
public final class Outputs {
  private Outputs() {}

  public static AssignmentEvent toEnvelope(Output output) {
    Output.Stamp stamp = output.stamp();
    return new AssignmentEvent(
        stamp.zone(),
        Instant.ofEpochMilli(stamp.time()),
        toEvent(output, stamp.eventId(), stamp.round()));
  }

  private static SpecificRecord toEvent(Output output, String id, long round) {
    if (output instanceof Output.TaskAssigned event) {
      Slot slot = event.slot();
      TaskAssigned assigned = SharedFields.OF_ASSIGNMENTS.write(event.task(), new TaskAssigned());
      assigned.setEventId(id);
      assigned.setRound(round);
      assigned.setWorkerId(slot.workerId());
      assigned.setPhase(AssignmentPhase.valueOf(slot.phase().name()));
      assigned.setStart(Instant.ofEpochMilli(slot.start()));
      assigned.setEnd(Instant.ofEpochMilli(slot.end()));
      assigned.setTravelSeconds(slot.travelSeconds());
      assigned.setSeriesId(event.seriesId());
      assigned.setStop(States.ifAny(event.stop(), StopStates::toAvro));
      return assigned;
    } else if (output instanceof Output.PossibilityRequested event) {
      return new PossibilityRequested(id, round, event.workerId(), event.idleSeconds());
    } else if (output instanceof Output.AssignmentRevoked event) {
      return new AssignmentRevoked(
          id,
          round,
          event.taskId(),
          event.workerId(),
          RevocationReason.valueOf(event.reason().name()));
    }
    Output.TaskExpired event = (Output.TaskExpired) output;
    return new TaskExpired(
        id, round, event.taskId(), WaitReason.valueOf(ExpiryCauses.nameOf(event.reason())));
  }

  public static RoundEvent toEnvelope(RoundSummary summary, double solveMillis) {
    Plan plan = summary.plan();
    boolean routes = plan.mode() == Mode.ROUTES;
    int extended =
        (int)
            plan.assignments().stream()
                .filter(assignment -> assignment.phase() == Phase.ELASTIC)
                .count();
    Map<String, Integer> waiting = new LinkedHashMap<>();
    summary.waiting().forEach((reason, count) -> waiting.put(reason.name(), count));
    return new RoundEvent(
        summary.zone(),
        Instant.ofEpochMilli(summary.time()),
        new RoundClosed(
            summary.round(),
            summary.tasks(),
            summary.workers(),
            plan.assignments().size() - extended,
            extended,
            plan.totalEfficiency(),
            plan.upperBound(),
            plan.gap(),
            plan.totalCost(),
            plan.initialCost(),
            solveMillis,
            waiting,
            routes ? summary.tentative() : null,
            routes ? summary.shareServed() : null,
            routes ? summary.travelSeconds() : null,
            routes ? plan.totalValue() : null,
            routes ? plan.valueBound() : null));
  }

  /** Reads a decision back. A task's wait and value are not on the wire, and read as 0 and 1. */
  public static Output fromEnvelope(AssignmentEvent envelope) {
    Object decision = envelope.getEvent();
    if (decision instanceof TaskAssigned event) {
      Slot slot =
          new Slot(
              event.getWorkerId(),
              Phase.valueOf(event.getPhase().name()),
              event.getStart().toEpochMilli(),
              event.getEnd().toEpochMilli(),
              event.getTravelSeconds());
      TaskSpec task =
          SharedFields.OF_ASSIGNMENTS.read(
              event, Math.max(1, Timing.secondsBetween(slot.start(), slot.end())));
      return new Output.TaskAssigned(
          stamp(envelope, event.getEventId(), event.getRound()),
          task,
          slot,
          0,
          event.getSeriesId(),
          States.ifAny(event.getStop(), StopStates::fromAvro));
    } else if (decision instanceof PossibilityRequested event) {
      return new Output.PossibilityRequested(
          stamp(envelope, event.getEventId(), event.getRound()),
          event.getWorkerId(),
          event.getIdleSeconds());
    } else if (decision instanceof AssignmentRevoked event) {
      return new Output.AssignmentRevoked(
          stamp(envelope, event.getEventId(), event.getRound()),
          event.getTaskId(),
          event.getWorkerId(),
          Revocation.valueOf(event.getReason().name()));
    }
    TaskExpired event = (TaskExpired) decision;
    return new Output.TaskExpired(
        stamp(envelope, event.getEventId(), event.getRound()),
        event.getTaskId(),
        ExpiryCauses.parse(event.getReason().name()));
  }

  private static Output.Stamp stamp(AssignmentEvent envelope, String eventId, long round) {
    int sequence = Integer.parseInt(eventId.substring(eventId.lastIndexOf(':') + 1));
    return new Output.Stamp(envelope.getZone(), envelope.getTime().toEpochMilli(), sequence, round);
  }
}
