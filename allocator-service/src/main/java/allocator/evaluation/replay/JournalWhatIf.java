package allocator.evaluation.replay;

import allocator.avro.InputApplied;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.ZoneInput;
import allocator.dispatch.settings.Settings;
import allocator.evaluation.figures.Evaluation;
import java.util.function.Supplier;

/**
 * Runs a journal's inputs under other settings, each at the time that it was applied. Completions
 * and declines are left out, because they answered other assignments.
 */
public final class JournalWhatIf extends JournalReader {
  private final Replay replay;
  private final Evaluation evaluation;

  public JournalWhatIf(Settings settings, Evaluation evaluation) {
    this.evaluation = evaluation;
    replay = new Replay(Evaluation.forWhatIf(settings), evaluation);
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
    Input input = entry instanceof InputApplied applied ? inputOf(applied) : null;
    if (input != null && !evaluation.leavesOut(input)) {
      replay.advance(zone, time);
      replay.apply(new ZoneInput(zone, input), time, place);
    }
  }
}
