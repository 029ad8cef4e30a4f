package allocator.dispatch.event;

import allocator.round.InvalidValueException;
import allocator.round.Limits;
import allocator.round.Place;
import allocator.round.Task;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.time.Instant;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * All that a requester says of a task. It never changes: an edit is another spec with a higher
 * revision. Each is valid once constructed.
 *
 * @param id unique in its zone
 * @param durationSeconds how long it is said to take
 * @param priority from 0 to 9; higher is more urgent
 * @param deadline when it must be finished, if ever
 * @param sensors what its worker must have
 * @param place where it is, if that matters
 * @param notBefore its earliest start, if it has one
 * @param value what finishing it is worth
 * @param revision a higher one replaces the task's content
 * @param assignTo the only worker that may get it, if it is pinned
 * @param readings how many different workers must each do it
 * @param payload text for its worker, which the engine never reads
 * @param repeat set for a site
 * @param after the task that must be completed first, if any
 */
@RecordBuilder
@RecordBuilder.Options(addClassRetainedGenerated = true)
public record TaskSpec(
    String id,
    int durationSeconds,
    int priority,
    @Nullable Long deadline,
    Set<String> sensors,
    @Nullable Place place,
    @Nullable Long notBefore,
    double value,
    int revision,
    @Nullable String assignTo,
    int readings,
    @Nullable String payload,
    @Nullable Repeat repeat,
    @Nullable After after)
    implements TaskSpecBuilder.With {
  public static final int MAX_READINGS = 20;
  public static final int MAX_PAYLOAD_BYTES = 4_096;

  public TaskSpec {
    Limits.priority(priority);
    Limits.id("taskId", id);
    Limits.seconds("durationSeconds", durationSeconds);
    sensors = Limits.sensors(sensors);
    Limits.positive("value", value);
    requireRevision(revision);
    requireWorkers(assignTo, readings);
    Texts.requireBytes("payload", payload, MAX_PAYLOAD_BYTES);
    requireWindow(notBefore, deadline);
    if (repeat != null) {
      repeat.requireFor(id, durationSeconds, notBefore);
      requireNoneInASite("deadline", deadline, "end a site with repeatUntil");
      requireNoneInASite("after", after, "start a site later with notBefore");
    }
    if (after != null && after.taskId().equals(id)) {
      throw new InvalidValueException(
          "after",
          "'" + id + "', its own id",
          "the id of another task; name the one that comes first");
    }
  }

  /** Returns one that says what a round's task says, apart from its times and its workers. */
  public static TaskSpec of(Task task) {
    return new TaskSpec(
        task.id(),
        task.durationSeconds(),
        task.priority(),
        null,
        task.sensors(),
        task.place(),
        null,
        task.value(),
        0,
        null,
        1,
        null,
        null,
        null);
  }

  public long durationMillis() {
    return 1000L * durationSeconds;
  }

  /**
   * Whether a worker would be told the same of both. An edit of anything else revokes nothing by
   * itself.
   */
  public boolean tellsTheSameAs(TaskSpec other) {
    return fitsTheSameSlotAs(other) && Objects.equals(payload, other.payload);
  }

  /** Whether both take the same way, time and sensors, whatever their payloads say. */
  public boolean fitsTheSameSlotAs(TaskSpec other) {
    return Objects.equals(place, other.place)
        && durationSeconds == other.durationSeconds
        && sensors.equals(other.sensors);
  }

  TaskSpec shiftedBy(long millis) {
    return with()
        .deadline(Instants.shift(deadline, millis))
        .notBefore(Instants.shift(notBefore, millis))
        .repeat(repeat == null ? null : repeat.shiftedBy(millis))
        .build();
  }

  /**
   * Says what sets it apart from another of its id. It leaves the payload out, so that it reaches
   * no log.
   */
  @Override
  public String toString() {
    return "durationSeconds "
        + durationSeconds
        + ", priority "
        + priority
        + (deadline == null ? "" : ", deadline " + Instant.ofEpochMilli(deadline))
        + (notBefore == null ? "" : ", notBefore " + Instant.ofEpochMilli(notBefore))
        + (value == 1 ? "" : ", value " + value)
        + (sensors.isEmpty() ? "" : ", sensors " + sensors)
        + (place == null ? "" : ", place " + place)
        + (revision == 0 ? "" : ", revision " + revision)
        + (assignTo == null ? "" : ", assignTo '" + assignTo + "'")
        + (readings == 1 ? "" : ", readings " + readings)
        + (repeat == null ? "" : ", " + repeat)
        + (after == null ? "" : ", " + after)
        + (payload == null ? "" : ", a payload of " + payload.length() + " characters");
  }

  static void requireRevision(int revision) {
    if (revision < 0) {
      throw new InvalidValueException("revision", revision, "a whole number, 0 or more");
    }
  }

  private static void requireWorkers(@Nullable String assignTo, int readings) {
    if (readings < 1 || readings > MAX_READINGS) {
      throw new InvalidValueException(
          "readings", readings, "a whole number from 1 to " + MAX_READINGS);
    }
    if (assignTo != null) {
      Limits.id("assignTo", assignTo);
      if (readings > 1) {
        throw new InvalidValueException(
            "assignTo",
            "given with " + readings + " readings",
            "one or the other, since each reading needs its own worker; publish a pinned task for"
                + " each");
      }
    }
  }

  private static void requireNoneInASite(String field, @Nullable Object value, String instead) {
    if (value != null) {
      throw new InvalidValueException(
          field, "given with repeatSeconds", "one or the other; " + instead);
    }
  }

  private static void requireWindow(@Nullable Long notBefore, @Nullable Long deadline) {
    Instants.check("deadline", deadline);
    Instants.check("notBefore", notBefore);
    if (notBefore != null && deadline != null && notBefore > deadline) {
      throw new InvalidValueException(
          "notBefore",
          Instant.ofEpochMilli(notBefore),
          "a time no later than the deadline, which is "
              + Instant.ofEpochMilli(deadline)
              + "; move one of them");
    }
  }
}
