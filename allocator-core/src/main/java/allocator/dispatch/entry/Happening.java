package allocator.dispatch.entry;

import allocator.dispatch.event.Revocation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One line of a task's history, after its first publish.
 *
 * @param time when the zone noted it, or when a completion was reported for
 * @param kind what happened
 * @param workerId the worker that it happened to, if any
 * @param detail the reason of a revocation, or the number of a revision
 * @param note the reason that a worker gave for a decline
 * @param by the person whose event caused it, if that came with a name
 * @param changes what a revision changed
 */
public record Happening(
    long time,
    Kind kind,
    @Nullable String workerId,
    @Nullable String detail,
    @Nullable String note,
    @Nullable String by,
    List<FieldChange> changes) {
  /** A task keeps only its latest. */
  public static final int MOST = 50;

  /** What can happen. */
  public enum Kind {
    REVISED,
    ASSIGNED,
    REVOKED,
    COMPLETED,
    CANCELLED,
    EXPIRED
  }

  public Happening {
    changes = List.copyOf(changes);
  }

  public Happening(long time, Kind kind, @Nullable String workerId, @Nullable String detail) {
    this(time, kind, workerId, detail, null, null, List.of());
  }

  public static Happening revised(long time, int revision, List<FieldChange> changes) {
    return new Happening(time, Kind.REVISED, null, String.valueOf(revision), null, null, changes);
  }

  public static Happening revoked(
      long time, String workerId, Revocation reason, @Nullable String note) {
    return new Happening(time, Kind.REVOKED, workerId, reason.name(), note, null, List.of());
  }

  /** Returns it as caused by this person. */
  public Happening by(String name) {
    return new Happening(time, kind, workerId, detail, note, name, changes);
  }

  /** Returns the revocations in a history that took an assumed completion back. */
  public static List<Happening> undoings(List<Happening> history) {
    Map<String, Kind> last = new HashMap<>();
    List<Happening> undoings = new ArrayList<>();
    for (Happening each : history) {
      Kind before = each.workerId == null ? null : last.put(each.workerId, each.kind);
      if (before == Kind.COMPLETED && each.kind == Kind.REVOKED) {
        undoings.add(each);
      }
    }
    return undoings;
  }
}
