package allocator.dispatch;

import allocator.dispatch.event.TaskSpec;

/** What a dispatcher adds to a task in a scenario. */
record Controls(int revision, String assignTo, int readings, String payload) {
  TaskSpec on(TaskSpec task) {
    return task.with()
        .revision(revision)
        .assignTo(assignTo)
        .readings(readings)
        .payload(payload)
        .build();
  }
}
