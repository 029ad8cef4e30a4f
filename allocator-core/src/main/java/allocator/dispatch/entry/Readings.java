package allocator.dispatch.entry;

import allocator.dispatch.entry.TaskEntry.Status;
import allocator.dispatch.event.Slot;
import allocator.round.Reason;
import allocator.schedule.Timing;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A task that needs several readings is stored as one <i>whole</i> entry. Queues, timers and
 * planners see each reading as an entry of its own, a <i>part</i>, which they treat like any task.
 * A task with one reading is its own only part.
 *
 * <p>Invariants: no worker has two readings, and no more wait than are still needed. The whole
 * waits while a reading does, and ends when none is live.
 */
public final class Readings {
  /** The order of {@link #isFirstUnplaced}. */
  public static final Comparator<TaskEntry> LONGEST_LEFT_FIRST =
      Comparator.comparingLong(TaskEntry::waitingSince)
          .reversed()
          .thenComparingInt(TaskEntry::reading);

  private Readings() {}

  public static List<TaskEntry> parts(TaskEntry whole) {
    return whole.readings().isEmpty()
        ? List.of(whole)
        : whole.readings().stream().map(reading -> part(whole, reading)).toList();
  }

  /** Returns the part that this worker has or has done, and otherwise the whole. */
  public static TaskEntry partWith(TaskEntry whole, String workerId) {
    return whole.readings().isEmpty()
        ? whole
        : parts(whole).stream().filter(part -> part.isWith(workerId)).findFirst().orElse(whole);
  }

  public static List<TaskEntry> assignedParts(TaskEntry whole) {
    return parts(whole).stream().filter(TaskEntry::isAssigned).toList();
  }

  /** Returns a worker that has one of the task's readings, or is planned for one. */
  public static @Nullable String nextWorker(TaskEntry whole) {
    for (TaskEntry part : parts(whole)) {
      if (part.nextWorker() != null) {
        return part.nextWorker();
      }
    }
    return null;
  }

  /** Returns how many readings a waiting task, or a part of one, still needs workers for. */
  public static int waiting(TaskEntry task) {
    int waiting = 0;
    for (Reading reading : task.readings()) {
      waiting += reading.status() == Status.WAITING ? 1 : 0;
    }
    return Math.max(1, waiting);
  }

  /** Returns how many readings are done, reported or assumed. */
  public static int made(TaskEntry whole) {
    return (int)
        parts(whole).stream()
            .filter(part -> part.status().hasEnded() && part.slot() != null)
            .count();
  }

  /**
   * One solve takes one of the readings that wait with no place: the one that may wait longest.
   * Whether this part is that one.
   */
  public static boolean isFirstUnplaced(TaskEntry part) {
    for (Reading other : part.readings()) {
      if (other.status() == Status.WAITING
          && other.tentative() == null
          && (other.waitingSince() > part.waitingSince()
              || (other.waitingSince() == part.waitingSince()
                  && other.number() < part.reading()))) {
        return false;
      }
    }
    return true;
  }

  /**
   * Whether a solve takes this waiting part: it has a tentative place, or is the next to get one.
   */
  public static boolean mayBePlanned(TaskEntry part) {
    return part.tentative() != null || isFirstUnplaced(part);
  }

  /**
   * Returns the whole with this part as it now is. Of the holders, only the part's own is taken
   * over.
   */
  public static TaskEntry merge(TaskEntry whole, TaskEntry part) {
    TaskEntry merged = whole;
    List<Reading> readings = new ArrayList<>(whole.readings());
    for (int i = 0; i < readings.size(); i++) {
      if (readings.get(i).number() == part.reading()) {
        Slot slot = part.slot() != null ? part.slot() : readings.get(i).slot();
        Holder holder = slot == null ? null : part.holder(slot.workerId());
        merged = holder == null ? whole : whole.heldBy(holder);
        readings.set(i, Reading.of(part.reading(), part));
      }
    }
    // Only an undone completion brings an ended task back.
    return merged
        .with()
        .readings(readings)
        .status(part.status().hasEnded() ? whole.status() : Status.WAITING)
        .build();
  }

  /** Returns the whole with one more reading, made by a worker that no longer held any. */
  public static TaskEntry withMade(TaskEntry whole, Slot slot) {
    List<Reading> readings = new ArrayList<>(whole.readings());
    readings.add(
        new Reading(
            nextNumber(readings), Status.COMPLETED, whole.waitingSince(), slot, null, null));
    return whole.withReadings(readings);
  }

  /**
   * Returns the whole with its invariants restored. One that ends now is remembered until {@code
   * forgetAt}.
   */
  public static TaskEntry settled(TaskEntry whole, long now, long forgetAt) {
    boolean staysWhole = whole.readingsAsked() == 1 || whole.status().hasEnded() || whole.isSite();
    if (whole.readings().isEmpty() && staysWhole) {
      return whole;
    }
    List<Reading> readings =
        new ArrayList<>(
            whole.readings().isEmpty() ? List.of(Reading.of(1, whole)) : whole.readings());
    Status status = whole.status();
    if (!status.hasEnded()) {
      unplanBarred(whole, readings);
      fitToNeed(readings, whole.readingsAsked(), now);
      if (readings.stream().filter(Reading::isMade).count() >= whole.readingsAsked()) {
        // Beside a reading that was cancelled, one too many may have been left waiting.
        readings.removeIf(reading -> reading.status() == Status.WAITING);
      }
      status = statusOf(readings, whole.readingsAsked());
    }
    if (status.hasEnded() && status != Status.ASSUMED_COMPLETED) {

      readings.replaceAll(Reading::confirmed);
    } else if (status.hasEnded() && !has(readings, Status.ASSUMED_COMPLETED)) {
      status = Status.COMPLETED;
    }
    Reason reason =
        readings.stream().map(Reading::reason).filter(Objects::nonNull).findFirst().orElse(null);
    return whole
        .with()
        .readings(readings)
        .status(status)
        .slot(null)
        .tentative(null)
        .reason(status == Status.EXPIRED ? reason : null)
        .forgetAt(
            !status.hasEnded()
                ? Timing.NEVER
                : whole.status().hasEnded() ? whole.forgetAt() : forgetAt)
        .build();
  }

  /**
   * Returns the workers that have, have done or are planned for a reading other than this entry's.
   */
  public static Set<String> workersOfOthers(TaskEntry entry) {
    Set<String> workers = new HashSet<>();
    for (Reading other : entry.readings()) {
      if (other.number() != entry.reading() && other.slot() != null) {
        workers.add(other.slot().workerId());
      } else if (other.number() != entry.reading() && other.tentative() != null) {
        workers.add(other.tentative().workerId());
      }
    }
    return workers;
  }

  private static TaskEntry part(TaskEntry whole, Reading reading) {
    return whole
        .with()
        .reading(reading.number())
        .status(reading.status())
        .waitingSince(reading.waitingSince())
        .slot(reading.slot())
        .reason(reading.reason())
        .tentative(reading.tentative())
        .build();
  }

  private static void unplanBarred(TaskEntry whole, List<Reading> readings) {
    Set<String> barred = new HashSet<>();
    readings.stream()
        .map(Reading::slot)
        .filter(Objects::nonNull)
        .forEach(slot -> barred.add(slot.workerId()));
    whole.holders().stream()
        .filter(Holder::refuses)
        .forEach(holder -> barred.add(holder.slot().workerId()));
    readings.replaceAll(
        reading ->
            reading.tentative() != null && barred.contains(reading.tentative().workerId())
                ? Reading.waiting(reading.number(), reading.waitingSince())
                : reading);
  }

  /** Of too many, those that were given up go first, and then those that wait with no place. */
  private static void fitToNeed(List<Reading> readings, int asked, long now) {
    while (readings.size() < asked) {
      readings.add(Reading.waiting(nextNumber(readings), now));
    }
    readings.stream()
        .filter(reading -> reading.slot() == null && !has(readings, Status.CANCELLED))
        .sorted(
            Comparator.<Reading, Boolean>comparing(reading -> reading.status() == Status.WAITING)
                .thenComparing(reading -> reading.tentative() != null)
                .thenComparingInt(reading -> -reading.number()))
        .limit(readings.size() - asked)
        .toList()
        .forEach(readings::remove);
  }

  private static Status statusOf(List<Reading> readings, int asked) {
    if (has(readings, Status.WAITING) || has(readings, Status.ASSIGNED)) {
      return has(readings, Status.WAITING) ? Status.WAITING : Status.ASSIGNED;
    }
    if (readings.stream().filter(Reading::isMade).count() >= asked) {
      return Status.ASSUMED_COMPLETED;
    }
    return has(readings, Status.CANCELLED) ? Status.CANCELLED : Status.EXPIRED;
  }

  private static boolean has(List<Reading> readings, Status status) {
    return readings.stream().anyMatch(reading -> reading.status() == status);
  }

  private static int nextNumber(List<Reading> readings) {
    return 1 + readings.stream().mapToInt(Reading::number).max().orElse(0);
  }
}
