package allocator.http.ended;

/** One use of a task's id. A zone that has forgotten a task takes its id for a new one. */
public record Life(String taskId, long publishedAtMillis) {}
