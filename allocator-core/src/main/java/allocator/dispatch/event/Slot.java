package allocator.dispatch.event;

import allocator.round.Phase;

/** A task's planned time in a worker's queue. */
public record Slot(String workerId, Phase phase, long start, long end) {}
