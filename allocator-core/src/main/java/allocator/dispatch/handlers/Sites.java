package allocator.dispatch.handlers;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.entry.Readings;
import allocator.dispatch.entry.Series;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.Visit;
import allocator.dispatch.entry.Work;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Repeat;
import allocator.dispatch.event.TaskSpec;
import allocator.dispatch.event.VisitId;
import allocator.dispatch.state.Queues;
import allocator.dispatch.state.ZoneState;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a site and its visits in step. A live site has exactly one live visit, which has the site's
 * content and follows from its last reading. A site that has ended has no visit that waits.
 */
record Sites(ZoneState state, Queues queues) {

  /** Acts on a change of a site, or of a visit. */
  void follow(TaskEntry task) {
    if (task.isSite()) {
      align(task);
    } else if (task.visit() != null) {
      TaskEntry site = state.task(task.visit().seriesId());
      if (site != null && site.isSite()) {
        note(task, site);
        align(state.current(site));
      } else {
        queues.cancel(task, TaskEntry::waits);
      }
    }
  }

  private void note(TaskEntry visit, TaskEntry site) {
    Series series = site.progress();
    boolean isCurrent = visit.id().equals(series.liveVisit());
    if (visit.isCompleted()) {
      Work last = Work.doneOf(visit).stream().reduce((earlier, later) -> later).orElseThrow();
      series =
          series.after(new Series.Visited(visit.id(), last.workerId(), last.end(), last.text()));
      store(site, isCurrent ? series.withLiveVisit(null).withSkippedAt(Long.MIN_VALUE) : series);
    } else if (!visit.status().hasEnded() && !isCurrent) {
      takeBack(visit, site);
    } else if (visit.status().hasEnded() && isCurrent) {
      // One that the zone ends by itself is not skipped.
      boolean skipped = visit.edits().cancelledAt() != Long.MIN_VALUE;
      store(
          site,
          series
              .withLiveVisit(null)
              .withSkippedAt(
                  skipped ? Math.max(state.now(), visit.opensAt()) : series.skippedAt()));
    }
  }

  /**
   * Its assumed completion is undone. It takes the place of the next, unless that is under way or
   * done.
   */
  private void takeBack(TaskEntry visit, TaskEntry site) {
    Series series = site.progress();
    TaskEntry next = liveVisit(series);
    boolean wasLast =
        !series.latest().isEmpty() && series.latest().get(0).taskId().equals(visit.id());
    boolean goesOn =
        wasLast && (next == null || Readings.parts(next).stream().allMatch(TaskEntry::waits));
    store(site, series.without(visit.id()).withLiveVisit(goesOn ? visit.id() : series.liveVisit()));
    Optional.ofNullable(goesOn ? next : visit)
        .ifPresent(other -> queues.cancel(other, part -> true));
  }

  private void align(TaskEntry site) {
    String current = site.progress().liveVisit();
    TaskEntry visit = liveVisit(site.progress());
    if (current == null
        && site.waits()
        && requireNonNull(site.spec().repeat()).end() > state.now()) {
      begin(site);
    } else if (visit != null && site.status().hasEnded()) {
      boolean cancelled = site.status() == TaskEntry.Status.CANCELLED;
      queues.cancel(
          cancelled ? settled(visit, site.edits().cancelledAt()) : visit,
          part -> cancelled || part.waits());
    } else if (visit != null) {
      revise(visit, site);
    }
  }

  private void begin(TaskEntry site) {
    long number = site.progress().lastNumber() + 1;
    while (state.task(new VisitId(site.id(), number).toString()) != null) {
      number++;
    }
    String id = new VisitId(site.id(), number).toString();
    store(site, site.progress().withLastNumber(number).withLiveVisit(id));
    state.put(TaskEntry.first(id, publishOf(id, site), state.now()).withVisit(termsOf(site)));
    state.requestRound();
  }

  private void revise(TaskEntry before, TaskEntry site) {
    Input.TaskPublished wanted = publishOf(before.id(), site);
    if (wanted.equals(before.published()) && termsOf(site).equals(before.visit())) {
      return;
    }
    TaskEntry visit = settled(before, wanted.time());
    if (!visit.status().hasEnded()) {
      new Revisions(state, queues).applyToVisit(visit, wanted, termsOf(site));
    }
  }

  private TaskEntry settled(TaskEntry visit, long time) {
    return queues.settle(visit, Math.min(time, state.now()));
  }

  private static Visit termsOf(TaskEntry site) {
    Repeat repeat = requireNonNull(site.spec().repeat());
    long since = since(site);
    return new Visit(
        site.id(),
        repeat,
        since == Long.MIN_VALUE
            ? site.opensAt()
            : Math.max(site.opensAt(), since + repeat.millis()));
  }

  private static Input.TaskPublished publishOf(String id, TaskEntry site) {
    TaskSpec spec = site.spec();
    Long notBefore = spec.notBefore();
    if (since(site) != Long.MIN_VALUE) {
      notBefore =
          Math.max(
              site.opensAt(),
              requireNonNull(spec.repeat()).nextStart(since(site), spec.durationMillis()));
    }
    return new Input.TaskPublished(
        requireNonNull(site.published()).time(),
        spec.with().id(id).repeat(null).notBefore(notBefore).build());
  }

  /** Returns the time from which the period counts: that of the last reading, or of a skip. */
  private static long since(TaskEntry site) {
    return Math.max(site.progress().readAt(), site.progress().skippedAt());
  }

  private @Nullable TaskEntry liveVisit(Series series) {
    return series.liveVisit() == null ? null : state.liveTask(series.liveVisit());
  }

  private void store(TaskEntry site, Series series) {
    if (!series.equals(site.series())) {
      state.put(site.withSeries(series));
    }
  }
}
