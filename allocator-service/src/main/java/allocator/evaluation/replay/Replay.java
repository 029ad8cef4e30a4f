package allocator.evaluation.replay;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.Agenda;
import allocator.dispatch.Edition;
import allocator.dispatch.Zone;
import allocator.dispatch.event.ZoneInput;
import allocator.dispatch.settings.Settings;
import allocator.dispatch.state.MemoryStore;
import allocator.evaluation.figures.Evaluation;
import allocator.schedule.Timing;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The what-if driver of the engine: it applies each input at a given time, and steps to every due
 * time.
 */
public final class Replay {
  private final Settings settings;
  private final Evaluation evaluation;
  private final Map<String, Zone> zones = new HashMap<>();
  private final Agenda agenda = new Agenda();
  private final int mostRemembered;

  public Replay(Settings settings, Evaluation evaluation) {
    this(settings, evaluation, Integer.MAX_VALUE);
  }

  /** Makes one whose zones each remember only so many ended tasks. */
  Replay(Settings settings, Evaluation evaluation, int mostRemembered) {
    this.mostRemembered = mostRemembered;
    this.settings = settings;
    this.evaluation = evaluation;
  }

  /** Applies an event. Times must not go back within a zone. */
  public void apply(ZoneInput event, long time, Supplier<String> place) {
    Zone zone = zone(event.zone());
    evaluation.applied(time, zone.apply(event.input(), time), place);
    reschedule(event.zone(), zone);
  }

  /** Runs every zone up to the event's own time, and applies it then. */
  public void apply(ZoneInput event, Supplier<String> place) {
    advanceTo(event.input().time());
    apply(event, event.input().time(), place);
  }

  public long nextDue() {
    return agenda.nextTime();
  }

  public void advanceTo(long time) {
    while (agenda.nextTime() <= time) {
      step(agenda.nextZone());
    }
  }

  /** Runs the clock on until every task has ended. */
  public void finish() {
    advanceTo(Timing.NEVER - 1);
    evaluation.finish();
  }

  @Nullable Zone find(String name) {
    return zones.get(name);
  }

  /** Runs one zone alone. A journal keeps order only within each zone. */
  void advance(String name, long time) {
    for (Zone zone = zones.get(name);
        zone != null && zone.nextDue() <= time;
        zone = zones.get(name)) {
      step(name);
    }
  }

  /** Starts a zone from a checkpoint. It takes this replay's settings from then on. */
  void restore(String name, Checkpoint checkpoint) {
    Zone zone = zone(name);
    zone.restore(checkpoint.head(), checkpoint.tasks, checkpoint.workers);
    evaluation.of(name).start(checkpoint.tasks, checkpoint.workers);
    if (!zone.isEmpty()) {
      zone.reconfigure(settings, zone.head().clock());
    }
    reschedule(name, zone);
  }

  private void step(String name) {
    Zone zone = requireNonNull(zones.get(name));
    zone.advance(zone.nextDue());
    reschedule(name, zone);
  }

  private Zone zone(String name) {
    return zones.computeIfAbsent(name, this::newZone);
  }

  private Zone newZone(String name) {
    evaluation.of(name).settings = settings;
    MemoryStore store = new MemoryStore(mostRemembered);
    return new Zone(
        name, settings, Edition.CURRENT, evaluation::solve, store, evaluation.listenerOf(name));
  }

  private void reschedule(String name, Zone zone) {
    agenda.set(name, zone.nextDue());
    if (zone.isEmpty()) {
      zones.remove(name);
    }
  }
}
