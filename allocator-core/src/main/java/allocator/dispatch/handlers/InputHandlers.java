package allocator.dispatch.handlers;

import allocator.dispatch.event.Input;
import allocator.dispatch.event.Outcome;
import allocator.dispatch.planning.Planner;
import allocator.dispatch.state.Queues;
import allocator.dispatch.state.ZoneState;
import java.util.function.Supplier;

/** Hands each input to its handler. */
public class InputHandlers {
  private final PublishHandler publish;
  private final CancelHandler cancel;
  private final CompletionHandler completion;
  private final DeclineHandler decline;
  private final OnlineHandler online;
  private final ReportHandler report;
  private final OfflineHandler offline;
  private final StatusHandler status;
  private final ZoneState state;

  public InputHandlers(
      ZoneState state, Queues queues, Breaches breaches, Supplier<Planner> planner) {
    this.state = state;
    Silence silence = new Silence(state, queues);
    publish = new PublishHandler(state, new Revisions(state, queues));
    cancel = new CancelHandler(state, queues);
    completion = new CompletionHandler(state, queues, silence);
    decline = new DeclineHandler(state, queues, silence);
    online = new OnlineHandler(state, silence, queues, breaches);
    report = new ReportHandler(state, silence, breaches, planner);
    offline = new OfflineHandler(state, silence, queues);
    status = new StatusHandler(state, queues, silence);
  }

  /** Applies the input. While the zone is {@code held}, it makes no extension. */
  public Outcome handle(Input input, boolean held) {
    Outcome outcome = route(input, held);
    state.mode().mend();
    return outcome;
  }

  private Outcome route(Input input, boolean held) {
    if (input instanceof Input.TaskPublished event) {
      return publish.handle(event);
    } else if (input instanceof Input.TaskCompleted event) {
      return completion.handle(event);
    } else if (input instanceof Input.TaskDeclined event) {
      return decline.handle(event);
    } else if (input instanceof Input.WorkerOnline event) {
      return online.handle(event);
    } else if (input instanceof Input.PossibilityReported event) {
      return report.handle(event, held);
    } else if (input instanceof Input.WorkerOffline event) {
      return offline.handle(event);
    } else if (input instanceof Input.WorkerStatus event) {
      return status.handle(event);
    }
    return cancel.handle((Input.TaskCancelled) input);
  }
}
