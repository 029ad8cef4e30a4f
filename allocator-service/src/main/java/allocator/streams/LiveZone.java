package allocator.streams;

import static java.util.Objects.requireNonNull;

import allocator.avro.AssignmentEvent;
import allocator.avro.Effect;
import allocator.avro.PolicySettings;
import allocator.avro.RoutedInput;
import allocator.avro.SettingsChanged;
import allocator.avro.StepRecord;
import allocator.avro.TaskRecalled;
import allocator.dispatch.Edition;
import allocator.dispatch.Zone;
import allocator.dispatch.entry.Ending;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.ZoneHead;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Outcome;
import allocator.dispatch.event.Output;
import allocator.dispatch.event.Rejection;
import allocator.dispatch.event.RoundSummary;
import allocator.dispatch.learning.Part;
import allocator.dispatch.settings.Settings;
import allocator.dispatch.state.Change;
import allocator.output.Printable;
import allocator.streams.budget.HeapBudget;
import allocator.streams.pacing.Ticks;
import allocator.wire.Topic;
import allocator.wire.avro.Effects;
import allocator.wire.avro.FrozenUnions;
import allocator.wire.avro.Outcomes;
import allocator.wire.avro.Outputs;
import allocator.wire.avro.States;
import allocator.wire.avro.TaskStates;
import allocator.wire.json.SpecChanges;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One zone in the live service: the engine, with its decisions sent to the topics and each of its
 * steps written to the journal. A step is all or nothing. After a {@link StepFailure} the engine is
 * unsound until it is {@link #open opened} again.
 */
final class LiveZone {
  private static final Logger LOG = LoggerFactory.getLogger(LiveZone.class);

  /** No legal step takes this many transactions' worth of time. */
  private static final int MOST_TRANSACTIONS = 3;

  private static final int LEARNING_FORMAT = 3;

  final String name;

  private final ServiceOptions options;
  private final ZoneStores stores;
  private final Outlets outlets;
  private final ZoneJournal journal;
  private final PendingStep step;
  private final List<TaskEntry> recalled = new ArrayList<>();
  private Zone engine;
  private ZoneStores.Part store;
  private Settings inForce;
  private PolicySettings wanted;

  /** What to do first, if the zone last ran under other settings or another release. */
  private @Nullable Runnable takeOver;

  private long checkpointed;
  private long time;
  private boolean stepping;

  /** Makes one that holds nothing. */
  LiveZone(
      String name, ServiceOptions options, int openFormat, ZoneStores stores, Outlets outlets) {
    this.name = name;
    this.options = options;
    this.stores = stores;
    this.outlets = outlets;
    journal = new ZoneJournal(name, outlets);
    inForce = allowedAt(openFormat);
    wanted = settingsAt(openFormat);
    store = stores.new Part(name, wanted, false, this::recall);
    step =
        new PendingStep(
            StreamsSettings.transactionTimeout(options.cluster()).multipliedBy(MOST_TRANSACTIONS),
            () -> store,
            () -> engine().now());
    engine = newEngine(inForce);
  }

  private Zone newEngine(Settings settings) {
    return new Zone(name, settings, Edition.CURRENT, step, SpecChanges::between, step, step);
  }

  /** Becomes the zone that is stored. If that fails, it holds nothing. */
  void open(ZoneStores.Stored state) {
    PolicySettings stored = state.settings;
    takeOver = stored == null || stored.equals(wanted) ? null : stores.dropStaleTails(state);
    store = stores.new Part(name, wanted, wanted.equals(stored), this::recall);
    Settings settings = takeOver == null ? inForce : States.fromAvro(requireNonNull(stored));
    engine = newEngine(inForce);
    ZoneHead head = state.head;
    if (head != null) {
      engine =
          StepFailure.caughtIn(
              () -> {
                Zone restored = newEngine(settings);
                restored.restore(head, state.tasks, state.workers, state.lessons);
                return restored;
              });
      checkpointed = period(head.clock());
    }
  }

  Zone engine() {
    return engine;
  }

  /** The gate is one of the zone's settings, so that the journal shows when it opened. */
  void openGate(int format) {
    inForce = allowedAt(format);
    wanted = settingsAt(format);
    store = stores.new Part(name, wanted, false, this::recall);
    if (takeOver == null && !engine.isEmpty()) {
      takeOver = () -> {};
    } else if (takeOver == null) {
      engine = newEngine(inForce);
    }
  }

  long nextDue() {
    return takeOver != null ? Long.MIN_VALUE : engine.nextDue();
  }

  /**
   * Brings the zone under this instance's settings, if it is not yet. Any other step must follow
   * this.
   */
  void takeOver(long now) {
    if (takeOver == null) {
      return;
    }
    String before = footing(engine.settings());
    time = Math.max(now, engine.head().clock());
    journal.begin(time, engine.head());
    run(() -> Outcome.after(() -> engine.reconfigure(inForce, time)));
    takeOver.run();
    takeOver = null;
    publish();
    journal.write(new SettingsChanged(wanted, journal.end(Outcome.APPLIED)));
    if (!before.equals(footing(inForce))) {
      LOG.warn(
          "zone '{}' ran in {}, and now runs in {}; if that is a slip, give every instance the same"
              + " policy options",
          Printable.of(name),
          before,
          footing(inForce));
    }
  }

  /** Unless the zone is {@code held}, nothing may be due by now. */
  void apply(RoutedInput routed, long now, boolean held, HeapBudget budget) {
    Input input = StepFailure.caughtIn(() -> FrozenUnions.fromRouted(routed));
    Rejection tooMuch =
        StepFailure.caughtIn(
            () -> budget.objection(engine, input, Math.max(now, engine.head().clock())));
    String by = routed.getBy();
    begin(now);
    Outcome outcome =
        tooMuch != null
            ? tooMuch
            : run(() -> held ? engine.applyHeld(input, by, time) : engine.apply(input, by, time));
    publish();
    StepRecord record = journal.end(outcome);
    record.setOverBudget(tooMuch != null);
    outlets.observer().applied(input);
    end(routed, held, record, outcome);
  }

  /** Rejects an input without the engine, which the journal must know. */
  void refuse(RoutedInput routed, long now, Rejection rejection) {
    begin(now);
    StepRecord record = journal.end(rejection);
    record.setUnapplied(true);
    end(routed, true, record, rejection);
  }

  /** Runs what is due. Returns whether that has moved its next due time past now. */
  boolean advance(long now) {
    begin(now);
    run(() -> Outcome.after(() -> engine.advance(time)));
    publish();
    journal.write(FrozenUnions.clockStep(journal.end(Outcome.APPLIED)));
    return engine.nextDue() > time;
  }

  private void begin(long now) {
    time = Math.max(now, engine.head().clock());
    journal.begin(time, engine.head());
    if (engine.isEmpty() || period(time) > checkpointed) {
      journal.checkpoint(engine, wanted);
      checkpointed = period(time);
    }
  }

  private Outcome run(Supplier<Outcome> work) {
    stepping = true;
    try {
      return StepFailure.caughtIn(work);
    } catch (StepFailure e) {
      step.take();
      step.takeSolveMillis();
      recalled.clear();
      throw e;
    } finally {
      stepping = false;
    }
  }

  /** Stores, sends and journals what the step did. */
  private void publish() {
    recalled.forEach(task -> journal.write(new TaskRecalled(TaskStates.toAvro(task))));
    recalled.clear();
    List<Output> counted = new ArrayList<>();
    for (PendingStep.Deed deed : step.take()) {
      if (deed.what() instanceof Change change) {
        publish(change, deed.time());
      } else if (deed.what() instanceof Output output) {
        AssignmentEvent decision = Outputs.toEnvelope(output);
        outlets.send(Topic.ASSIGNMENTS, name, decision);
        journal.add(Effects.of(decision));
        addUnlessRenewal(counted, output);
      } else if (deed.what() instanceof RoundSummary summary) {
        double solveMillis = step.takeSolveMillis();
        journal.planned(summary.plan());
        journal.add(Effects.of(summary));
        outlets.send(Topic.ROUNDS, name, Outputs.toEnvelope(summary, solveMillis));
        outlets.observer().roundClosed(summary, solveMillis);
      }
    }
    counted.forEach(outlets.observer()::decided);
  }

  /** Neither half of a renewal counts, since it plans no further wait, way or work. */
  private static void addUnlessRenewal(List<Output> counted, Output output) {
    int last = counted.size() - 1;
    if (last >= 0 && output.renews(counted.get(last))) {
      counted.remove(last);
    } else {
      counted.add(output);
    }
  }

  private void publish(Change change, long at) {
    Effect effect = Effects.of(change);
    store.save(change, effect);
    journal.add(effect);
    if (change instanceof Change.TaskChanged task && outlets.has(Topic.OUTCOMES)) {
      Ending ending = Ending.news(task.before(), task.after());
      if (ending != null) {
        outlets.send(Topic.OUTCOMES, name, Outcomes.toEnvelope(name, at, task.after(), ending));
      }
    }
  }

  private void end(RoutedInput routed, boolean held, StepRecord record, Outcome outcome) {
    journal.write(FrozenUnions.inputStep(routed, held, record));
    outlets.resulted(routed, outcome);
  }

  /**
   * What a zone learns would stop an earlier release, and that knows no phase. So both wait for the
   * gate.
   */
  private Settings allowedAt(int openFormat) {
    Settings given = options.settings();
    return openFormat < LEARNING_FORMAT
        ? given.withOnTime(null)
        : given.withWindowPhaseMillis(Ticks.phaseOf(name, given.window()));
  }

  private PolicySettings settingsAt(int openFormat) {
    PolicySettings settings = States.toAvro(inForce);
    settings.setOpenFormat(openFormat);
    return settings;
  }

  /** Each zone's periods begin at their own moment, so that zones do not all checkpoint at once. */
  private long period(long at) {
    return Math.floorDiv(at + name.hashCode() * 7_919L, options.checkpointInterval().toMillis());
  }

  private void recall(TaskEntry task) {
    if (stepping && task.forgetAt() > time) {
      recalled.add(task);
    }
  }

  /** The settings whose change is worth a warning, in words. */
  static String footing(Settings settings) {
    return settings.mode()
        + " mode on "
        + Objects.toString(settings.roads(), "no map")
        + (!settings.plansRoutes() || settings.roads() != null
            ? ""
            : settings.speedKmh() == null
                ? " with no --speed"
                : " at --speed " + settings.speedKmh())
        + ", with completion "
        + settings.completion()
        + (settings.onTime() == null ? "" : " and --on-time " + settings.onTime());
  }
}
