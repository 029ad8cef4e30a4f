package allocator.dispatch.handlers;

import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.state.Queues;
import allocator.dispatch.state.ZoneState;

/** What follows for other tasks, once an input, a timer or a round has made its own changes. */
public record Sequels(ZoneState state, Queues queues) {
  /** It leaves nothing for a later step, since a restart would lose that. */
  public void run() {
    do {
      while (state.relations.hasBearing()) {
        TaskEntry task = state.task(state.relations.takeBearing());
        if (task != null) {
          new Followers(state, queues).follow(task);
          new Sites(state, queues).follow(state.current(task));
        }
      }
      state.mode().mend();
    } while (state.relations.hasBearing());
  }
}
