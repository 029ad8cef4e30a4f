package allocator.evaluation;

import static java.util.Objects.requireNonNull;

import allocator.avro.CheckpointStarted;
import allocator.avro.ClockAdvanced;
import allocator.avro.InputApplied;
import allocator.avro.PlannedAssignment;
import allocator.avro.PolicySettings;
import allocator.avro.RoundPlanned;
import allocator.avro.SettingsChanged;
import allocator.avro.TaskRecalled;
import allocator.dispatch.Input;
import allocator.dispatch.Output;
import allocator.dispatch.RoundSummary;
import allocator.dispatch.Settings;
import allocator.dispatch.Zone;
import allocator.dispatch.ZoneListener;
import allocator.round.Assignment;
import allocator.round.Phase;
import allocator.round.Plan;
import allocator.round.Round;
import allocator.wire.ServiceException;
import allocator.wire.States;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Replays a journal exactly: its settings, clock steps and holds, up to each zone's last entry.
 * Under this engine's version each round is solved again and checked; under another, its recorded
 * plan is used.
 */
public final class ExactReplay extends JournalReader {
  private final Evaluation evaluation;
  private final Map<String, Replayed> zones = new HashMap<>();
  private boolean usedRecordedPlans;

  public ExactReplay(Evaluation evaluation) {
    this.evaluation = evaluation;
  }

  /** Whether some round came from another engine version, and so was not solved again. */
  public boolean usedRecordedPlans() {
    return usedRecordedPlans;
  }

  @Override
  public void finish() {
    evaluation.finish();
  }

  @Override
  void start(String name, Checkpoint checkpoint) {
    Replayed zone = new Replayed(name, checkpoint.settings);
    checkpoint.restore(zone.engine, zone.tally);
    zones.put(name, zone);
  }

  @Override
  void step(String name, long time, Object entry, Supplier<String> place) {
    Replayed zone = requireNonNull(zones.get(name));
    zone.place = place;
    if (entry instanceof InputApplied applied) {
      Input input = inputOf(applied);
      evaluation.applied(
          time,
          applied.getHeld() ? zone.engine.applyHeld(input, time) : zone.engine.apply(input, time),
          place);
      zone.requireNoPlanLeft();
    } else if (entry instanceof ClockAdvanced) {
      zone.engine.advance(time);
      zone.requireNoPlanLeft();
    } else if (entry instanceof RoundPlanned planned) {
      zone.recorded.addAll(planned.getAssignments());
    } else if (entry instanceof TaskRecalled recalled) {
      zone.tally.recall(States.fromAvro(recalled.getTask()));
    } else if (entry instanceof SettingsChanged changed) {
      zone.engine.reconfigure(zone.adopt(changed.getSettings()), time);
    } else if (entry instanceof CheckpointStarted checkpoint && checkpoint.getHead() == null) {
      // A zone that had emptied starts again, perhaps under other settings.
      zones.put(name, new Replayed(name, checkpoint.getSettings()));
    } else if (entry instanceof CheckpointStarted checkpoint
        && !States.fromAvro(checkpoint.getHead()).equals(zone.engine.head())) {
      throw zone.mismatch("the zone's state");
    }
  }

  private final class Replayed implements ZoneListener {
    final String name;
    final ZoneTally tally;
    final Zone engine;
    final List<PlannedAssignment> recorded = new ArrayList<>();
    Supplier<String> place = () -> "the journal";
    boolean sameVersion;

    Replayed(String name, PolicySettings settings) {
      this.name = name;
      tally = evaluation.of(name);
      engine = new Zone(name, adopt(settings), tally, this);
    }

    Settings adopt(PolicySettings stored) {
      Settings settings = States.fromAvro(stored);
      sameVersion = stored.getEngineVersion() == Zone.ENGINE_VERSION;
      tally.policy = settings.policy();
      return settings;
    }

    @Override
    public Plan plan(Round round, Settings settings, long seed) {
      // The engine reads only who gets what, and in which order.
      List<Assignment> chosen =
          recorded.stream()
              .map(
                  each ->
                      new Assignment(
                          each.getTaskId(),
                          each.getWorkerId(),
                          Phase.valueOf(each.getPhase().name()),
                          0,
                          0))
              .toList();
      recorded.clear();
      if (!sameVersion) {
        usedRecordedPlans = true;
        return new Plan(chosen, List.of(), 0, 0, 0, 0);
      }
      Plan plan = evaluation.plan(round, settings, seed);
      if (!chosen.equals(
          plan.assignments().stream()
              .map(each -> new Assignment(each.taskId(), each.workerId(), each.phase(), 0, 0))
              .toList())) {
        throw mismatch("a round, solved again,");
      }
      return plan;
    }

    @Override
    public void decided(Output output) {
      evaluation.decided(output);
    }

    @Override
    public void roundClosed(RoundSummary summary) {
      evaluation.roundClosed(summary);
    }

    void requireNoPlanLeft() {
      if (!recorded.isEmpty()) {
        throw mismatch("the number of rounds");
      }
    }

    ServiceException mismatch(String what) {
      return new ServiceException(
          place.get()
              + ": in zone '"
              + name
              + "' "
              + what
              + " differs from the record; the journal has been edited, or has a gap before this");
    }
  }
}
