package allocator.dispatch.handlers;

import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Outcome;
import allocator.dispatch.event.Rejection;
import allocator.dispatch.settings.ZoneLimits;
import allocator.dispatch.state.ZoneState;

/** A new task waits. A known one is repeated, or revised. */
record PublishHandler(ZoneState state, Revisions revisions) {

  Outcome handle(Input.TaskPublished event) {
    String id = event.spec().id();
    TaskEntry known = state.task(id);
    boolean isNews =
        known == null || known.published() == null || event.spec().revision() > known.revision();
    Admission admission = new Admission(state);
    Rejection objection = admission.ofId(id, known);
    objection = objection == null && isNews ? admission.ofContent(event.spec(), known) : objection;
    if (objection != null) {
      return objection;
    }
    if (known == null) {
      if (state.waitingCount() + event.spec().readings() > ZoneLimits.MAX_WAITING_TASKS) {
        return Rejections.tooManyTasks(id);
      }
      TaskEntry task = TaskEntry.first(id, event, state.now());
      state.put(task);
      if (!state.isHeldBack(task)) {
        state.requestRound();
      }
      return Outcome.APPLIED;
    }
    Input.TaskPublished first = known.published();
    int revision = event.spec().revision();
    if (first == null) {
      // Its cancel came first, and wins unless this is a later revision.
      TaskEntry overtaken =
          known.withPublished(event).withPublishedAt(state.now()).withWaitingSince(state.now());
      return revisions.apply(overtaken, event);
    } else if (revision > first.spec().revision()) {
      return revisions.apply(known, event);
    } else if (revision < first.spec().revision()) {
      return Outcome.Ignored.OUTDATED;
    } else if (!first.spec().equals(event.spec())) {
      return new Rejection(
          String.format(
              "expected task '%s' to repeat its first publish (%s), but it came with %s; give a new"
                  + " task a new id, or an edit a higher revision",
              id, first.spec(), event.spec()));
    }
    return Outcome.Ignored.REPEAT;
  }
}
