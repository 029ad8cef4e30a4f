package allocator.wire.avro;

import static allocator.wire.avro.States.at;
import static allocator.wire.avro.States.ifAny;
import static allocator.wire.avro.States.ms;
import static allocator.wire.avro.States.orLongAgo;
import static allocator.wire.avro.States.orNever;
import static allocator.wire.avro.States.unless;
import static allocator.wire.avro.States.unlessNever;
import static java.util.Objects.requireNonNullElse;

import allocator.avro.AssignmentPhase;
import allocator.avro.FieldChangeState;
import allocator.avro.HappeningState;
import allocator.avro.HolderState;
import allocator.avro.ReadingState;
import allocator.avro.SlotState;
import allocator.avro.TaskState;
import allocator.avro.TaskStatus;
import allocator.avro.TentativeState;
import allocator.avro.WaitReason;
import allocator.dispatch.entry.Edits;
import allocator.dispatch.entry.FieldChange;
import allocator.dispatch.entry.Happening;
import allocator.dispatch.entry.Holder;
import allocator.dispatch.entry.Reading;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Slot;
import allocator.round.Phase;
import allocator.round.Reason;

/** A task's entry as Avro. See {@link States} for a zone's other entries. */
public final class TaskStates {
  private TaskStates() {}

  public static TaskState toAvro(TaskEntry task) {
    Input.TaskPublished published = task.published();

    return new TaskState(
        task.id(),
        published == null ? null : TaskSpecs.toAvro(published.spec()),
        at(published == null ? task.publishedAt() : published.time()),
        at(task.publishedAt()),
        TaskStatus.valueOf(task.status().name()),
        ifAny(task.slot(), TaskStates::toAvro),
        ifAny(task.reason(), reason -> WaitReason.valueOf(reason.name())),
        States.each(task.holders(), TaskStates::toAvro),
        unlessNever(task.forgetAt()),
        unless(task.publishedAt(), task.waitingSince()),
        ifAny(task.tentative(), TaskStates::toAvro),
        task.edits().toldRevision(),
        unless(Long.MIN_VALUE, task.edits().toldAt()),
        unless(Long.MIN_VALUE, task.edits().cancelledAt()),
        States.each(task.readings(), TaskStates::toAvro),
        States.each(
            task.history(),
            each ->
                new HappeningState(
                    each.time() - task.publishedAt(),
                    each.kind().name(),
                    each.workerId(),
                    each.detail(),
                    each.note(),
                    each.by(),
                    States.each(each.changes(), TaskStates::toAvro))),
        unless(Long.MIN_VALUE, task.retryAt()),
        States.each(task.lateResults(), SensingStates::toAvro),
        SensingStates.toAvro(task.precedence()),
        ifAny(task.series(), SensingStates::toAvro),
        ifAny(task.visit(), SensingStates::toAvro),
        task.publishedBy(),
        ifAny(task.stop(), StopStates::toAvro));
  }

  private static FieldChangeState toAvro(FieldChange change) {
    return new FieldChangeState(change.field(), change.from(), change.to());
  }

  private static ReadingState toAvro(Reading each) {
    return new ReadingState(
        each.number(),
        TaskStatus.valueOf(each.status().name()),
        at(each.waitingSince()),
        ifAny(each.slot(), TaskStates::toAvro),
        ifAny(each.reason(), reason -> WaitReason.valueOf(reason.name())),
        ifAny(each.tentative(), TaskStates::toAvro));
  }

  private static TentativeState toAvro(TaskEntry.Tentative place) {
    return new TentativeState(
        place.workerId(), place.rank(), AssignmentPhase.valueOf(place.phase().name()));
  }

  private static HolderState toAvro(Holder holder) {
    return new HolderState(
        toAvro(holder.slot()),
        holder.declined(),
        holder.assumedBefore(),
        unless(holder.slot().start(), holder.startedAt()),
        unlessNever(holder.stoppedAt()),
        holder.timedOut(),
        holder.told() == Holder.Told.CURRENT ? null : holder.told().name(),
        ifAny(holder.result(), SensingStates::toAvro));
  }

  private static SlotState toAvro(Slot slot) {
    return new SlotState(
        slot.workerId(),
        AssignmentPhase.valueOf(slot.phase().name()),
        at(slot.start()),
        at(slot.end()),
        slot.travelSeconds());
  }

  public static TaskEntry fromAvro(TaskState task) {

    return new TaskEntry(
        task.getTaskId(),
        task.getPublished() == null
            ? null
            : (Input.TaskPublished) Inputs.fromEvent(task.getPublished(), ms(task.getStatedTime())),
        ms(task.getPublishedAt()),
        requireNonNullElse(task.getWaitingSince(), task.getPublishedAt()).toEpochMilli(),
        TaskEntry.Status.valueOf(task.getStatus().name()),
        ifAny(task.getSlot(), TaskStates::fromAvro),
        ifAny(task.getReason(), reason -> Reason.valueOf(reason.name())),
        task.getHolders().stream().map(TaskStates::fromAvro).toList(),
        orNever(task.getForgetAt()),
        ifAny(task.getTentative(), TaskStates::fromAvro),
        new Edits(
            task.getToldRevision(), orLongAgo(task.getToldAt()), orLongAgo(task.getCancelledAt())),
        task.getReadings().stream()
            .map(
                each ->
                    new Reading(
                        each.getNumber(),
                        TaskEntry.Status.valueOf(each.getStatus().name()),
                        ms(each.getWaitingSince()),
                        ifAny(each.getSlot(), TaskStates::fromAvro),
                        ifAny(each.getReason(), reason -> Reason.valueOf(reason.name())),
                        ifAny(each.getTentative(), TaskStates::fromAvro)))
            .toList(),
        0,
        task.getHistory().stream()
            .map(
                each ->
                    new Happening(
                        ms(task.getPublishedAt()) + each.getAfterMillis(),
                        Happening.Kind.valueOf(each.getKind()),
                        each.getWorkerId(),
                        each.getDetail(),
                        each.getNote(),
                        each.getBy(),
                        each.getChanges().stream().map(TaskStates::fromAvro).toList()))
            .toList(),
        orLongAgo(task.getRetryAt()),
        task.getLateResults().stream().map(SensingStates::fromAvro).toList(),
        SensingStates.fromAvro(task.getPrecedence()),
        ifAny(task.getSeries(), SensingStates::fromAvro),
        ifAny(task.getVisit(), SensingStates::fromAvro),
        task.getPublishedBy(),
        ifAny(task.getStop(), StopStates::fromAvro));
  }

  private static FieldChange fromAvro(FieldChangeState change) {
    return new FieldChange(change.getField(), change.getFrom(), change.getTo());
  }

  private static TaskEntry.Tentative fromAvro(TentativeState place) {
    return new TaskEntry.Tentative(
        place.getWorkerId(), place.getRank(), Phase.valueOf(place.getPhase().name()));
  }

  private static Holder fromAvro(HolderState holder) {
    return new Holder(
        fromAvro(holder.getSlot()),
        holder.getDeclined(),
        holder.getAssumedBefore(),
        requireNonNullElse(holder.getStartedAt(), holder.getSlot().getStart()).toEpochMilli(),
        orNever(holder.getStoppedAt()),
        holder.getTimedOut(),
        holder.getTold() == null ? Holder.Told.CURRENT : Holder.Told.valueOf(holder.getTold()),
        ifAny(holder.getResult(), SensingStates::fromAvro));
  }

  private static Slot fromAvro(SlotState slot) {
    return new Slot(
        slot.getWorkerId(),
        Phase.valueOf(slot.getPhase().name()),
        ms(slot.getStart()),
        ms(slot.getEnd()),
        slot.getTravelSeconds());
  }
}
