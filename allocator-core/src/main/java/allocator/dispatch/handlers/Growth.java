package allocator.dispatch.handlers;

import allocator.dispatch.entry.Footprint;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.TaskSpec;
import allocator.dispatch.state.Member;
import allocator.dispatch.state.ZoneState;
import org.jspecify.annotations.Nullable;

/** How much an input would add to a zone's {@link Footprint}. It changes nothing. */
public final class Growth {
  private Growth() {}

  /** Returns the most that it can add to any zone. */
  public static long atMost(Input input) {
    if (input instanceof Input.TaskPublished event) {
      return Footprint.ZONE + ofNew(event.spec());
    }
    return Footprint.ZONE
        + (input instanceof Input.WorkerOnline event
            ? Footprint.of(event.spec())
            : Footprint.WORKER);
  }

  /** Returns 0 for a repeat, and for whatever only ends or updates what is there. */
  public static long of(Input input, ZoneState state, long now) {
    if (input instanceof Input.TaskCompleted || input instanceof Input.TaskDeclined) {
      return 0;
    } else if (!state.exists()) {
      return atMost(input);
    } else if (input instanceof Input.TaskCancelled) {
      return 0;
    } else if (input instanceof Input.TaskPublished event) {
      return of(event, state.lookUp(event.key(), now));
    }
    Member known = state.members.get(input.key());
    if (input instanceof Input.WorkerOnline event) {
      return Math.max(
          0, Footprint.of(event.spec()) - (known == null ? 0 : Footprint.of(known.entry())));
    }
    return known == null ? Footprint.WORKER : 0;
  }

  private static long of(Input.TaskPublished event, @Nullable TaskEntry known) {
    if (known != null && event.spec().revision() <= known.revision()) {
      return 0;
    }
    long held = known == null ? 0 : Footprint.of(known);
    return held == 0 ? ofNew(event.spec()) : Math.max(0, Footprint.of(event.spec()) - held);
  }

  /** A site comes with its visit. */
  private static long ofNew(TaskSpec spec) {
    return (spec.repeat() == null ? 1 : 2) * Footprint.of(spec);
  }
}
