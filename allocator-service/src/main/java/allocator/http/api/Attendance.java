package allocator.http.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import allocator.dispatch.entry.WorkerEntry;
import allocator.http.access.Grantee;
import allocator.http.access.HttpProblem;
import allocator.streams.ZoneDirectory;
import com.fasterxml.jackson.databind.JsonNode;
import java.net.URLEncoder;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Whether a worker is at work, as its zone has it now.
 *
 * @param sinceMillis when its shift begins
 */
record Attendance(boolean online, boolean silent, long sinceMillis) {
  private static final Attendance OFF = new Attendance(false, false, 0);

  /** A phone that stands still makes no new fix, so one from just before a shift still serves. */
  private static final long LEAD_MILLIS = 900_000;

  /** Returns why a fix of that time is not to be stored, or null if it is. */
  @Nullable String objectionTo(long timeMillis) {
    if (!online || timeMillis < sinceMillis - LEAD_MILLIS) {
      return "the worker is not on a shift" + (online ? " at the time of the fix" : "");
    }
    return silent ? "the worker is silent, and must answer in person" : null;
  }

  /** Asks the instance that has the zone. */
  static Attendance of(Grantee.OfWorker worker, ZoneDirectory zones, Peers peers) {
    String owner = zones.ownerOf(worker.zone());
    if (owner != null) {
      return ask(owner, worker, peers);
    }
    return zones
        .inspect(
            worker.zone(),
            (totals, zone) -> {
              WorkerEntry entry = zone.worker(worker.workerId());
              return entry == null || !entry.isOnline()
                  ? OFF
                  : new Attendance(true, entry.isSilent(), entry.lastShift().begins());
            })
        .orElse(OFF);
  }

  private static Attendance ask(String owner, Grantee.OfWorker worker, Peers peers) {
    String search =
        "/api/search?zone="
            + URLEncoder.encode(worker.zone(), UTF_8)
            + "&id="
            + URLEncoder.encode(worker.workerId(), UTF_8);
    try {
      JsonNode found = peers.askAsInstance(owner, search).path("worker");
      return found.path("state").asText().equals("ONLINE")
          ? new Attendance(
              true,
              found.path("silent").asBoolean(),
              Instant.parse(found.at("/shift/start").asText()).toEpochMilli())
          : OFF;
    } catch (HttpProblem unknownZone) {
      return OFF;
    }
  }
}
