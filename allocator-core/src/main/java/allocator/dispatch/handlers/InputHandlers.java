package allocator.dispatch.handlers;

import allocator.dispatch.event.Input;
import allocator.dispatch.event.Rejection;
import allocator.dispatch.planning.Planner;
import allocator.dispatch.state.Queues;
import allocator.dispatch.state.ZoneState;
import org.jspecify.annotations.Nullable;

/** Hands each input to its handler. */
public final class InputHandlers {
  private final PublishHandler publish;
  private final CancelHandler cancel;
  private final CompletionHandler completion;
  private final DeclineHandler decline;
  private final OnlineHandler online;
  private final ReportHandler report;
  private final OfflineHandler offline;

  public InputHandlers(ZoneState state, Queues queues, Planner planner) {
    Breaches breaches = new Breaches(state, queues);
    publish = new PublishHandler(state);
    cancel = new CancelHandler(state, queues);
    completion = new CompletionHandler(state, queues);
    decline = new DeclineHandler(state, queues);
    online = new OnlineHandler(state, queues, breaches);
    report = new ReportHandler(state, breaches, planner);
    offline = new OfflineHandler(state, queues);
  }

  /** Applies the input. While the zone is {@code held}, it makes no extension. */
  public @Nullable Rejection handle(Input input, boolean held) {
    if (input instanceof Input.TaskPublished event) {
      return publish.handle(event);
    } else if (input instanceof Input.TaskCompleted event) {
      return completion.handle(event);
    } else if (input instanceof Input.TaskDeclined event) {
      return decline.handle(event);
    } else if (input instanceof Input.WorkerOnline event) {
      return online.handle(event);
    } else if (input instanceof Input.PossibilityReported event) {
      return report.handle(event, !held);
    } else if (input instanceof Input.WorkerOffline event) {
      return offline.handle(event);
    }
    cancel.handle((Input.TaskCancelled) input);
    return null;
  }
}
