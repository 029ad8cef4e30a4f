package allocator.wire.avro;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import allocator.avro.OutcomeEvent;
import allocator.avro.OutcomeStatus;
import allocator.avro.TaskEnded;
import allocator.avro.Undoing;
import allocator.avro.WorkDone;
import allocator.dispatch.entry.Ending;
import allocator.dispatch.entry.Happening;
import allocator.dispatch.entry.Result;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.Work;
import allocator.dispatch.event.ExpiryCauses;

/** The end of a task as Avro. */
public final class Outcomes {
  private Outcomes() {}

  /** Returns the outcome of a task that has this ending. */
  public static OutcomeEvent toEnvelope(String zone, long time, TaskEntry task, Ending ending) {
    TaskEnded ended = new TaskEnded();
    ended.setTaskId(task.id());
    ended.setReadings(1);
    if (task.published() != null) {
      SharedFields.OF_OUTCOMES.write(task.spec(), ended);
      ended.setPublishedAt(States.at(task.publishedAt()));
    }
    ended.setStatus(OutcomeStatus.valueOf(ending.status().name()));
    ended.setAssumed(task.status() == TaskEntry.Status.ASSUMED_COMPLETED);
    ended.setReason(
        task.status() == TaskEntry.Status.EXPIRED ? ExpiryCauses.nameOf(task.reason()) : null);
    ended.setSeriesId(task.seriesId());
    ended.setWorkers(Work.doneOf(task).stream().map(Outcomes::toAvro).toList());
    ended.setReadingsMade(ended.getWorkers().size());
    ended.setLateResults(task.lateResults().stream().map(Outcomes::toAvro).toList());
    ended.setUndone(
        Happening.undoings(task.history()).stream()
            .map(each -> new Undoing(requireNonNull(each.workerId()), States.at(each.time())))
            .toList());
    return new OutcomeEvent(zone, States.at(time), ended);
  }

  public static WorkDone toAvro(Work work) {
    Result result = requireNonNullElse(work.result(), new Result(null, null, null));
    return new WorkDone(
        work.workerId(),
        States.at(work.start()),
        States.at(work.end()),
        result.text(),
        Inputs.lat(result.place()),
        Inputs.lon(result.place()),
        result.metersAway(),
        States.at(work.plannedStart()),
        work.outdated());
  }
}
