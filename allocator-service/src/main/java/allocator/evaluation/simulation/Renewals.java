package allocator.evaluation.simulation;

import allocator.dispatch.event.Output;
import allocator.dispatch.event.Revocation;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Picks the {@link Output#renews renewals} out of the decisions, so that a simulated worker does
 * not drop a task that it keeps. A revocation that may begin one is held back until the next
 * decision or act of its instant.
 */
final class Renewals {
  private final Acts acts;
  private final Consumer<Output.TaskAssigned> renewed;
  private final Consumer<Output> others;
  private @Nullable Output held;

  Renewals(Acts acts, Consumer<Output.TaskAssigned> renewed, Consumer<Output> others) {
    this.acts = acts;
    this.renewed = renewed;
    this.others = others;
  }

  void hear(Output decision) {
    if (decision instanceof Output.TaskAssigned assigned && assigned.renews(held)) {
      held = null;
      renewed.accept(assigned);
      return;
    }
    release();
    if (decision instanceof Output.AssignmentRevoked revoked
        && revoked.reason() == Revocation.REVISED) {
      held = decision;
      acts.at(
          decision.stamp().time(),
          () -> {
            release();
            return null;
          });
    } else {
      others.accept(decision);
    }
  }

  private void release() {
    Output revoked = held;
    held = null;
    if (revoked != null) {
      others.accept(revoked);
    }
  }
}
