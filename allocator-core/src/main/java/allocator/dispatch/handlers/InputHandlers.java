package allocator.dispatch.handlers;

import allocator.dispatch.event.Input;
import allocator.dispatch.event.Outcome;
import allocator.dispatch.planning.Planner;
import allocator.dispatch.state.Queues;
import allocator.dispatch.state.ZoneState;
import java.util.function.Supplier;

/** Hands each input to its handler. */
public class InputHandlers {
  private final ZoneState state;
  private final Queues queues;
  private final Breaches breaches;
  private final Supplier<Planner> planner;

  public InputHandlers(
      ZoneState state, Queues queues, Breaches breaches, Supplier<Planner> planner) {
    this.state = state;
    this.queues = queues;
    this.breaches = breaches;
    this.planner = planner;
  }

  /** Applies the input. While the zone is {@code held}, it makes no extension. */
  public Outcome handle(Input input, boolean held) {
    Outcome outcome = route(input, held);
    new Sequels(state, queues).run();
    return outcome;
  }

  private Outcome route(Input input, boolean held) {
    Silence silence = new Silence(state, queues);
    if (input instanceof Input.TaskPublished event) {
      return new PublishHandler(state, new Revisions(state, queues)).handle(event);
    } else if (input instanceof Input.TaskCompleted event) {
      return new CompletionHandler(state, queues, silence).handle(event);
    } else if (input instanceof Input.TaskDeclined event) {
      return new DeclineHandler(state, queues, silence).handle(event);
    } else if (input instanceof Input.WorkerOnline event) {
      return new OnlineHandler(state, silence, queues, breaches).handle(event);
    } else if (input instanceof Input.PossibilityReported event) {
      return new ReportHandler(state, silence, breaches, planner).handle(event, held);
    } else if (input instanceof Input.WorkerOffline event) {
      return new OfflineHandler(state, silence, queues).handle(event);
    } else if (input instanceof Input.WorkerStatus event) {
      return new StatusHandler(state, queues, silence).handle(event);
    }
    return new CancelHandler(state, queues).handle((Input.TaskCancelled) input);
  }
}
