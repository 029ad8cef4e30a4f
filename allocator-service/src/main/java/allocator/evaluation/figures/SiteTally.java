package allocator.evaluation.figures;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.entry.Series;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Counts how long one zone's sites were fresh. A site counts from its first reading, or from a
 * period after its start if that is sooner, since no fleet can be everywhere at the first moment.
 */
final class SiteTally {
  /** One site, from when it is first seen or reopened. */
  private final class Watched {
    TaskEntry site;
    long from;
    long freshMillis;

    Watched(TaskEntry site) {
      this.site = site;
      boolean isNew = site.progress().latest().isEmpty();
      from =
          isNew
              ? Math.max(site.opensAt(), site.waitingSince()) + periodMillis()
              : Math.max(site.waitingSince(), site.progress().readAt());
    }

    /** A reading may yet be undone or dated anew, so it is counted only once the site drops it. */
    void follow(TaskEntry next) {
      List<Series.Visited> before = site.progress().latest();
      List<Series.Visited> after = next.progress().latest();
      if (before.isEmpty() && !after.isEmpty()) {
        from = Math.min(from, after.get(0).end());
      } else if (!after.isEmpty()) {
        long following = after.get(after.size() - 1).end();
        for (Series.Visited old : before) {
          if (old.end() < following
              && after.stream().noneMatch(kept -> kept.taskId().equals(old.taskId()))) {
            cover(old.end(), following);
            following = old.end();
          }
        }
      }
      site = next;
    }

    void end(long time) {
      long next = time;
      for (Series.Visited reading : site.progress().latest()) {
        cover(reading.end(), next);
        next = Math.min(next, reading.end());
      }
      long watched = counted(from, time);
      figures.watchSite(freshMillis, watched);
      figures.sitePeriods.accept(periodMillis() / 1000);
      if (history != null && watched > 0) {
        history.sites.add(
            new ZoneHistory.Site(site.id(), site.spec().place(), freshMillis, watched));
      }
    }

    private void cover(long readAt, long until) {
      freshMillis += counted(readAt, Math.min(until, readAt + periodMillis()));
    }

    private long counted(long start, long end) {
      long first = Math.max(Math.max(start, from), span.from());
      return Math.max(first, Math.min(end, span.to())) - first;
    }

    private long periodMillis() {
      return requireNonNull(site.spec().repeat()).millis();
    }
  }

  private final Figures figures;
  private final Span span;
  private final @Nullable ZoneHistory history;
  private final Map<String, Watched> sites = new HashMap<>();
  private final Set<String> online = new HashSet<>();
  private long lastShiftEnd = Long.MIN_VALUE;
  long clock = Long.MIN_VALUE;

  SiteTally(Figures figures, Span span, @Nullable ZoneHistory history) {
    this.history = history;
    this.figures = figures;
    this.span = span;
  }

  void siteChanged(TaskEntry site) {
    if (site.waits()) {
      sites.computeIfAbsent(site.id(), id -> new Watched(site)).follow(site);
    } else {
      Watched watched = sites.remove(site.id());
      if (watched != null) {
        watched.end(
            site.isCompleted()
                ? requireNonNull(site.spec().repeat()).end()
                : site.history().get(site.history().size() - 1).time());
      }
    }
  }

  void workerChanged(WorkerEntry worker) {
    if (worker.isOnline()) {
      online.add(worker.id());
    } else if (online.remove(worker.id())) {
      lastShiftEnd = Math.max(lastShiftEnd, worker.lastShift().endedAt());
    }
  }

  /** A site with no end runs to that of the last shift, or of a journal that stops before. */
  void finish() {
    long end = online.isEmpty() && lastShiftEnd != Long.MIN_VALUE ? lastShiftEnd : clock;
    sites.values().forEach(watched -> watched.end(end));
    sites.clear();
  }
}
