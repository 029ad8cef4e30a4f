package allocator.streams;

import allocator.avro.AssignmentPhase;
import allocator.avro.CheckpointStarted;
import allocator.avro.ClockAdvanced;
import allocator.avro.InputApplied;
import allocator.avro.JournalEvent;
import allocator.avro.PlannedAssignment;
import allocator.avro.PolicySettings;
import allocator.avro.RoundPlanned;
import allocator.avro.RoutedInput;
import allocator.avro.SettingsChanged;
import allocator.avro.TaskRecalled;
import allocator.dispatch.Input;
import allocator.dispatch.Output;
import allocator.dispatch.Rejection;
import allocator.dispatch.RoundSummary;
import allocator.dispatch.Settings;
import allocator.dispatch.TaskEntry;
import allocator.dispatch.WorkerEntry;
import allocator.dispatch.Zone;
import allocator.dispatch.ZoneListener;
import allocator.dispatch.ZoneStore;
import allocator.round.Plan;
import allocator.round.Round;
import allocator.wire.Inputs;
import allocator.wire.Outputs;
import allocator.wire.States;
import allocator.wire.Topic;
import jakarta.servlet.http.Part;
import java.time.Instant;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;

/**
 * One zone in the live service: the engine, with its decisions sent to the topics and each of its
 * steps written to the journal. What a step looked up or planned goes into the journal before it.
 */
final class LiveZone implements ZoneListener {
  private static final int ASSIGNMENTS_PER_RECORD = 400;

  final String name;
  final Zone engine;
  private final ServiceOptions options;
  private final Outlets outlets;

  private final PolicySettings wanted;
  private boolean outdated;
  private long checkpointed;
  private long time;
  private boolean stepping;
  private double solveMillis;

  LiveZone(
      String name,
      ZoneStores.Stored state,
      ServiceOptions options,
      ZoneStores stores,
      Outlets outlets) {
    this.name = name;
    this.options = options;
    this.outlets = outlets;
    wanted = States.toAvro(options.settings());
    PolicySettings stored = state.settings;
    outdated = stored != null && !stored.equals(wanted);
    ZoneStore store = stores.new Part(name, wanted, wanted.equals(stored), this::recalled);
    engine =
        new Zone(name, stored == null ? options.settings() : States.fromAvro(stored), store, this);
    if (state.head != null) {
      engine.restore(state.head, state.tasks, state.workers);
      checkpointed = period(state.head.clock());
    }
  }

  long nextDue() {
    return outdated ? Long.MIN_VALUE : engine.nextDue();
  }

  void apply(RoutedInput routed, long now, boolean held) {
    Input input = Inputs.fromEvent(routed.getInput(), routed.getStatedTime().toEpochMilli());
    begin(now);
    Rejection rejection = held ? engine.applyHeld(input, time) : engine.apply(input, time);
    end(new InputApplied(routed.getStatedTime(), routed.getInput(), held));
    outlets.observer.applied(input);
    if (rejection != null) {
      outlets.reject(routed, rejection);
    }
  }

  void advance(long now) {
    begin(now);
    engine.advance(time);
    end(new ClockAdvanced());
  }

  @Override
  public void decided(Output output) {
    outlets.send(Topic.ASSIGNMENTS, name, Outputs.toEnvelope(output));
    outlets.observer.decided(output);
  }

  @Override
  public Plan plan(Round round, Settings settings, long seed) {
    long start = System.nanoTime();
    Plan plan = ZoneListener.super.plan(round, settings, seed);
    solveMillis = (double) (System.nanoTime() - start) / 1e6;
    List<PlannedAssignment> chosen =
        plan.assignments().stream()
            .map(
                each ->
                    new PlannedAssignment(
                        each.taskId(),
                        each.workerId(),
                        AssignmentPhase.valueOf(each.phase().name())))
            .toList();
    for (int from = 0; from < chosen.size(); from += ASSIGNMENTS_PER_RECORD) {
      journal(
          new RoundPlanned(
              chosen.subList(from, Math.min(chosen.size(), from + ASSIGNMENTS_PER_RECORD))));
    }
    return plan;
  }

  @Override
  public void roundClosed(RoundSummary summary) {
    outlets.send(Topic.ROUNDS, name, Outputs.toEnvelope(summary, solveMillis));
    outlets.observer.roundClosed(summary, solveMillis);
  }

  private void begin(long now) {
    time = Math.max(now, engine.head().clock());
    if (outdated) {
      outdated = false;
      engine.reconfigure(options.settings(), time);
      journal(new SettingsChanged(wanted));
    }
    if (engine.isEmpty() || period(time) > checkpointed) {
      checkpoint();
    }
    stepping = true;
  }

  private void end(SpecificRecord entry) {
    stepping = false;
    journal(entry);
  }

  private void checkpoint() {
    List<TaskEntry> tasks = engine.liveTasks();
    List<WorkerEntry> workers = engine.workers();
    journal(
        new CheckpointStarted(
            wanted,
            engine.isEmpty() ? null : States.toAvro(engine.head()),
            tasks.size() + workers.size()));
    workers.forEach(worker -> journal(States.toAvro(worker)));
    tasks.forEach(task -> journal(States.toAvro(task)));
    checkpointed = period(time);
  }

  /** Each zone's periods begin at their own moment, so that zones do not all checkpoint at once. */
  private long period(long at) {
    return Math.floorDiv(at + name.hashCode() * 7_919L, options.checkpointInterval().toMillis());
  }

  private void recalled(TaskEntry task) {
    if (stepping && task.forgetAt() > time) {
      journal(new TaskRecalled(States.toAvro(task)));
    }
  }

  private void journal(SpecificRecord entry) {
    outlets.send(Topic.JOURNAL, name, new JournalEvent(name, Instant.ofEpochMilli(time), entry));
  }
}
