package allocator.dispatch.handlers;

import static java.util.Comparator.comparingLong;
import static java.util.Objects.requireNonNull;

import allocator.dispatch.entry.EntryKey;
import allocator.dispatch.entry.Holder;
import allocator.dispatch.entry.Reading;
import allocator.dispatch.entry.Readings;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.Visit;
import allocator.dispatch.entry.Work;
import allocator.dispatch.event.After;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Outcome;
import allocator.dispatch.event.Revocation;
import allocator.dispatch.event.Slot;
import allocator.dispatch.settings.ZoneLimits;
import allocator.dispatch.state.Queues;
import allocator.dispatch.state.ZoneState;
import allocator.schedule.Timing;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A higher revision replaces a task's content. The task keeps its age, and its workers where it
 * can.
 */
record Revisions(ZoneState state, Queues queues) {
  Outcome apply(TaskEntry known, Input.TaskPublished event) {
    boolean toldAnew = tellsAnew(event, known);
    TaskEntry task =
        known.status().hasEnded()
            ? known
            : queues.settle(known, Math.min(event.time(), state.now()));
    if (!task.status().hasEnded()) {
      if (toldAnew && LateResults.isFull(task) && !LateResults.ofReadings(task).isEmpty()) {
        return LateResults.tooMany(task);
      }
      revise(task, event, toldAnew, task.visit());
      return Outcome.APPLIED;
    }
    boolean beatsCancel = event.spec().revision() > 0 && event.time() > task.edits().cancelledAt();
    // A site's work is never done.
    boolean completed = task.isCompleted() && !task.isSite();
    if (!beatsCancel || (completed && !toldAnew)) {
      note(task, event);
      TaskEntry revised = withContent(task, event, toldAnew);
      state.put(toldAnew && completed ? revised.withStatus(TaskEntry.Status.COMPLETED) : revised);
      return Outcome.APPLIED;
    }
    if (state.waitingCount() + event.spec().readings() > ZoneLimits.MAX_WAITING_TASKS) {
      return Rejections.tooManyTasks(task.id());
    }
    note(task, event);
    // Readings of the same content still count.
    List<Reading> made =
        task.readings().stream()
            .filter(reading -> reading.isMade() && !toldAnew && isCurrent(task, reading))
            .toList();
    state.put(
        withContent(task, event, toldAnew)
            .waiting(null)
            .withWaitingSince(state.now())
            .withReadings(made));
    state.requestRound();
    return Outcome.APPLIED;
  }

  /** Gives a live visit its site's new content and terms, in one write. */
  void applyToVisit(TaskEntry visit, Input.TaskPublished event, Visit terms) {
    revise(visit, event, tellsAnew(event, visit), terms);
  }

  private static boolean tellsAnew(Input.TaskPublished event, TaskEntry task) {
    return !event.spec().tellsTheSameAs(task.spec());
  }

  private void revise(
      TaskEntry before, Input.TaskPublished event, boolean toldAnew, @Nullable Visit terms) {
    note(before, event);
    List<EntryKey> standing = standing(before, event, toldAnew);
    for (TaskEntry part : Readings.assignedParts(before)) {
      if (!standing.contains(part.key())) {
        queues.revoke(part, Revocation.REVISED, state.now());
      }
    }
    TaskEntry task = state.current(before);
    TaskEntry revised = withContent(task, event, toldAnew).withVisit(terms);
    if (toldAnew) {
      revised = LateResults.adding(revised, LateResults.ofReadings(task));
    }
    boolean renews = toldAnew && !standing.isEmpty();
    boolean startsOver = toldAnew && standing.isEmpty();
    // A task that was booked ahead has not been using up its time to live.
    long since = Math.min(state.now(), task.opensAt());
    if (task.waits() || startsOver) {
      revised = revised.waiting(null).withWaitingSince(Math.max(since, task.waitingSince()));
    }
    revised = revised.withReadings(startsOver ? List.of() : keptReadings(task, toldAnew, since));
    if (renews) {
      queues.renew(revised);
    } else {
      state.put(revised);
    }
    // A round could move other tasks. A renewal gives it nothing to place, nor does a site itself.
    boolean onlyRenews = renews && !task.waits() && !state.current(task).waits();
    if (!onlyRenews && !task.isSite()) {
      queues.replan(task);
    }
    if (event.spec().readings() < task.readingsAsked() && !task.readings().isEmpty()) {
      shed(state.current(task));
    }
  }

  /**
   * Returns the assignments that outlast a revision. None is renewed only to be {@link #shed} in
   * the same step.
   */
  private List<EntryKey> standing(TaskEntry task, Input.TaskPublished event, boolean toldAnew) {
    if (!event.spec().fitsTheSameSlotAs(task.spec())) {
      return List.of();
    }
    return Readings.assignedParts(task).stream()
        .filter(part -> !breaks(event, part) && !startsTooSoon(event, part))
        .sorted(comparingLong(part -> part.assignment().start()))
        .limit(toldAnew ? event.spec().readings() : Long.MAX_VALUE)
        .map(TaskEntry::key)
        .toList();
  }

  /** Those that were made count only for the same work. */
  private static List<Reading> keptReadings(TaskEntry task, boolean toldAnew, long since) {
    return task.readings().stream()
        .filter(reading -> reading.status() != TaskEntry.Status.EXPIRED)
        .filter(reading -> !(toldAnew && reading.status().hasEnded()))
        .map(reading -> reading.offeredAnew(since))
        .toList();
  }

  private void note(TaskEntry task, Input.TaskPublished event) {
    state.chronicle.noteRevision(task.spec(), event.spec(), state.now());
  }

  /** With fewer readings asked for, those that start last are no longer wanted. */
  private void shed(TaskEntry task) {
    int wanted = task.readingsAsked() - Readings.made(task);
    if (wanted > 0) {
      Readings.assignedParts(task).stream()
          .sorted(comparingLong(part -> part.assignment().start()))
          .skip(wanted)
          .forEach(part -> queues.revoke(part, Revocation.REVISED, state.now()));
    } else {
      queues.conclude(task.id());
    }
  }

  private static boolean isCurrent(TaskEntry task, Reading reading) {
    Holder holder = task.holder(requireNonNull(reading.slot()).workerId());
    return holder == null || holder.told() != Holder.Told.OUTDATED;
  }

  /** A task that was given on a chance may be expected past its deadline already. */
  private static boolean breaks(Input.TaskPublished event, TaskEntry task) {
    Slot slot = task.assignment();
    String pin = event.spec().assignTo();
    return (pin != null && !pin.equals(slot.workerId()))
        || (event.spec().deadline() != null
            && event.spec().deadline() < Math.min(slot.end(), task.deadline()))
        || (event.spec().notBefore() != null && event.spec().notBefore() > slot.start());
  }

  private boolean startsTooSoon(Input.TaskPublished event, TaskEntry task) {
    After after = event.spec().after();
    return after != null && metAt(task, after) + after.gapMillis() > task.assignment().start();
  }

  /** A dependency that was met stays met, while it names the same task. */
  private long metAt(TaskEntry task, @Nullable After after) {
    After old = task.spec().after();
    return after == null
        ? Timing.NEVER
        : old != null && old.taskId().equals(after.taskId())
            ? task.precedence().metAt()
            : Followers.endOf(state.task(after.taskId()));
  }

  /**
   * A dispatcher that pins a task anew overrules that worker's earlier decline. That, other work or
   * another earliest start also ends the wait for a retry.
   */
  private TaskEntry withContent(TaskEntry task, Input.TaskPublished event, boolean toldAnew) {
    String pin = event.spec().assignTo();
    boolean pinnedAnew = pin != null && !pin.equals(task.spec().assignTo());
    Holder pinned = pin != null && pinnedAnew ? task.holder(pin) : null;
    boolean startsAnew =
        toldAnew
            || pinnedAnew
            || !Objects.equals(event.spec().notBefore(), task.spec().notBefore());
    TaskEntry revised =
        (pinned == null ? task : task.updating(pinned.withDeclined(false)))
            .with()
            .published(event)
            .retryAt(startsAnew ? Long.MIN_VALUE : task.retryAt())
            .precedence(task.precedence().withMetAt(metAt(task, event.spec().after())))
            .build();
    return !toldAnew
        ? revised
        : revised
            .withLateResults(task.lateResults().stream().map(Work::asOutdated).toList())
            .withEdits(task.edits().toldAnew(event.spec().revision(), state.now()))
            .withHolders(
                revised.holders().stream()
                    .map(holder -> holder.withTold(Holder.Told.OUTDATED))
                    .toList());
  }
}
