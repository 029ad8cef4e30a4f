package allocator.evaluation.replay;

import allocator.dispatch.event.ZoneInput;
import allocator.dispatch.settings.Roads;
import allocator.evaluation.figures.Evaluation;
import allocator.round.InvalidValueException;
import allocator.wire.avro.Effects;
import allocator.wire.avro.FrozenUnions;
import java.util.function.Supplier;

/**
 * Runs a journal's inputs under other settings, each at the time that it was applied. Completions,
 * declines and positions are left out, because they answered other assignments.
 */
public final class JournalWhatIf extends JournalReader {
  private final Replay replay;
  private final Evaluation evaluation;

  public JournalWhatIf(WhatIf whatIf, Evaluation evaluation) {
    Roads roads = whatIf.settings().roads();
    if (roads != null && !roads.isAtHand()) {
      throw new InvalidValueException(
          "--roads",
          "missing, and this journal was planned on " + roads,
          "that map for a what-if, or --speed for straight lines");
    }
    this.evaluation = evaluation;
    replay = new Replay(whatIf, evaluation);
  }

  @Override
  public void finish() {
    replay.finish();
  }

  @Override
  void start(String zone, Checkpoint checkpoint, Supplier<String> place) {
    replay.restore(zone, checkpoint);
  }

  @Override
  void step(String zone, long time, Object entry, Supplier<String> place) {
    FrozenUnions.InputStep applied = FrozenUnions.inputStepOf(entry);
    if (applied != null && applied.step() != null && Effects.bypassedTheZone(applied.step())) {
      evaluation.applied(zone, time, applied.input(), Effects.outcomeOf(applied.step()), place);
      return;
    }
    ZoneInput event =
        applied == null ? null : evaluation.inWhatIf(new ZoneInput(zone, applied.input()));
    if (event != null) {
      replay.advance(zone, time);
      replay.apply(event, time, place);
    }
  }
}
