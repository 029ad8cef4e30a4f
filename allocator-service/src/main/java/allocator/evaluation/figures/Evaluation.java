package allocator.evaluation.figures;

import allocator.dispatch.event.Input;
import allocator.dispatch.event.Outcome;
import allocator.dispatch.event.Output;
import allocator.dispatch.event.Rejection;
import allocator.dispatch.event.RoundSummary;
import allocator.dispatch.event.ZoneInput;
import allocator.dispatch.state.Change;
import allocator.dispatch.state.ZoneListener;
import allocator.round.Plan;
import allocator.round.Round;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Watches one replay: it passes the outputs on, and keeps the figures and, if asked, the history.
 */
public final class Evaluation {
  public final Figures figures = new Figures();
  public final Map<String, ZoneHistory> histories = new TreeMap<>();
  private final Map<String, ZoneTally> zones = new TreeMap<>();
  private final Consumer<Output> outputs;
  private final Consumer<String> rejections;
  private final boolean keepHistory;
  private final Span span;
  private long lastSolveNanos;
  private boolean untilLastFinish;

  /** Keeps the figures of a whole replay, and no history. */
  public Evaluation(Consumer<Output> outputs) {
    this(outputs, rejection -> {}, false, Span.ALL);
  }

  /**
   * A report needs {@code keepHistory}. Only what happens within the span is passed on or counted.
   */
  public Evaluation(
      Consumer<Output> outputs, Consumer<String> rejections, boolean keepHistory, Span span) {
    this.span = span;
    this.outputs = outputs;
    this.rejections = rejections;
    this.keepHistory = keepHistory;
  }

  /**
   * Returns what a what-if takes of an input, or null if it only follows from other assignments, as
   * completions, declines and positions do. It counts those.
   */
  public @Nullable ZoneInput inWhatIf(ZoneInput event) {
    Input input = event.input();
    if (input instanceof Input.WorkerStatus status && status.freeAt() != null) {
      return new ZoneInput(
          event.zone(),
          new Input.WorkerStatus(status.time(), status.workerId(), null, status.freeAt()));
    }
    boolean answer =
        input instanceof Input.TaskCompleted
            || input instanceof Input.TaskDeclined
            || input instanceof Input.WorkerStatus;
    figures.leftOut += answer ? 1 : 0;
    return answer ? null : event;
  }

  /** For a fleet that is on only for the sake of the tasks. Call it before the replay starts. */
  public void countShiftsUntilLastFinish() {
    untilLastFinish = true;
  }

  public long rejected() {
    return figures.rejected;
  }

  public long leftOut() {
    return figures.leftOut;
  }

  /** Returns the figures by name. */
  public Map<String, Number> figures() {
    return figures.byName();
  }

  public void roundClosed(long time) {
    if (span.hasTime(time)) {
      figures.rounds++;
      figures.solveNanos += lastSolveNanos;
      figures.longestSolveNanos = Math.max(figures.longestSolveNanos, lastSolveNanos);
    }
    lastSolveNanos = 0;
  }

  /** Solves a round, and times it. */
  public Plan solve(Round round, Supplier<Plan> solver) {
    long start = System.nanoTime();
    Plan plan = solver.get();
    lastSolveNanos += System.nanoTime() - start;
    return plan;
  }

  /**
   * Returns what one zone's engine tells. {@code also} hears each decision, within the span or not.
   */
  public ZoneListener listenerOf(String zone, Consumer<Output> also) {
    ZoneTally tally = of(zone);
    ZoneHistory history = histories.get(zone);
    return new ZoneListener() {
      /** The last decision of the step under way. */
      private @Nullable Output previous;

      @Override
      public void decided(Output output) {
        also.accept(output);
        if (span.hasTime(output.stamp().time()) && tally.isOfStop(output)) {
          outputs.accept(output);
        } else if (span.hasTime(output.stamp().time())) {
          figures.revocations += output instanceof Output.AssignmentRevoked ? 1 : 0;
          // A renewal took nothing from its worker.
          figures.revocations -= output.renews(previous) ? 1 : 0;
          outputs.accept(output);
          if (history != null) {
            history.takenBack.hear(output, output.renews(previous));
          }
        }
        previous = output;
      }

      @Override
      public void changed(Change change) {
        tally.changed(change);
        if (change instanceof Change.HeadChanged) {
          previous = null;
        }
      }

      @Override
      public void roundClosed(RoundSummary summary) {
        Evaluation.this.roundClosed(summary.time());
      }
    };
  }

  public ZoneTally of(String zone) {
    return zones.computeIfAbsent(zone, this::newTally);
  }

  private ZoneTally newTally(String zone) {
    ZoneHistory history =
        keepHistory ? histories.computeIfAbsent(zone, key -> new ZoneHistory()) : null;
    return new ZoneTally(zone, figures, span, untilLastFinish, history);
  }

  public void applied(
      String zone, long time, Input input, Outcome outcome, Supplier<String> place) {
    boolean reportsStop =
        figures.hasStops && !(outcome instanceof Rejection) && of(zone).hear(input);
    if (!span.hasTime(time)) {
      return;
    }
    figures.events++;
    figures.droppedStarts +=
        input instanceof Input.TaskCompleted done && done.startsTooLate() ? 1 : 0;
    // A stop may end by itself just before its report, which is then no repeat.
    if (outcome instanceof Outcome.Ignored cause && !reportsStop) {
      figures.ignored.merge(cause, 1L, Long::sum);
    } else if (outcome instanceof Rejection rejection) {
      figures.rejected++;
      rejections.accept(place.get() + ": rejected: " + rejection.reason());
    }
  }

  public void finish() {
    zones.values().forEach(ZoneTally::finish);
  }
}
