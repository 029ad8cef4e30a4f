package allocator.http.api;

import allocator.dispatch.event.After;
import allocator.dispatch.event.Repeat;
import allocator.dispatch.event.TaskSpec;
import allocator.dispatch.settings.Settings;
import allocator.files.text.BadInputException;
import allocator.http.access.HttpProblem;
import allocator.streams.ZoneDirectory;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Whether a revision would bring an ended task back, and how it must be dated for that. */
public record Reopening(ZoneDirectory zones, Peers peers, Settings settings) {
  /** Release 2 does not tell a cancel's own time. Instances' clocks are taken to be this close. */
  private static final Duration SKEW = Duration.ofSeconds(5);

  /** Throws if the zone would leave it ended, or end it again at once. */
  void requireHope(String zone, boolean wasCompleted, TaskSpec before, TaskSpec edited) {
    Repeat repeat = edited.repeat();
    Long deadline = edited.deadline();
    After after = edited.after();
    long now = System.currentTimeMillis();
    if (wasCompleted && before.repeat() == null && edited.tellsTheSameAs(before)) {
      throw HttpProblem.conflict(
          "unchanged",
          "the task is done; to have it done again, change its note, place, duration or sensors,"
              + " or add a new task");
    } else if (repeat != null && repeat.end() <= now) {
      throw hopeless("repeatUntil", "the site's end has passed; give it a later one, or none");
    } else if (deadline != null && deadline - settings.shortestMillis(edited) < now) {
      throw hopeless(
          "deadline",
          (deadline < now
                  ? "the task's deadline has passed"
                  : "the task takes longer than is left until its deadline")
              + ", so it would expire again at once; give it a later one, or none");
    } else if (after != null && stateOf(zone, after.taskId()).matches("CANCELLED|EXPIRED")) {
      throw hopeless(
          "after",
          "the task comes after "
              + BadInputException.quote(after.taskId())
              + ", which ended without being done; reopen that first, or let this one go without"
              + " it");
    }
  }

  /**
   * Returns the earliest time from now that beats the task's cancels. A later one would make the
   * next cancel lose.
   */
  static long timeFor(JsonNode task, boolean hasLostOnce) {
    long now = System.currentTimeMillis();
    if (task.has("cancelledAt")) {
      return Math.max(now, Instant.parse(task.path("cancelledAt").asText()).toEpochMilli() + 1);
    }
    return hasLostOnce ? now + SKEW.toMillis() : now;
  }

  /** Whether the last revision left it cancelled, and no cancel has come since. */
  static boolean lostToEarlierCancel(JsonNode task) {
    JsonNode history = task.path("history");
    return task.path("state").asText().equals("CANCELLED")
        && history.path(history.size() - 1).path("event").asText().equals("REVISED");
  }

  static HttpProblem hopeless(@Nullable String field, String why) {
    return HttpProblem.conflict("hopeless", why).about(field);
  }

  private String stateOf(String zone, String id) {
    String owner = zones.ownerOf(zone);
    ObjectNode found =
        owner == null ? new LocalZone(zones, zone).search(id) : peers.search(owner, zone, id);
    return found.path("task").path("state").asText();
  }
}
