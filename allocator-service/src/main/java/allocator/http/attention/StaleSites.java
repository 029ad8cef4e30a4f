package allocator.http.attention;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.entry.Readings;
import allocator.dispatch.entry.Series;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.Slot;
import allocator.http.words.Explanations;
import allocator.http.words.Wait;
import allocator.http.words.Waits;
import allocator.http.words.Words;
import allocator.round.Reason;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;

/** Finds the sites whose reading is overdue. */
public final class StaleSites {
  private StaleSites() {}

  /** Returns when a site goes stale. One that was never read has a period from its opening. */
  public static long staleFrom(TaskEntry site) {
    return site.progress().latest().isEmpty()
        ? site.opensAt() + requireNonNull(site.spec().repeat()).millis()
        : site.freshUntil();
  }

  static Optional<Concern> of(TaskEntry site, Waits waits) {
    long from = staleFrom(site);
    return from < waits.now()
        ? Optional.of(
            new Concern(Concern.Kind.STALE, site.id(), from, json -> describe(json, site, waits)))
        : Optional.empty();
  }

  private static void describe(ObjectNode json, TaskEntry site, Waits waits) {
    long now = waits.now();
    Series series = site.progress();
    String words = Explanations.ofSite(site, now).words();
    json.put("priority", site.spec().priority()).put("revision", site.revision());
    if (!series.latest().isEmpty()) {
      json.put("ageSeconds", (now - series.readAt()) / 1000);
    }
    String visitId = series.liveVisit();
    TaskEntry visit = visitId == null ? null : waits.zone().task(visitId, now);
    json.put("words", visit == null ? words : words + " " + describeVisit(json, visit, waits));
  }

  /** Adds who has the visit, or why no one has, and returns the same as a sentence. */
  private static String describeVisit(ObjectNode json, TaskEntry visit, Waits waits) {
    List<TaskEntry> parts = Readings.parts(visit);
    Optional<Slot> underway =
        parts.stream().filter(TaskEntry::isAssigned).map(TaskEntry::assignment).findFirst();
    underway.ifPresent(slot -> json.put("workerId", slot.workerId()));
    for (TaskEntry part : parts) {
      if (part.waits() && part.tentative() == null) {
        Wait wait = waits.of(part);
        Reason reason = wait.reason();
        json.put("reason", reason == null ? null : reason.name());
        return Words.about("Its next visit", wait.words());
      }
    }
    if (underway.isPresent()) {
      return underway.get().workerId() + " is on the way.";
    }
    String planned = Readings.nextWorker(visit);
    json.put("plannedFor", planned);
    return "Its next visit is planned for " + planned + ".";
  }
}
