package allocator.wire.avro;

import static allocator.wire.avro.States.at;
import static allocator.wire.avro.States.orLongAgo;
import static allocator.wire.avro.States.orNever;
import static allocator.wire.avro.States.unless;
import static allocator.wire.avro.States.unlessNever;
import static java.util.Objects.requireNonNullElse;

import allocator.avro.AssignmentPhase;
import allocator.avro.HappeningState;
import allocator.avro.HolderState;
import allocator.avro.ReadingState;
import allocator.avro.SlotState;
import allocator.avro.TaskState;
import allocator.avro.TaskStatus;
import allocator.avro.TentativeState;
import allocator.avro.WaitReason;
import allocator.dispatch.entry.Edits;
import allocator.dispatch.entry.Happening;
import allocator.dispatch.entry.Holder;
import allocator.dispatch.entry.Reading;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Slot;
import allocator.round.Phase;
import allocator.round.Reason;
import org.jspecify.annotations.Nullable;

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
        slotToAvro(task.slot()),
        reasonToAvro(task.reason()),
        task.holders().stream().map(TaskStates::toAvro).toList(),
        unlessNever(task.forgetAt()),
        unless(task.publishedAt(), task.waitingSince()),
        tentativeToAvro(task.tentative()),
        task.edits().toldRevision(),
        unless(Long.MIN_VALUE, task.edits().toldAt()),
        unless(Long.MIN_VALUE, task.edits().cancelledAt()),
        task.readings().stream()
            .map(
                each ->
                    new ReadingState(
                        each.number(),
                        TaskStatus.valueOf(each.status().name()),
                        at(each.waitingSince()),
                        slotToAvro(each.slot()),
                        reasonToAvro(each.reason()),
                        tentativeToAvro(each.tentative())))
            .toList(),
        task.history().stream()
            .map(
                each ->
                    new HappeningState(
                        each.time() - task.publishedAt(),
                        each.kind().name(),
                        each.workerId(),
                        each.detail()))
            .toList());
  }

  private static @Nullable SlotState slotToAvro(@Nullable Slot slot) {
    return slot == null ? null : toAvro(slot);
  }

  private static @Nullable WaitReason reasonToAvro(@Nullable Reason reason) {
    return reason == null ? null : WaitReason.valueOf(reason.name());
  }

  private static @Nullable TentativeState tentativeToAvro(TaskEntry.@Nullable Tentative place) {
    return place == null
        ? null
        : new TentativeState(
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
        holder.told() == Holder.Told.CURRENT ? null : holder.told().name());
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
            : (Input.TaskPublished)
                Inputs.fromEvent(task.getPublished(), task.getStatedTime().toEpochMilli()),
        task.getPublishedAt().toEpochMilli(),
        requireNonNullElse(task.getWaitingSince(), task.getPublishedAt()).toEpochMilli(),
        TaskEntry.Status.valueOf(task.getStatus().name()),
        slot(task.getSlot()),
        reason(task.getReason()),
        task.getHolders().stream().map(TaskStates::fromAvro).toList(),
        orNever(task.getForgetAt()),
        tentative(task.getTentative()),
        new Edits(
            task.getToldRevision(), orLongAgo(task.getToldAt()), orLongAgo(task.getCancelledAt())),
        task.getReadings().stream()
            .map(
                each ->
                    new Reading(
                        each.getNumber(),
                        TaskEntry.Status.valueOf(each.getStatus().name()),
                        each.getWaitingSince().toEpochMilli(),
                        slot(each.getSlot()),
                        reason(each.getReason()),
                        tentative(each.getTentative())))
            .toList(),
        0,
        task.getHistory().stream()
            .map(
                each ->
                    new Happening(
                        task.getPublishedAt().toEpochMilli() + each.getAfterMillis(),
                        Happening.Kind.valueOf(each.getKind()),
                        each.getWorkerId(),
                        each.getDetail()))
            .toList());
  }

  private static @Nullable Slot slot(@Nullable SlotState slot) {
    return slot == null ? null : fromAvro(slot);
  }

  private static @Nullable Reason reason(@Nullable WaitReason reason) {
    return reason == null ? null : Reason.valueOf(reason.name());
  }

  private static TaskEntry.@Nullable Tentative tentative(@Nullable TentativeState place) {
    return place == null
        ? null
        : new TaskEntry.Tentative(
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
        holder.getTold() == null ? Holder.Told.CURRENT : Holder.Told.valueOf(holder.getTold()));
  }

  private static Slot fromAvro(SlotState slot) {
    return new Slot(
        slot.getWorkerId(),
        Phase.valueOf(slot.getPhase().name()),
        slot.getStart().toEpochMilli(),
        slot.getEnd().toEpochMilli(),
        slot.getTravelSeconds());
  }
}
