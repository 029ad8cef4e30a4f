package allocator.evaluation.replay;

import static java.util.Objects.requireNonNull;

import allocator.avro.ClockAdvanced;
import allocator.avro.Effect;
import allocator.avro.RoundPlanned;
import allocator.avro.StepRecord;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.event.Outcome;
import allocator.dispatch.event.Output;
import allocator.dispatch.event.ZoneInput;
import allocator.wire.avro.Effects;
import allocator.wire.avro.FrozenUnions;
import allocator.wire.avro.Outputs;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Tells what a journal's zones were given and what they decided, and runs no engine. */
public final class JournalWitness extends JournalReader {
  private final Consumer<ZoneInput> inputs;
  private final Consumer<Output> decisions;

  public JournalWitness(Consumer<ZoneInput> inputs, Consumer<Output> decisions) {
    this.inputs = inputs;
    this.decisions = decisions;
  }

  @Override
  public void finish() {}

  @Override
  void start(String zone, Checkpoint checkpoint, Supplier<String> place) {
    checkpoint.workers.stream()
        .filter(WorkerEntry::isOnline)
        .forEach(worker -> inputs.accept(new ZoneInput(zone, worker.lastShift().online())));
    checkpoint.tasks.forEach(
        task -> inputs.accept(new ZoneInput(zone, requireNonNull(task.published()))));
  }

  @Override
  void step(String zone, long time, Object entry, Supplier<String> place) {
    FrozenUnions.InputStep applied = FrozenUnions.inputStepOf(entry);
    StepRecord step =
        applied != null
            ? applied.step()
            : entry instanceof ClockAdvanced advanced ? advanced.getStep() : null;
    List<Effect> effects =
        step != null
            ? step.getEffects()
            : entry instanceof RoundPlanned planned ? planned.getEffects() : List.of();
    effects.stream()
        .map(Effect::getDecision)
        .filter(Objects::nonNull)
        .map(Outputs::fromEnvelope)
        .forEach(decisions);
    if (applied != null && (step == null || Outcome.APPLIED.equals(Effects.outcomeOf(step)))) {
      inputs.accept(new ZoneInput(zone, applied.input()));
    }
  }
}
