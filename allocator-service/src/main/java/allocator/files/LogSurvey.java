package allocator.files;

import allocator.dispatch.event.Input;
import allocator.dispatch.event.ZoneInput;
import allocator.dispatch.settings.Settings;
import allocator.files.text.BadInputException;
import allocator.round.Place;
import allocator.wire.Topic;
import allocator.wire.avro.AddedFields;
import allocator.wire.avro.Inputs;
import allocator.wire.avro.RouteFields;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a command needs to know of a log before it runs it. */
public final class LogSurvey {
  private boolean inOrder = true;
  private long firstTime = Long.MAX_VALUE;
  private long lastTime = Long.MIN_VALUE;
  private long lastShiftEnd = Long.MIN_VALUE;
  private boolean hasTasks;
  private boolean hasCompletions;
  private boolean hasPlacedTasks;
  private final List<Place> places = new ArrayList<>();
  private @Nullable String speedless;
  private final Set<String> routeFields = new LinkedHashSet<>();
  private final Map<Topic, ZoneInput> samples = new EnumMap<>(Topic.class);

  private final Map<Topic, Integer> formats = new EnumMap<>(Topic.class);
  private final SensorNames sensors = new SensorNames();

  private boolean ofTable;

  /** A table's places mostly mean travel, where a log's may only serve its workers' radius. */
  public static LogSurvey ofTable() {
    LogSurvey survey = new LogSurvey();
    survey.ofTable = true;
    return survey;
  }

  /** Takes in one more event. */
  public void add(ZoneInput event) {
    Input input = event.input();
    int format = AddedFields.formatNeededBy(Inputs.toEvent(input));
    if (format > formats.getOrDefault(Topic.of(input), 0)) {
      formats.put(Topic.of(input), format);
      samples.put(Topic.of(input), event);
    }
    inOrder &= input.time() >= lastTime;
    firstTime = Math.min(firstTime, input.time());
    lastTime = Math.max(lastTime, input.time());
    if (input instanceof Input.TaskPublished task) {
      sensors.need(task.spec().sensors());
      hasTasks = true;
      hasPlacedTasks |= task.spec().place() != null;
    } else if (input instanceof Input.WorkerOnline online) {
      sensors.have(online.spec().sensors());
      lastShiftEnd = Math.max(lastShiftEnd, online.spec().until(online.time()));
      speedless = speedless == null && online.spec().speedKmh() == null ? online.key() : speedless;
    }
    hasCompletions |= input instanceof Input.TaskCompleted;
    routeFields.addAll(RouteFields.setIn(input));
    if (places.size() < 1_000 && input.place() != null) {
      places.add(input.place());
    }
  }

  /** Returns, for each topic that it needs, an event that asks the most of that topic's schema. */
  public Collection<ZoneInput> samples() {
    return samples.values();
  }

  /** Returns what a user who runs it under all these settings may not expect, or null. */
  public @Nullable String warningFor(List<Settings> runs) {
    if (runs.stream().noneMatch(Settings::plansRoutes)) {
      List<String> warnings = new ArrayList<>();
      if (!routeFields.isEmpty()) {
        warnings.add(RouteFields.unusedWarning(routeFields));
      }
      if (ofTable && hasPlacedTasks) {
        warnings.add(
            "the tasks have places, but fill mode counts no travel, so a fleet seems to do more"
                + " than it can; give --speed or --roads");
      }
      return warnings.isEmpty() ? null : String.join("; ", warnings);
    }

    return speedless != null
            && hasPlacedTasks
            && runs.stream().allMatch(run -> run.speedKmh() == null && run.roads() == null)
        ? "there are places but no speed, first for worker "
            + BadInputException.quote(speedless)
            + ", so its travel counts as zero; give --speed, or speedKmh"
        : null;
  }

  /** Returns its first places. */
  public List<Place> places() {
    return places;
  }

  public long firstTime() {
    return firstTime;
  }

  public long lastTime() {
    return lastTime;
  }

  public boolean hasCompletions() {
    return hasCompletions;
  }

  public boolean hasTasks() {
    return hasTasks;
  }

  /** Whether it has shifts, and all of them are over by then. */
  public boolean shiftsAreOver(long time) {
    return lastShiftEnd != Long.MIN_VALUE && lastShiftEnd <= time;
  }

  public SensorNames sensors() {
    return sensors;
  }

  boolean isInOrder() {
    return inOrder;
  }
}
