package allocator.cli;

import allocator.cli.console.Terminal;
import allocator.dispatch.settings.Settings;
import allocator.evaluation.figures.Evaluation;
import allocator.evaluation.figures.Span;
import allocator.evaluation.replay.WhatIf;
import allocator.evaluation.simulation.ClosedLoop;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Runs the what-ifs of one input: with completion assumed, or in a closed loop, once for each drawn
 * day.
 */
final class WhatIfs {
  /** Plays one day. Several threads may call it at once. */
  interface Player {
    void play(WhatIf whatIf, Evaluation evaluation, Terminal terminal);
  }

  private final @Nullable ClosedLoop loop;
  private final Player replay;
  private final Span span;

  WhatIfs(@Nullable ClosedLoop loop, Span span, Player replay) {
    this.loop = loop;
    this.span = span;
    this.replay = replay;
  }

  /** Returns the figures. Only the first day goes to the given evaluation. */
  Map<String, Number> run(Settings settings, Evaluation first, Terminal terminal) {
    if (loop == null) {
      replay.play(WhatIf.assumed(settings), first, terminal);
      return first.figures();
    }
    List<Map<String, Number>> days = new ArrayList<>();
    for (int day = 0; day < loop.repeats(); day++) {
      Evaluation evaluation =
          day == 0 ? first : new Evaluation(output -> {}, rejection -> {}, false, span);
      replay.play(loop.run(settings, day), evaluation, terminal);
      days.add(evaluation.figures());
    }
    return loop.sumUp(days);
  }

  boolean isClosed() {
    return loop != null;
  }

  /** Says how tasks get done in them. */
  String inWords() {
    return loop == null ? "completion is assumed" : loop.inWords();
  }

  /** Returns a line on the day as it really went, or nothing. */
  String asItWent() {
    return loop == null ? "" : loop.asItWent();
  }

  /** Tells a user what a run has left out of its input. */
  String leftOut(Evaluation evaluation) {
    return (loop == null ? "It assumes completion" : "Its " + loop.inWords())
        + ", and it left out "
        + evaluation.leftOut()
        + " completions, declines and positions, which answered other assignments."
        + (loop == null && evaluation.leftOut() > 0
            ? " Add --closed-loop to run it with the times that were really seen."
            : "");
  }
}
