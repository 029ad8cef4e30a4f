package allocator.evaluation.replay;

import allocator.avro.AssignmentEvent;
import allocator.avro.ClockAdvanced;
import allocator.avro.Effect;
import allocator.avro.PolicySettings;
import allocator.avro.RoundPlanned;
import allocator.avro.SettingsChanged;
import allocator.avro.StepRecord;
import allocator.avro.TaskRecalled;
import allocator.dispatch.Zone;
import allocator.dispatch.compat.FirstRelease;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Outcome;
import allocator.dispatch.event.Output;
import allocator.dispatch.event.RoundSummary;
import allocator.dispatch.settings.Settings;
import allocator.dispatch.state.Change;
import allocator.dispatch.state.ZoneListener;
import allocator.evaluation.figures.Evaluation;
import allocator.round.Plan;
import allocator.round.Round;
import allocator.wire.ServiceException;
import allocator.wire.avro.Effects;
import allocator.wire.avro.Formats;
import allocator.wire.avro.FrozenUnions;
import allocator.wire.avro.Outputs;
import allocator.wire.avro.States;
import allocator.wire.avro.StoredFormat;
import allocator.wire.avro.TaskStates;
import allocator.wire.json.SpecChanges;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One zone of an exact replay. How it takes a step depends on who wrote that step. */
final class ReplayedZone implements ZoneListener {
  /** The ways to take a step. */
  enum Way {
    /** Today's engine wrote it: decide again, and check each decision against the record. */
    CHECKED,
    /**
     * Another engine wrote it, or it was planned on a map: apply the record, and decide nothing.
     */
    RECORDED,
    /** Release 1 recorded only its plans: run its rules around them. */
    FIRST_RELEASE,
    /** It has no record, and its rules are not at hand or its state is not whole: do our best. */
    GUESSED
  }

  private final String name;
  private final Evaluation evaluation;
  private final ZoneListener watcher;
  private final ZoneImage image;
  private final Consumer<Way> onStep;

  // What the records before a step have told of it.
  private final RecordedPlan plan = new RecordedPlan();
  private final List<Effect> effects = new ArrayList<>();

  private final Deque<AssignmentEvent> expected = new ArrayDeque<>();

  private PolicySettings settings;
  private Zone engine;
  private Way way = Way.CHECKED;
  private Supplier<String> place;

  ReplayedZone(
      String name,
      Checkpoint start,
      Evaluation evaluation,
      Consumer<Way> onStep,
      Supplier<String> place) {
    this.name = name;
    this.evaluation = evaluation;
    this.onStep = onStep;
    this.place = place;
    watcher = evaluation.listenerOf(name, output -> {});
    image = new ZoneImage(start);
    settings = start.settings;
    engine = newEngine();
    evaluation.of(name).start(start.tasks, start.workers);
  }

  void check(Checkpoint checkpoint, Supplier<String> at) {
    place = at;
    if (way != Way.GUESSED && !image.matches(checkpoint)) {
      throw mismatch("the zone's state");
    }
  }

  void take(Object entry, long time, Supplier<String> at) {
    place = at;
    FrozenUnions.InputStep applied = FrozenUnions.inputStepOf(entry);
    if (entry instanceof RoundPlanned planned) {
      plan.add(planned.getAssignments());
      effects.addAll(planned.getEffects());
    } else if (entry instanceof TaskRecalled recall) {
      image.recall(TaskStates.fromAvro(recall.getTask()));
    } else if (applied != null) {
      Input input = applied.input();
      Outcome outcome =
          step(
              applied.step(),
              () ->
                  applied.held()
                      ? engine.applyHeld(input, applied.by(), time)
                      : engine.apply(input, applied.by(), time));
      evaluation.applied(name, time, input, outcome, place);
    } else if (entry instanceof ClockAdvanced advanced) {
      step(advanced.getStep(), () -> Outcome.after(() -> engine.advance(time)));
    } else if (entry instanceof SettingsChanged changed) {
      image.limitTo(Math.min(settings.getFormat(), changed.getSettings().getFormat()));
      settings = changed.getSettings();
      engine = newEngine();
      step(
          changed.getStep(),
          () -> Outcome.after(() -> engine.reconfigure(engine.settings(), time)));
    }
  }

  @Override
  public void decided(Output output) {
    if (way == Way.CHECKED && !isRecordedAs(Outputs.toEnvelope(output), expected.poll())) {
      throw mismatch("a step, solved again,");
    }
    watcher.decided(output);
  }

  @Override
  public void changed(Change change) {
    watcher.changed(change);
  }

  @Override
  public void roundClosed(RoundSummary summary) {
    watcher.roundClosed(summary);
  }

  /** A journal that was written under an earlier schema lacks a decision's later fields. */
  private boolean isRecordedAs(AssignmentEvent made, @Nullable AssignmentEvent recorded) {
    return made.equals(recorded)
        || StoredFormat.DECISION.asOf(made, settings.getOpenFormat()).equals(recorded);
  }

  private Zone newEngine() {
    if (settings.getFormat() > Formats.CURRENT) {
      throw new ServiceException(
          String.format(
              "%s: zone '%s' is in format %s, and this release knows formats up to %s, so the"
                  + " replay cannot be exact; use the release that wrote it, or a later one",
              place.get(), name, settings.getFormat(), Formats.CURRENT));
    }
    Settings adopted = States.fromAvro(settings);
    evaluation.of(name).settings = adopted;
    var edition = FirstRelease.editionOf(settings.getEngineVersion());
    Zone zone = new Zone(name, adopted, edition, this::solve, SpecChanges::between, image, this);
    zone.restore(
        image.head,
        List.copyOf(image.tasks.values()),
        List.copyOf(image.workers.values()),
        List.copyOf(image.lessons.values()));
    return zone;
  }

  private Outcome step(@Nullable StepRecord record, Supplier<Outcome> run) {
    int version = settings.getEngineVersion();
    Way before = way;
    way =
        record == null
            ? version == 1 ? Way.FIRST_RELEASE : Way.GUESSED
            : version == Zone.ENGINE_VERSION && settings.getRoads() == null
                ? Way.CHECKED
                : Way.RECORDED;
    onStep.accept(way);
    if (before == Way.RECORDED && way != Way.RECORDED) {
      engine = newEngine();
    }
    if (record != null) {
      effects.addAll(record.getEffects());
      requireNoGapBefore(record);
    }
    Outcome outcome =
        record != null && (way == Way.RECORDED || Effects.bypassedTheZone(record))
            ? apply(record)
            : run(run);
    plan.clear();
    effects.clear();
    image.endStep();
    return outcome;
  }

  private void requireNoGapBefore(StepRecord record) {
    long clock =
        record.getAfterClock() == null ? Long.MIN_VALUE : record.getAfterClock().toEpochMilli();
    if (clock != image.head.clock()
        || record.getAfterSequence() != image.head.sequence()
        || record.getCount() != effects.size()) {
      throw mismatch("what came before this step");
    }
  }

  private Outcome run(Supplier<Outcome> run) {
    effects.stream().map(Effect::getDecision).filter(Objects::nonNull).forEach(expected::add);
    Outcome outcome = run.get();
    if (way == Way.CHECKED ? !expected.isEmpty() : way == Way.FIRST_RELEASE && !plan.isEmpty()) {
      throw mismatch("the number of decisions");
    }
    expected.clear();
    return outcome;
  }

  private Outcome apply(StepRecord record) {
    for (Effect effect : effects) {
      Change change = Effects.toChange(effect, image::task);
      if (change != null) {
        change.applyTo(image);
        watcher.changed(change);
      } else if (effect.getDecision() != null) {
        watcher.decided(Effects.toOutput(effect.getDecision(), image::task));
      } else if (effect.getRoundClosed() != null) {
        evaluation.roundClosed(effect.getRoundClosed().toEpochMilli());
      }
    }
    return Effects.outcomeOf(record);
  }

  private Plan solve(Round round, Supplier<Plan> solver) {
    if (way != Way.FIRST_RELEASE) {
      return evaluation.solve(round, solver);
    }
    Plan recorded = plan.takeFor(round, engine.settings().solver());
    if (recorded == null) {
      throw mismatch("a round");
    }
    return recorded;
  }

  private ServiceException mismatch(String what) {
    return new ServiceException(
        String.format(
            "%s: in zone '%s' %s differs from the record, so the replay cannot be exact; the"
                + " journal has been edited, or has a gap before this",
            place.get(), name, what));
  }
}
