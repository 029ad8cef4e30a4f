package allocator.http.attention;

import static allocator.http.words.Words.iso;
import static allocator.http.words.Words.span;
import static java.util.Objects.requireNonNull;

import allocator.dispatch.Zone;
import allocator.dispatch.entry.Battery;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import allocator.schedule.StopKind;
import java.util.Optional;

/** Finds the workers whose battery is flat, or will be before they are at their base. */
final class Batteries {
  /** A worker that is recalled at the last moment sets off in the next whole second or two. */
  private static final long SLACK_MILLIS = 3_000;

  private Batteries() {}

  static Optional<Concern> of(Zone zone, WorkerEntry worker, long now) {
    if (!worker.isOnline() || worker.lastShift().battery() == null) {
      return Optional.empty();
    }
    String id = worker.id();
    Battery battery = zone.stopsOf(id, now).battery();
    if (battery == null || !battery.away()) {
      return Optional.empty();
    }
    long flatAt = battery.flatAt();
    // What is only planned always fits the battery, so only a published way home can fall short.
    Optional<TaskEntry> home =
        zone.queueOf(id).stream()
            .filter(entry -> entry.isStop() && entry.stopKind() != StopKind.BREAK)
            .findFirst();
    long lack = home.map(stop -> stop.assignee().startedAt() - flatAt).orElse(0L);
    if (lack <= SLACK_MILLIS && now <= flatAt + SLACK_MILLIS) {
      return Optional.empty();
    }
    String words =
        "The battery of "
            + id
            + (flatAt <= now
                ? " has been flat since " + iso(flatAt) + ", away from the base."
                : " will be flat at " + iso(flatAt) + ", " + span(lack) + " short of the base.");
    return Optional.of(
        new Concern(
            Concern.Kind.BATTERY,
            id,
            flatAt,
            json -> {
              json.put("words", words).put("flatAt", iso(flatAt));
              home.ifPresent(
                  stop ->
                      json.put("taskId", stop.id())
                          .put("stop", requireNonNull(stop.stopKind()).name()));
            }));
  }
}
