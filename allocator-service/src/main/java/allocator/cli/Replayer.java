package allocator.cli;

import static java.util.Objects.requireNonNull;

import allocator.avro.CheckpointStarted;
import allocator.avro.ClockAdvanced;
import allocator.avro.InputApplied;
import allocator.avro.PolicySettings;
import allocator.avro.SettingsChanged;
import allocator.cli.console.Progress;
import allocator.cli.console.Terminal;
import allocator.cli.options.LoopOptions;
import allocator.dispatch.settings.Settings;
import allocator.evaluation.figures.Evaluation;
import allocator.evaluation.figures.Span;
import allocator.evaluation.replay.ExactReplay;
import allocator.evaluation.replay.JournalReader;
import allocator.evaluation.replay.JournalWhatIf;
import allocator.evaluation.replay.JournalWitness;
import allocator.evaluation.replay.Replay;
import allocator.evaluation.replay.StaffedReplay;
import allocator.evaluation.simulation.ClosedLoop;
import allocator.evaluation.simulation.SeenDay;
import allocator.files.EventLog;
import allocator.files.LogFile;
import allocator.files.tables.Staff;
import allocator.files.tables.TaskTable;
import allocator.files.text.BadInputException;
import allocator.roads.Coverage;
import allocator.roads.RoadMap;
import allocator.wire.avro.States;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the kind of replay that a log and the options call for, runs it, and says what it did.
 */
final class Replayer {
  /** How much of a journal there is, what it ran under, and where each zone's replay may begin. */
  static final class Survey {
    long entries;
    final Set<Settings> settings = new LinkedHashSet<>();
    final Map<String, Long> startAt = new HashMap<>();

    private @Nullable Settings first;

    /** Returns the settings that a what-if starts from. */
    Settings firstSettings() {
      return first == null ? Settings.DEFAULT : first;
    }

    private void add(PolicySettings stored) {
      // A phase is a zone's own, and no option.
      Settings read = States.fromAvro(stored).withWindowPhaseMillis(0);
      settings.add(read);
      // Release 1 did not record whether its time to live was the default.
      boolean unstated =
          stored.getFormat() == 1 && read.timeToLive().equals(Settings.DEFAULT_TASK_TTL);
      first = first != null ? first : unstated ? read.withTaskTtl(null) : read;
    }
  }

  private final Terminal terminal;
  private final Span span;
  private final LoopOptions loop;
  private final boolean compares;
  private @Nullable ExactReplay exact;

  Replayer(Terminal terminal, Span span, LoopOptions loop, boolean compares) {
    this.loop = loop;
    this.compares = compares;
    this.terminal = terminal;
    this.span = span;
  }

  /** Returns one for a run that speaks to another terminal. */
  Replayer on(Terminal other) {
    return new Replayer(other, span, loop, compares);
  }

  /** Replays a plain log with its own completions. */
  void replay(LogFile log, Settings settings, Evaluation evaluation) {
    if (settings.onTime() != null && !log.survey().hasCompletions()) {
      terminal.warn(
          "the log reports no task done, so under --on-time each will time out; add --closed-loop"
              + " to let simulated workers do them");
    }
    Replay replay = new Replay(settings, evaluation);
    feed(log, replay::apply, replay::finish);
  }

  /** Returns the what-ifs of a plain log, which leave out its answers. */
  WhatIfs of(LogFile log, List<Settings> runs) {
    return new WhatIfs(
        loopFor(runs, day -> feed(log, (event, place) -> day.see(event), () -> {})),
        span,
        (whatIf, evaluation, own) -> {
          Replay replay = new Replay(whatIf, evaluation);
          on(own)
              .feed(
                  log,
                  (event, place) ->
                      Optional.ofNullable(evaluation.inWhatIf(event))
                          .ifPresent(taken -> replay.apply(taken, place)),
                  replay::finish);
        });
  }

  WhatIfs of(TaskTable tasks, Staff staff, List<Settings> runs) {
    return new WhatIfs(
        loopFor(runs, day -> {}),
        span,
        (whatIf, evaluation, own) -> {
          StaffedReplay replay =
              new StaffedReplay(whatIf, evaluation, staff, span, tasks.survey().firstTime());
          on(own).feed(tasks, replay::apply, replay::finish);
          if (evaluation.rejected() > 0) {
            own.warn("the figures leave out rejected tasks, so the share served is too high");
          }
        });
  }

  WhatIfs of(JournalSource journal, Survey survey, List<Settings> runs) {
    return new WhatIfs(
        loopFor(runs, day -> run(journal, survey, new JournalWitness(day::see, day::hear))),
        span,
        (whatIf, evaluation, own) ->
            on(own).run(journal, survey, new JournalWhatIf(whatIf, evaluation)));
  }

  /**
   * A way's real time is taken against its stated one, so a run that counts travel is the
   * yardstick.
   */
  private @Nullable ClosedLoop loopFor(List<Settings> runs, Consumer<SeenDay> watch) {
    return loop.loopFor(
        runs,
        compares,
        () -> {
          SeenDay day =
              new SeenDay(
                  runs.stream().filter(Settings::plansRoutes).findFirst().orElse(runs.get(0)),
                  span);
          watch.accept(day);
          return day.hasCompletions() ? day : null;
        });
  }

  /**
   * Returns what tells of rejections. A table that overloads a zone has thousands that are all
   * alike.
   */
  Consumer<String> rejections(boolean ofTable) {
    return ofTable ? firstFew(terminal::note) : terminal::note;
  }

  static Consumer<String> firstFew(Consumer<String> hearer) {
    AtomicLong count = new AtomicLong();
    return rejection -> {
      if (count.incrementAndGet() <= 5) {
        hearer.accept(rejection);
      }
    };
  }

  /** Gives a replay the events of the span's zones by time, and shows how far it has come. */
  private void feed(EventLog log, EventLog.EventHandler replay, Runnable finish) {
    try (Progress progress = new Progress(terminal, "replay", log.size(), log.size() >= 100_000)) {
      log.forEachEvent(
          true,
          (event, place) -> {
            if (span.hasZone(event.zone())) {
              replay.accept(event, place);
            }
            progress.step();
          });
      finish.run();
    }
  }

  /** Says what a user should know of a run of a log or a table. */
  void ended(Evaluation evaluation) {
    if (span.zone() != null
        && requireNonNull(evaluation.figures().get("events")).longValue() == 0) {
      terminal.warn("the log has no events for zone '" + span.zone() + "'");
    }
    noteRejections(evaluation);
  }

  static String inWords(Settings settings) {
    return ", by the "
        + settings.solver()
        + " solver"
        + (settings.plansRoutes() ? " in routes mode" : "");
  }

  void replayExactly(JournalSource journal, Survey survey, Evaluation evaluation) {
    exact = new ExactReplay(evaluation);
    run(journal, survey, exact);
    if (exact.usedRecordedPlans()) {
      terminal.note(
          "Another engine version wrote some of this journal, or it was planned on a map, so its"
              + " recorded plans and decisions were applied.");
    }
  }

  void warn(EventLog log, List<Settings> runs) {
    String warning = log.survey().warningFor(runs);
    if (warning != null) {
      terminal.warn(warning);
    }
    runs.stream()
        .map(run -> RoadMap.of(run.travel()))
        .filter(Objects::nonNull)
        .findFirst()
        .ifPresent(map -> new Coverage(map, terminal::warn).check(log.survey().places()));
  }

  /** Throws if a replay that should have been exact was not. */
  void requireExact() {
    if (exact != null) {
      exact.requireExact();
    }
  }

  Survey survey(JournalSource journal) {
    Survey survey = new Survey();
    Map<String, Long> counts = new HashMap<>();
    journal.forEach(
        (entry, place) -> {
          if (!span.hasZone(entry.getZone())) {
            return;
          }
          survey.entries++;
          long index = counts.merge(entry.getZone(), 1L, Long::sum);
          Object event = entry.getEvent();
          // A step may decide things at due times before its own, so the start lies strictly
          // before.
          if (event instanceof CheckpointStarted && entry.getTime().toEpochMilli() < span.from()) {
            survey.startAt.put(entry.getZone(), index);
          }
          PolicySettings settings =
              event instanceof CheckpointStarted start
                  ? start.getSettings()
                  : event instanceof SettingsChanged changed ? changed.getSettings() : null;
          try {
            if (settings != null) {
              survey.add(settings);
            }
          } catch (IllegalArgumentException e) {
            throw new BadInputException(
                place.get(), "these settings cannot be used: " + e.getMessage());
          }
        });
    if (survey.entries == 0) {
      terminal.warn(
          "the journal has no entries"
              + (span.zone() == null ? "" : " for zone '" + span.zone() + "'"));
    }
    return survey;
  }

  private void run(JournalSource journal, Survey survey, JournalReader reader) {
    Map<String, Long> counts = new HashMap<>();
    Set<String> pastTheEnd = new HashSet<>();
    try (Progress progress = new Progress(terminal, "replay", survey.entries)) {
      journal.forEach(
          (entry, place) -> {
            String zone = entry.getZone();
            if (!span.hasZone(zone)) {
              return;
            }
            progress.step();
            if (counts.merge(zone, 1L, Long::sum) >= survey.startAt.getOrDefault(zone, 0L)
                && !pastTheEnd.contains(zone)) {
              reader.accept(entry, place);
            }
            // The first step past the end still runs, for what it decided at due times within the
            // span.
            if (entry.getTime().toEpochMilli() >= span.to()
                && (entry.getEvent() instanceof InputApplied
                    || entry.getEvent() instanceof ClockAdvanced)) {
              pastTheEnd.add(zone);
            }
          });
      reader.finish();
    }
    if (reader.skipped() > 0) {
      terminal.note(
          "Skipped "
              + reader.skipped()
              + " entries that came before their zone's first whole checkpoint.");
    }
  }

  void noteRejections(Evaluation evaluation) {
    long count = evaluation.rejected();
    if (count > 0) {
      terminal.note(count + (count == 1 ? " event was" : " events were") + " rejected.");
    }
  }
}
