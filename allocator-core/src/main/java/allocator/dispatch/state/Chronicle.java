package allocator.dispatch.state;

import allocator.dispatch.entry.Happening;
import allocator.dispatch.entry.Happening.Kind;
import allocator.dispatch.entry.Readings;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.TaskEntry.Status;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Outcome;
import allocator.dispatch.event.Revocation;
import allocator.dispatch.event.TaskSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Writes tasks' histories, as the tasks are stored. A cause comes before the revocations that it
 * brings, though the engine revokes first. Nothing here outlives a step.
 */
public final class Chronicle {
  private final SpecDiff diff;

  /** For the task that is stored next, which is always theirs. */
  private final List<Happening> noted = new ArrayList<>();

  private @Nullable Revision revision;
  private @Nullable Author author;

  /** A line that waits for the next write of its task. */
  private record Revision(String taskId, Happening line) {}

  Chronicle(SpecDiff diff) {
    this.diff = diff;
  }

  /** Runs the handling of an input. The lines that it causes get the name of its sender. */
  public Outcome crediting(@Nullable String by, Input input, Supplier<Outcome> handling) {
    author = by == null ? null : new Author(by, input);
    Outcome outcome = handling.get();
    author = null;
    return outcome;
  }

  /** Notes that a task gets this content, before anything is revoked for it. */
  public void noteRevision(TaskSpec before, TaskSpec after, long now) {
    if (before.revision() != after.revision()) {
      revision =
          new Revision(
              after.id(), Happening.revised(now, after.revision(), diff.between(before, after)));
    }
  }

  void noteRevocation(String workerId, Revocation reason, long now) {
    noted.add(Happening.revoked(now, workerId, reason, null));
  }

  /** The entries before and after a renewal have the same slot, so they do not show it. */
  void noteRenewal(String workerId, long now) {
    noted.add(new Happening(now, Kind.ASSIGNED, workerId, null));
  }

  void noteDecline(String workerId, @Nullable String words, long now) {
    noted.clear();
    noted.add(Happening.revoked(now, workerId, Revocation.DECLINED, words));
  }

  /** Hears that a task has been stored. */
  void stored() {
    noted.clear();
  }

  /** Returns a task that is about to be stored, with its history up to now. */
  TaskEntry withHistory(@Nullable TaskEntry before, TaskEntry task, long now) {
    List<Happening> history = before == null ? List.of() : before.history();
    List<Happening> news = news(before, task, now);
    if (author != null) {
      Author known = author;
      news.replaceAll(line -> known.caused(line, task) ? line.by(known.name()) : line);
    }
    TaskEntry told = task.withHistory(news.isEmpty() ? history : joined(history, news));
    String publisher = publisherOf(before, task);
    return Objects.equals(publisher, told.publishedBy()) ? told : told.withPublishedBy(publisher);
  }

  private @Nullable String publisherOf(@Nullable TaskEntry before, TaskEntry task) {
    if (before != null && before.published() != null) {
      return before.publishedBy();
    }
    return author != null && author.publishes(task) ? author.name() : null;
  }

  private List<Happening> news(@Nullable TaskEntry before, TaskEntry task, long now) {
    List<Happening> news = new ArrayList<>();
    if (revision != null && revision.taskId().equals(task.id())) {
      news.add(revision.line());
      revision = null;
    }
    for (TaskEntry part : Readings.parts(task)) {
      if (part.slot() != null && isNews(before, part)) {
        news.add(lineOf(part, now));
      }
    }
    news.addAll(noted);
    boolean isGivenUp = task.status() == Status.CANCELLED || task.status() == Status.EXPIRED;
    if (isGivenUp && (before == null || before.status() != task.status())) {
      news.add(new Happening(now, Kind.valueOf(task.status().name()), null, null));
    }
    return news;
  }

  /** Whether a worker has just got this part, or has just done it. */
  private static boolean isNews(@Nullable TaskEntry before, TaskEntry part) {
    String worker = part.assignment().workerId();
    TaskEntry was = before == null ? null : Readings.partWith(before, worker);
    return was == null
        || !was.isWith(worker)
        || was.status().hasEnded() != part.status().hasEnded();
  }

  private static Happening lineOf(TaskEntry part, long now) {
    return new Happening(
        part.status() == Status.COMPLETED ? part.actualSlot().end() : now,
        part.status().hasEnded() ? Kind.COMPLETED : Kind.ASSIGNED,
        part.assignment().workerId(),
        null);
  }

  private static List<Happening> joined(List<Happening> history, List<Happening> news) {
    List<Happening> all = new ArrayList<>(history);
    for (Happening line : news) {
      int place = all.size();
      // A task is cancelled only with its last reading, and each reading has a write of its own.
      while (line.kind() == Kind.CANCELLED && place > 0 && followsFrom(line, all.get(place - 1))) {
        place--;
      }
      all.add(place, line);
    }
    return List.copyOf(all.subList(Math.max(0, all.size() - Happening.MOST), all.size()));
  }

  private static boolean followsFrom(Happening cancel, Happening line) {
    return line.time() == cancel.time() && Revocation.CANCELLED.name().equals(line.detail());
  }
}
