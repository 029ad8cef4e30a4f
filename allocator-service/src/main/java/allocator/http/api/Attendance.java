package allocator.http.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import allocator.dispatch.entry.WorkerEntry;
import allocator.http.access.Grantee;
import allocator.http.access.HttpProblem;
import allocator.streams.ZoneDirectory;
import com.fasterxml.jackson.databind.JsonNode;
import java.net.URLEncoder;

/** Whether a worker is at work, as its zone has it now. */
enum Attendance {
  AT_WORK,
  SILENT,
  OFF;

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
              return entry == null ? OFF : of(entry.isOnline(), entry.isSilent());
            })
        .orElse(OFF);
  }

  private static Attendance of(boolean online, boolean silent) {
    return !online ? OFF : silent ? SILENT : AT_WORK;
  }

  private static Attendance ask(String owner, Grantee.OfWorker worker, Peers peers) {
    String search =
        "/api/search?zone="
            + URLEncoder.encode(worker.zone(), UTF_8)
            + "&id="
            + URLEncoder.encode(worker.workerId(), UTF_8);
    try {
      JsonNode found = peers.askAsInstance(owner, search).path("worker");
      return of(found.path("state").asText().equals("ONLINE"), found.path("silent").asBoolean());
    } catch (HttpProblem unknownZone) {
      return OFF;
    }
  }
}
