package allocator.dispatch.handlers;

import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.Rejection;
import allocator.dispatch.event.TaskSpec;
import allocator.dispatch.event.VisitId;
import allocator.dispatch.state.ZoneState;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Whether a new task or a revision goes with the zone's sites and with its other tasks. */
record Admission(ZoneState state) {
  private static final int LONGEST_CHAIN = 100;

  /** Returns the refusal of an id that is, or has been, a visit's or a stop's. */
  @Nullable Rejection ofId(String id, @Nullable TaskEntry known) {
    if (known != null && known.isStop()) {
      return refuse(
          "an id that is no stop's, but '%s' is one that the zone has made; give the task another"
              + " id",
          id);
    }
    String siteId = known != null ? known.seriesId() : siteThatHasUsed(id);
    return siteId == null
        ? null
        : refuse(
            "an id that is no visit's, but '%s' is that of a visit of site '%s'; give a new task"
                + " another id, or revise the site to change its visits",
            id, siteId);
  }

  @Nullable Rejection ofContent(TaskSpec spec, @Nullable TaskEntry known) {
    boolean isSite = spec.repeat() != null;
    if (known != null && known.published() != null && known.isSite() != isSite) {
      return refuse(
          "a revision of '%s' %s repeatSeconds, since a task and a site cannot become each other;"
              + " cancel it, and publish the other under a new id",
          spec.id(), isSite ? "without" : "with");
    } else if (isSite && !state.mode().plansAhead()) {
      return refuse(
          "no repeatSeconds in fill mode, but task '%s' has it; run with --mode routes, or leave it"
              + " out",
          spec.id());
    } else if (isSite && !state.relations.followersOf(spec.id()).isEmpty()) {
      return refuse(
          "no after to name a site, but task '%s' comes after '%s', which is one; give the site"
              + " another id, or revise that task",
          state.relations.followersOf(spec.id()).get(0), spec.id());
    }
    return spec.after() == null ? null : ofChain(spec.id(), spec.after().taskId());
  }

  private @Nullable String siteThatHasUsed(String id) {
    VisitId visit = VisitId.parse(id);
    TaskEntry site = visit == null ? null : state.sites.get(visit.siteId());
    return visit != null && site != null && visit.number() <= site.progress().lastNumber()
        ? site.id()
        : null;
  }

  private @Nullable Rejection ofChain(String id, String predecessorId) {
    TaskEntry predecessor = state.task(predecessorId);
    if (predecessor != null && predecessor.isSite()) {
      return refuse(
          "the after of task '%s' to name a task, but '%s' is a site; name one of its visits, such"
              + " as '%s'",
          id, predecessorId, new VisitId(predecessorId, 1));
    }
    int length = 1 + longestBehind(id);
    for (String ahead = predecessorId; ahead != null && length <= LONGEST_CHAIN; length++) {
      TaskEntry task = state.task(ahead);
      if (ahead.equals(id)) {
        return refuse(
            "no circle, but task '%s' comes after '%s', which itself waits for '%s'; drop one after"
                + " of the circle",
            id, predecessorId, id);
      } else if (task != null && task.isCompleted()) {
        break;
      }
      ahead = task == null ? null : task.awaited();
    }
    return length <= LONGEST_CHAIN
        ? null
        : refuse(
            "at most %s unfinished tasks one after another, but task '%s', after '%s', would make a"
                + " longer chain; publish it once the first are completed",
            LONGEST_CHAIN, id, predecessorId);
  }

  private int longestBehind(String id) {
    int length = 0;
    for (List<String> level = state.relations.followersOf(id);
        !level.isEmpty() && length <= LONGEST_CHAIN;
        length++) {
      level = level.stream().flatMap(each -> state.relations.followersOf(each).stream()).toList();
    }
    return length;
  }

  @SuppressWarnings("AnnotateFormatMethod") // The core has no such annotation.
  private static Rejection refuse(String expected, Object... values) {
    return new Rejection("expected " + String.format(expected, values));
  }
}
