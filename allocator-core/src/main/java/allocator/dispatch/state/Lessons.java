package allocator.dispatch.state;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.entry.Lesson;
import allocator.dispatch.learning.Forecast;
import allocator.schedule.Pace;
import allocator.schedule.Timing;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A zone's lessons in memory, and the forecast that follows from them and from the zone's clock.
 */
public final class Lessons {
  private static final Comparator<Lesson> OLDEST_FIRST =
      Comparator.comparingLong(Lesson::learnedAt).thenComparing(lesson -> lesson.topic().id());

  private final Map<Lesson.Topic, Lesson> byTopic = new HashMap<>();
  private final Map<Lesson.Kind, NavigableSet<Lesson>> byKind = new EnumMap<>(Lesson.Kind.class);
  private Forecast forecast = Forecast.STATED;
  private @Nullable Double level;
  private int hour;

  Lessons() {}

  public Forecast forecast() {
    return forecast;
  }

  public @Nullable Lesson get(Lesson.Topic topic) {
    return byTopic.get(topic);
  }

  /** Returns them kind by kind, the oldest first. */
  public List<Lesson> toList() {
    return byKind.values().stream().flatMap(Set::stream).toList();
  }

  int size() {
    return byTopic.size();
  }

  void load(@Nullable Double onTime, Collection<Lesson> stored, long clock) {
    byTopic.clear();
    byKind.clear();
    stored.forEach(this::put);
    level = onTime;
    renew(clock);
  }

  private void put(Lesson lesson) {
    remove(lesson.topic());
    byTopic.put(lesson.topic(), lesson);
    byKind.computeIfAbsent(lesson.topic().kind(), kind -> new TreeSet<>(OLDEST_FIRST)).add(lesson);
  }

  private void remove(Lesson.Topic topic) {
    Lesson old = byTopic.remove(topic);
    if (old != null) {
      requireNonNull(byKind.get(topic.kind())).remove(old);
    }
  }

  /** Returns when {@link #surplus} next has one, or {@link Timing#NEVER}. */
  long nextDue() {
    long due = Timing.NEVER;
    for (NavigableSet<Lesson> kind : byKind.values()) {
      due = kind.isEmpty() ? due : Math.min(due, kind.first().learnedAt() + Lesson.KEPT_MILLIS);
    }
    return due;
  }

  /** Returns a lesson that has been idle for too long, or that is one too many of its kind. */
  private @Nullable Lesson surplus(long now) {
    return byKind.entrySet().stream()
        .filter(kind -> !kind.getValue().isEmpty())
        .filter(
            kind ->
                kind.getValue().size() > kind.getKey().most
                    || kind.getValue().first().learnedAt() + Lesson.KEPT_MILLIS <= now)
        .map(kind -> kind.getValue().first())
        .findFirst()
        .orElse(null);
  }

  /** Returns whether that changes how routes are timed. */
  boolean moveTo(long clock) {
    return level != null && hour != Forecast.hourOf(clock) && renew(clock);
  }

  /**
   * Takes these in, and drops those that are then too old or too many. Returns whether that changes
   * how other workers' routes are timed.
   */
  boolean take(List<Lesson> learned, long now, Consumer<Change> changes) {
    List<Pace> before = pacesOfSensors(learned);
    for (Lesson lesson : learned) {
      put(lesson);
      changes.accept(new Change.LessonChanged(lesson));
    }
    boolean forgot = false;
    for (Lesson old = surplus(now); old != null; old = surplus(now)) {
      remove(old.topic());
      changes.accept(new Change.LessonForgotten(old.topic()));
      forgot = true;
    }
    return renew(now) || forgot || !before.equals(pacesOfSensors(learned));
  }

  private List<Pace> pacesOfSensors(List<Lesson> some) {
    return some.stream()
        .map(Lesson::topic)
        .filter(topic -> topic.kind() == Lesson.Kind.SENSORS)
        .map(forecast::work)
        .toList();
  }

  /** Makes the forecast anew, and returns whether it differs. */
  private boolean renew(long clock) {
    Forecast old = forecast;
    hour = Forecast.hourOf(clock);
    forecast = level == null ? Forecast.STATED : new Forecast(level, byTopic::get, hour);
    return !old.isLike(forecast);
  }
}
