package allocator.streams;

import static java.util.Objects.requireNonNull;

import allocator.avro.AssignmentEvent;
import allocator.avro.ClockAdvanced;
import allocator.avro.InputApplied;
import allocator.avro.PolicySettings;
import allocator.avro.RoutedInput;
import allocator.avro.SettingsChanged;
import allocator.avro.StatusApplied;
import allocator.avro.StepRecord;
import allocator.avro.TaskRecalled;
import allocator.dispatch.Zone;
import allocator.dispatch.entry.Ending;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Outcome;
import allocator.dispatch.event.Output;
import allocator.dispatch.event.Rejection;
import allocator.dispatch.event.RoundSummary;
import allocator.dispatch.settings.Settings;
import allocator.dispatch.state.Change;
import allocator.dispatch.state.ZoneListener;
import allocator.dispatch.state.ZoneStore;
import allocator.files.text.Table;
import allocator.round.Plan;
import allocator.round.Round;
import allocator.streams.budget.HeapBudget;
import allocator.wire.Topic;
import allocator.wire.avro.Effects;
import allocator.wire.avro.Inputs;
import allocator.wire.avro.Outputs;
import allocator.wire.avro.States;
import allocator.wire.avro.TaskStates;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One zone in the live service: the engine, with its decisions sent to the topics and each of its
 * steps written to the journal.
 */
final class LiveZone implements ZoneListener {
  private static final Logger LOG = LoggerFactory.getLogger(LiveZone.class);

  final String name;
  final Zone engine;

  /** What the budget has been charged for it. */
  long charged;

  private final ServiceOptions options;
  private final Outlets outlets;
  private final ZoneJournal journal;
  private final PolicySettings wanted;

  /** What to do first, if the zone last ran under other settings or another release. */
  private @Nullable Runnable takeOver;

  private long checkpointed;
  private long time;
  private boolean stepping;
  private long solveNanos;

  LiveZone(
      String name,
      ZoneStores.Stored state,
      ServiceOptions options,
      ZoneStores stores,
      Outlets outlets) {
    this.name = name;
    this.options = options;
    this.outlets = outlets;
    journal = new ZoneJournal(name, outlets);
    wanted = States.toAvro(options.settings());
    PolicySettings stored = state.settings;
    takeOver = stored == null || stored.equals(wanted) ? null : stores.dropStaleTails(state);
    ZoneStore store = stores.new Part(name, wanted, wanted.equals(stored), this::recalled);
    engine =
        new Zone(
            name,
            takeOver == null ? options.settings() : States.fromAvro(requireNonNull(stored)),
            this::solve,
            store,
            this);
    if (state.head != null) {
      engine.restore(state.head, state.tasks, state.workers);
      checkpointed = period(state.head.clock());
    }
  }

  long nextDue() {
    return takeOver != null ? Long.MIN_VALUE : engine.nextDue();
  }

  void apply(RoutedInput routed, long now, boolean held, HeapBudget budget) {
    Input input = Inputs.fromRouted(routed);
    Rejection tooMuch = budget.objection(engine, input, Math.max(now, engine.head().clock()));
    begin(now);
    Outcome outcome =
        tooMuch != null
            ? tooMuch
            : held ? engine.applyHeld(input, time) : engine.apply(input, time);
    StepRecord step = journal.end(outcome, tooMuch != null);
    end(
        routed.getStatus() == null
            ? new InputApplied(routed.getStatedTime(), routed.getInput(), held, step)
            : new ClockAdvanced(
                step, new StatusApplied(routed.getStatedTime(), routed.getStatus(), held)));
    outlets.observer.applied(input);
    outlets.observer.resulted(routed, outcome);
    if (outcome instanceof Rejection rejection) {
      outlets.reject(routed, rejection);
    } else if (outcome instanceof Outcome.Ignored cause) {
      outlets.observer.ignored(cause);
    }
  }

  void advance(long now) {
    begin(now);
    engine.advance(time);
    end(new ClockAdvanced(journal.end(Outcome.APPLIED, false), null));
  }

  @Override
  public void decided(Output output) {
    AssignmentEvent decision = Outputs.toEnvelope(output);
    outlets.send(Topic.ASSIGNMENTS, name, decision);
    journal.add(Effects.of(decision));
    outlets.observer.decided(output);
  }

  @Override
  public void changed(Change change) {
    journal.add(Effects.of(change));
    if (change instanceof Change.TaskChanged task && outlets.has(Topic.OUTCOMES)) {
      Ending ending = Ending.news(task.before(), task.after());
      if (ending != null) {
        outlets.send(
            Topic.OUTCOMES, name, Outputs.toEnvelope(name, engine.now(), task.after(), ending));
      }
    }
  }

  @Override
  public void roundClosed(RoundSummary summary) {
    double solveMillis = (double) solveNanos / 1e6;
    solveNanos = 0;
    journal.planned(summary.plan());
    journal.add(Effects.of(summary));
    outlets.send(Topic.ROUNDS, name, Outputs.toEnvelope(summary, solveMillis));
    outlets.observer.roundClosed(summary, solveMillis);
  }

  private Plan solve(Round round, Supplier<Plan> solver) {
    long start = System.nanoTime();
    Plan plan = solver.get();
    solveNanos += System.nanoTime() - start;
    return plan;
  }

  private void begin(long now) {
    time = Math.max(now, engine.head().clock());
    journal.begin(time, engine.head());
    if (takeOver != null) {
      takeOver.run();
      if (!Objects.equals(engine.settings().roads(), options.settings().roads())) {
        LOG.warn(
            "zone '{}' ran on {}, and now runs on {}; give every instance the same --roads and"
                + " --vehicle",
            Table.printable(name),
            travelOf(engine.settings()),
            travelOf(options.settings()));
      }
      takeOver = null;
      engine.reconfigure(options.settings(), time);
      journal.write(new SettingsChanged(wanted, journal.end(Outcome.APPLIED, false)));
      journal.begin(time, engine.head());
    }
    if (engine.isEmpty() || period(time) > checkpointed) {
      journal.checkpoint(engine, wanted);
      checkpointed = period(time);
    }
    stepping = true;
  }

  private void end(SpecificRecord entry) {
    stepping = false;
    journal.write(entry);
  }

  /** Each zone's periods begin at their own moment, so that zones do not all checkpoint at once. */
  private long period(long at) {
    return Math.floorDiv(at + name.hashCode() * 7_919L, options.checkpointInterval().toMillis());
  }

  private void recalled(TaskEntry task) {
    if (stepping && task.forgetAt() > time) {
      journal.write(new TaskRecalled(TaskStates.toAvro(task)));
    }
  }

  private static String travelOf(Settings settings) {
    return Objects.toString(settings.roads(), "no map");
  }
}
