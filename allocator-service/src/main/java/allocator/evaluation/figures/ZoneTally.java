package allocator.evaluation.figures;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.entry.Ending;
import allocator.dispatch.entry.Holder;
import allocator.dispatch.entry.Readings;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Output;
import allocator.dispatch.event.Slot;
import allocator.dispatch.settings.Settings;
import allocator.dispatch.state.Change;
import allocator.schedule.Timing;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Counts one zone's tasks and shifts as they end, from its changes of state. */
public final class ZoneTally {
  public Settings settings = Settings.DEFAULT;
  private final Figures figures;
  private final Span span;
  private final @Nullable ZoneHistory history;
  private final String zone;
  private final ShiftTally shifts;
  private final SiteTally sites;
  private final Map<String, TaskEntry> live = new HashMap<>();
  private int waiting;

  ZoneTally(
      String zone,
      Figures figures,
      Span span,
      boolean untilLastFinish,
      @Nullable ZoneHistory history) {
    this.zone = zone;
    shifts = new ShiftTally(() -> settings, figures, span, untilLastFinish, history);
    sites = new SiteTally(figures, span, history);
    this.span = span;
    this.figures = figures;
    this.history = history;
  }

  /** Takes in the live state from which a replay starts. */
  public void start(Collection<TaskEntry> tasks, Collection<WorkerEntry> workers) {
    workers.forEach(this::workerChanged);
    tasks.forEach(task -> taskChanged(live.get(task.id()), task));
  }

  /** Returns when the last work so far ended. */
  public long lastFinish() {
    return shifts.lastFinish;
  }

  void changed(Change change) {
    if (change instanceof Change.TaskChanged task) {
      taskChanged(task.before(), task.after());
    } else if (change instanceof Change.WorkerChanged worker) {
      workerChanged(worker.after());
    } else if (change instanceof Change.WorkerForgotten worker) {
      shifts.endShift(worker.workerId());
    } else if (change instanceof Change.HeadChanged head) {
      sites.clock = head.after().clock();
      shifts.clock = sites.clock;
      if (history != null && span.hasTime(sites.clock)) {
        history.backlog(sites.clock, waiting);
      }
    }
  }

  /** Whether a decision is about a stop. A recorded revocation does not say so itself. */
  boolean isOfStop(Output decision) {
    if (decision instanceof Output.AssignmentRevoked revoked) {
      ShiftLog log = shifts.logOf(revoked.workerId());
      if (log != null && log.isStop(revoked.taskId())) {
        return true;
      }
    }
    return decision.isOfStop();
  }

  /** Takes an input that was not rejected. Returns whether it is the first report of a stop. */
  boolean hear(Input input) {
    ShiftLog log =
        shifts.logOf(input instanceof Input.TaskCompleted done ? done.workerId() : input.key());
    return log != null && log.hear(input);
  }

  private void workerChanged(WorkerEntry worker) {
    shifts.workerChanged(worker);
    sites.workerChanged(worker);
  }

  private void taskChanged(@Nullable TaskEntry before, TaskEntry task) {
    if (task.isSite()) {
      sites.siteChanged(task);
      return;
    }
    if (figures.hasStops) {
      shifts.log(task);
    }
    if (!task.isStop()) {
      countChange(before, task);
    }
  }

  private void countChange(@Nullable TaskEntry before, TaskEntry task) {
    boolean ends = task.status().hasEnded();
    TaskEntry wasLive = ends ? live.remove(task.id()) : live.put(task.id(), task);
    TaskEntry wasEnded = wasLive == null ? before : null;
    waiting += isWaiting(task) - isWaiting(wasLive);
    trackWork(before, task);
    boolean wasCounted = wasEnded != null && wasEnded.published() != null;
    if (wasCounted && !ends) {
      // It was reopened, or its completion was undone.
      count(requireNonNull(wasEnded), -1);
    } else if (wasCounted && endsOtherwise(requireNonNull(wasEnded), task)) {
      count(wasEnded, -1);
      count(task, 1);
    } else if (ends && !wasCounted && task.published() != null) {
      count(task, 1);
    }
  }

  /** Whether a revision or a late completion has changed a task that stays ended. */
  private static boolean endsOtherwise(TaskEntry before, TaskEntry task) {
    return !Objects.equals(before.published(), task.published())
        || Ending.news(before, task) != null;
  }

  /** What a worker reported or had to drop is final. What was only assumed may be taken back. */
  private void trackWork(@Nullable TaskEntry before, TaskEntry task) {
    if (before != null && before.edits().toldRevision() == task.edits().toldRevision()) {
      for (TaskEntry part : Readings.parts(before)) {
        if (part.status() == TaskEntry.Status.ASSUMED_COMPLETED) {
          Slot assumed = part.assignment();
          shifts.workOf(assumed).remove(assumed.setOff(), assumed.end());
        }
      }
    }
    for (Holder holder : task.holders()) {
      TaskEntry part = Readings.partWith(task, holder.slot().workerId());
      if (holder.stoppedAt() != Timing.NEVER) {
        shifts.stopped(holder);
      } else if (part.status().hasEnded() && part.isWith(holder.slot().workerId())) {
        shifts.worked(part.assignment());
      }
    }
  }

  /** Counts what an exact replay leaves unfinished. An assigned task counts as served. */
  void finish() {
    for (TaskEntry task : live.values()) {
      Readings.parts(task).stream()
          .map(TaskEntry::slot)
          .filter(Objects::nonNull)
          .forEach(shifts::worked);
      count(task, 1);
    }
    live.clear();
    shifts.finish();
    sites.finish();
  }

  private void count(TaskEntry task, int count) {
    if (!span.hasTime(task.publishedAt())) {
      return;
    }
    List<Slot> slots =
        Readings.parts(task).stream()
            .filter(part -> part.slot() != null)
            .map(TaskEntry::actualSlot)
            .toList();
    for (Slot slot : slots) {
      figures.read(slot, count);
      if (history != null) {
        history.served(task, slot, count);
      }
    }
    if (task.visit() != null && !task.isCompleted() && !task.isAssigned()) {
      // No one asked for it. What its site missed shows in the share that was fresh.
      return;
    }
    if (task.visit() == null) {
      figures.noteDeadline(task);
      if (history != null) {
        history.ended(task, slots, count);
      }
    }
    switch (task.status()) {
      case EXPIRED -> figures.expire(zone, task, count);
      case CANCELLED -> figures.cancelled += count;
      case WAITING -> figures.stillWaiting += count;
      case ASSIGNED, ASSUMED_COMPLETED, COMPLETED -> figures.serve(task, slots, count);
    }
  }

  private static int isWaiting(@Nullable TaskEntry task) {
    return task != null && task.status() == TaskEntry.Status.WAITING ? 1 : 0;
  }
}
