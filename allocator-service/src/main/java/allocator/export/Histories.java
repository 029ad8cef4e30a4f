package allocator.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import allocator.avro.AssignmentEvent;
import allocator.avro.AssignmentRevoked;
import allocator.avro.OutcomeEvent;
import allocator.avro.RevocationReason;
import allocator.avro.TaskAssigned;
import allocator.avro.TaskEnded;
import allocator.files.Sorter;
import allocator.wire.avro.PlainCodec;
import java.time.Instant;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Brings together what was said of each task id, so that its rows can be made with no other id in
 * memory. The outcomes must come before the decisions, which puts them first in a tie.
 */
final class Histories implements AutoCloseable {
  private static final long ENDED = 0;
  private static final long ASSIGNED = 1;
  private static final long REVOKED = 2;

  private final Selection selection;
  private final Sorter sorter;
  private final PlainCodec<OutcomeEvent> codec = new PlainCodec<>(OutcomeEvent.class);

  /** No decision before this can undo a row that is wanted. */
  private Instant firstAssumed = Instant.MAX;

  private @Nullable String id;
  private @Nullable TaskRows ofId;

  Histories(Selection selection, long mostBytes) {
    this.selection = selection;
    sorter = new Sorter(mostBytes);
  }

  void add(OutcomeEvent outcome) {
    // A site's visits stand for it.
    if (outcome.getEvent() instanceof TaskEnded task
        && task.getRepeatSeconds() == null
        && selection.takesZone(outcome.getZone())) {
      add(outcome.getZone(), task.getTaskId(), outcome.getTime(), ENDED, codec.write(outcome));
      if (task.getAssumed() && outcome.getTime().isBefore(firstAssumed)) {
        Row ending = Row.of(outcome);
        if (task.getWorkers().stream()
            .map(work -> ending.of(work, false, null))
            .anyMatch(selection::takes)) {
          firstAssumed = outcome.getTime();
        }
      }
    }
  }

  /** Whether a row that is wanted might have been undone with no outcome to say so yet. */
  boolean needsDecisions() {
    return firstAssumed.isBefore(Instant.MAX);
  }

  void add(AssignmentEvent decision) {
    String zone = decision.getZone();
    Instant time = decision.getTime();
    if (time.isBefore(firstAssumed) || !selection.takesZone(zone)) {
      return;
    }
    // After a backlog, a task that is over may be renewed in the instant of its assumed completion.
    // That would sort after the outcome, and pass for a further assignment.
    if (decision.getEvent() instanceof TaskAssigned assigned && assigned.getEnd().isAfter(time)) {
      add(zone, assigned.getTaskId(), time, ASSIGNED, assigned.getWorkerId().getBytes(UTF_8));
    } else if (decision.getEvent() instanceof AssignmentRevoked revoked && mayUndo(revoked)) {
      add(zone, revoked.getTaskId(), time, REVOKED, revoked.getWorkerId().getBytes(UTF_8));
    }
  }

  /** Gives the rows that are wanted, task by task. */
  void forEachRow(Consumer<Row> handler) {
    Consumer<Row> ifWanted =
        row -> {
          if (selection.takes(row)) {
            handler.accept(row);
          }
        };
    sorter.forEach(
        item -> {
          if (ofId == null || !item.group().equals(id)) {
            finishId();
            id = item.group();
            ofId = new TaskRows(ifWanted);
          }
          if (item.tag() == ENDED) {
            ofId.ended(codec.read(item.bytes()));
          } else if (item.tag() == ASSIGNED) {
            ofId.assigned(new String(item.bytes(), UTF_8));
          } else {
            ofId.revoked(new String(item.bytes(), UTF_8));
          }
        });
    finishId();
  }

  @Override
  public void close() {
    sorter.close();
  }

  /**
   * A revision revokes only what is still assigned. The other two come with an outcome, which says
   * what stands.
   */
  private static boolean mayUndo(AssignmentRevoked revoked) {
    return revoked.getReason() != RevocationReason.REVISED
        && revoked.getReason() != RevocationReason.CANCELLED
        && revoked.getReason() != RevocationReason.COMPLETED_ELSEWHERE;
  }

  private void finishId() {
    if (ofId != null) {
      ofId.finish();
      ofId = null;
    }
  }

  private void add(String zone, String taskId, Instant time, long kind, byte[] bytes) {
    String group = zone.length() + " " + zone + taskId;
    sorter.add(new Sorter.Item(group, time.toEpochMilli(), kind, bytes));
  }
}
