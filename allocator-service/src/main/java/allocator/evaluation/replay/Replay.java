package allocator.evaluation.replay;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.Agenda;
import allocator.dispatch.Edition;
import allocator.dispatch.Zone;
import allocator.dispatch.entry.Shift;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Outcome;
import allocator.dispatch.event.Output;
import allocator.dispatch.event.ZoneInput;
import allocator.dispatch.settings.Settings;
import allocator.dispatch.state.MemoryStore;
import allocator.dispatch.state.SpecDiff;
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
  private final Supplier<Crew> newCrew;
  private final Map<String, Crew> crews = new HashMap<>();
  private final Map<String, Long> windowPhases = new HashMap<>();
  private final Agenda agenda = new Agenda();
  private final int mostRemembered;

  public Replay(Settings settings, Evaluation evaluation) {
    this(WhatIf.asLogged(settings), evaluation);
  }

  public Replay(WhatIf whatIf, Evaluation evaluation) {
    this(whatIf, evaluation, Integer.MAX_VALUE);
  }

  /** Makes one whose zones each remember only so many ended tasks. */
  Replay(WhatIf whatIf, Evaluation evaluation, int mostRemembered) {
    newCrew = whatIf.crews();
    this.mostRemembered = mostRemembered;
    settings = whatIf.settings();
    this.evaluation = evaluation;
  }

  /** Applies an event. Times must not go back within a zone. */
  public void apply(ZoneInput event, long time, Supplier<String> place) {
    Zone zone = zone(event.zone());
    Outcome outcome = zone.apply(event.input(), time);
    evaluation.applied(event.zone(), time, event.input(), outcome, place);
    if (Outcome.APPLIED.equals(outcome)) {
      crew(event.zone()).see(event);
    }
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

  /** Returns a zone that holds anything, for questions between two steps. */
  public @Nullable Zone find(String name) {
    return zones.get(name);
  }

  /** Runs one zone alone. A journal keeps order only within each zone. */
  void advance(String name, long time) {
    while (zones.containsKey(name) && nextDue(name, zone(name)) <= time) {
      step(name);
    }
  }

  /**
   * Starts a zone from a checkpoint. It takes this replay's settings from then on, but keeps its
   * phase.
   */
  void restore(String name, Checkpoint checkpoint) {
    windowPhases.put(name, checkpoint.settings.getWindowPhaseMillis());
    Zone zone = zone(name);
    zone.restore(checkpoint.head(), checkpoint.tasks, checkpoint.workers, checkpoint.lessons);
    evaluation.of(name).start(checkpoint.tasks, checkpoint.workers);
    for (WorkerEntry worker : checkpoint.workers) {
      if (worker.isOnline()) {
        resume(name, zone, worker);
      }
    }
    if (!zone.isEmpty()) {
      zone.reconfigure(settingsOf(name), zone.head().clock());
    }
    reschedule(name, zone);
  }

  /** Tells the crew where a worker of a checkpoint is, and what it has been given. */
  private void resume(String name, Zone zone, WorkerEntry worker) {
    Shift shift = worker.lastShift();
    crew(name)
        .see(
            new ZoneInput(
                name,
                new Input.WorkerOnline(shift.updatedAt(), shift.spec().withPlace(worker.place()))));
    for (TaskEntry task : zone.queueOf(worker.id())) {
      Output.Stamp stamp =
          new Output.Stamp(name, Math.min(zone.head().clock(), task.assignee().setOff()), 0, 0);
      crew(name)
          .hear(
              new Output.TaskAssigned(
                  stamp, task.spec(), task.assignment(), 0, task.seriesId(), task.stopKind()));
    }
  }

  private void step(String name) {
    Zone zone = requireNonNull(zones.get(name));
    long acts = crew(name).nextTime();
    if (zone.nextDue() <= acts) {
      zone.advance(zone.nextDue());
    } else {
      ZoneInput event = crew(name).act();
      if (event != null) {
        apply(event, acts, () -> "a simulated worker");
      }
    }
    reschedule(name, zone);
  }

  private long nextDue(String name, Zone zone) {
    return Math.min(zone.nextDue(), crew(name).nextTime());
  }

  private Crew crew(String name) {
    return crews.computeIfAbsent(name, key -> newCrew.get());
  }

  private Zone zone(String name) {
    return zones.computeIfAbsent(name, this::newZone);
  }

  private Zone newZone(String name) {
    evaluation.of(name).settings = settings;
    MemoryStore store = new MemoryStore(mostRemembered);
    return new Zone(
        name,
        settingsOf(name),
        Edition.CURRENT,
        evaluation::solve,
        SpecDiff.NONE,
        store,
        evaluation.listenerOf(name, crew(name)::hear));
  }

  private Settings settingsOf(String name) {
    return settings.withWindowPhaseMillis(
        windowPhases.getOrDefault(name, settings.windowPhaseMillis()));
  }

  private void reschedule(String name, Zone zone) {
    agenda.set(name, zone.isEmpty() ? Timing.NEVER : nextDue(name, zone));
    if (zone.isEmpty()) {
      zones.remove(name);
      crews.remove(name);
    }
  }
}
