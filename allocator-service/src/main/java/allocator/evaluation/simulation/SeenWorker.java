package allocator.evaluation.simulation;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import allocator.dispatch.entry.Sighting;
import allocator.dispatch.entry.Trail;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.ShiftSpec;
import allocator.dispatch.event.TaskSpec;
import allocator.dispatch.settings.Settings;
import allocator.round.Place;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a log has shown of one shift. */
final class SeenWorker {
  /** Two positions this near show a worker at rest. */
  private static final double STILL_METERS = 25;

  private static final int MOST_POSITIONS = 4_000;

  /** A plain log tells a stop from a task only by the id that its zone made. */
  private static final Pattern STOP_ID = Pattern.compile("~(break|return|recharge)-\\d+$");

  private final @Nullable Place firstPlace;
  ShiftSpec shift;
  long until;

  @Nullable Double possibility;
  boolean extended;

  /** When it was to set off for each task that it was given, where decisions are known. */
  final Map<String, Long> orders = new HashMap<>();

  /** When its shift began, or it last finished a task. */
  long free;

  /** Since then, beginning with where it was then. */
  private final List<Sighting> positions = new ArrayList<>();

  SeenWorker(Input.WorkerOnline online) {
    shift = online.spec();
    firstPlace = online.place();
    finished(
        online.place(),
        Math.max(online.time(), requireNonNullElse(shift.startsAt(), online.time())));
  }

  void wasAt(Place place, long time) {
    if (positions.size() == MOST_POSITIONS) {
      positions.subList(0, MOST_POSITIONS / 2).clear();
    }
    positions.add(new Sighting(place, time));
  }

  void finished(@Nullable Place place, long time) {
    Place last =
        place != null || positions.isEmpty() ? place : positions.get(positions.size() - 1).place();
    positions.clear();
    free = time;
    if (last != null) {
      wasAt(last, time);
    }
  }

  /** The time of a stop, and the way to it, are no part of the next task. */
  void passStop(Input.TaskCompleted done) {
    Matcher id = STOP_ID.matcher(done.taskId());
    if (id.find()) {
      Place base = shift.endPlace() != null ? shift.endPlace() : firstPlace;
      finished(id.group(1).equals("break") ? null : base, Math.max(free, done.time()));
    }
  }

  /** Returns its way to the task that it has just reported. */
  Trail trailTo(Input.TaskPublished published, Settings world) {
    TaskSpec task = published.spec();
    Long order = orders.remove(task.id());
    int way = world.leg(shift, positions.isEmpty() ? null : positions.get(0).place(), task.place());
    long earliest =
        Math.max(
            published.time(), requireNonNullElse(task.notBefore(), published.time()) - 1000L * way);
    Trail trail =
        Trail.begin(
            Math.max(free, order != null ? order : lastRestBefore(task.place()).orElse(earliest)),
            way);
    for (Sighting seen : positions.subList(Math.min(1, positions.size()), positions.size())) {
      Place place = requireNonNull(seen.place());
      trail =
          trail.hasArrived()
              ? trail
              : trail.after(
                  seen.time(),
                  Trail.isAt(place, task.place()),
                  world.leg(shift, place, task.place()));
    }
    return trail;
  }

  /** Returns when it last began to move before it got there, if its positions show a way at all. */
  private Optional<Long> lastRestBefore(@Nullable Place goal) {
    long moved = free;
    for (int i = 1; i < positions.size(); i++) {
      Place before = requireNonNull(positions.get(i - 1).place());
      if (Trail.isAt(before, goal)) {
        return i == 1 ? Optional.empty() : Optional.of(moved);
      }
      if (before.metersTo(requireNonNull(positions.get(i).place())) <= STILL_METERS
          && i + 1 < positions.size()) {
        moved = (positions.get(i).time() + positions.get(i + 1).time()) / 2;
      }
    }
    return positions.size() > 1 ? Optional.of(moved) : Optional.empty();
  }
}
