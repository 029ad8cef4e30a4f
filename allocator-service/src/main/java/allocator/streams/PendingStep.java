package allocator.streams;

import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.Output;
import allocator.dispatch.event.RoundSummary;
import allocator.dispatch.planning.RoundSolver;
import allocator.dispatch.state.Change;
import allocator.dispatch.state.ZoneListener;
import allocator.dispatch.state.ZoneStore;
import allocator.round.Plan;
import allocator.round.Round;
import allocator.streams.pacing.StepTimer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Stands between the engine and the world, as its store, its listener and its solver. It holds back
 * all that a step does until the step has ended well, so that one that fails leaves no trace.
 */
final class PendingStep implements ZoneStore, ZoneListener, RoundSolver {
  /** Several times what a zone at its limits does in a step. More would only fill the heap. */
  private static final int MOST_DEEDS = 2_000_000;

  private static final int DEEDS_BETWEEN_LOOKS = 1_024;

  /** One thing that the step did, and its zone's clock then. */
  record Deed(Object what, long time) {}

  private final Duration mostCpu;
  private final Supplier<ZoneStore> stored;
  private final LongSupplier clock;
  private List<Deed> deeds = new ArrayList<>();
  private StepTimer timer;
  private long solveNanos;

  PendingStep(Duration mostCpu, Supplier<ZoneStore> stored, LongSupplier clock) {
    this.mostCpu = mostCpu;
    this.stored = stored;
    this.clock = clock;
    timer = new StepTimer(mostCpu);
  }

  /**
   * Ends the step. Returns each {@link Change}, {@link Output} and {@link RoundSummary}, in order.
   */
  List<Deed> take() {
    List<Deed> taken = deeds;
    deeds = new ArrayList<>();
    timer = new StepTimer(mostCpu);
    return taken;
  }

  /** Returns the solver's time since the last call. */
  double takeSolveMillis() {
    double millis = (double) solveNanos / 1e6;
    solveNanos = 0;
    return millis;
  }

  @Override
  public void decided(Output output) {
    add(output);
  }

  @Override
  public void changed(Change change) {
    add(change);
  }

  @Override
  public void roundClosed(RoundSummary summary) {
    add(summary);
  }

  @Override
  public Plan solve(Round round, Supplier<Plan> solver) {
    long start = System.nanoTime();
    Plan plan =
        round.tasks().isEmpty() || round.workers().isEmpty() ? solver.get() : timer.solve(solver);
    solveNanos += System.nanoTime() - start;
    return plan;
  }

  @Override
  public @Nullable TaskEntry endedTask(String taskId) {
    return stored.get().endedTask(taskId);
  }

  @Override
  public List<String> endedAfter(String taskId, int most) {
    return stored.get().endedAfter(taskId, most);
  }

  private void add(Object what) {
    deeds.add(new Deed(what, clock.getAsLong()));
    if (deeds.size() % DEEDS_BETWEEN_LOOKS == 0) {
      timer.check();
      if (deeds.size() > MOST_DEEDS) {
        throw new IllegalStateException("it had not ended after " + MOST_DEEDS + " changes");
      }
    }
  }
}
