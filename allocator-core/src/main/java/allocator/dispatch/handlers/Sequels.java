package allocator.dispatch.handlers;

import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.state.Queues;
import allocator.dispatch.state.ZoneState;

/** What follows for other tasks, once an input or a timer has made its own changes. */
record Sequels(ZoneState state, Queues queues) {
  void run() {
    for (String id = state.takeBearing(); id != null; id = state.takeBearing()) {
      TaskEntry task = state.task(id);
      if (task != null) {
        new Followers(state, queues).follow(task);
        new Sites(state, queues).follow(state.current(task));
      }
    }
    state.mode().mend();
  }
}
