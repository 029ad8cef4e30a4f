package allocator.http.words;

import static allocator.http.words.Words.iso;

import allocator.dispatch.Zone;
import allocator.dispatch.entry.Holder;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.settings.Settings;
import allocator.round.Reason;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Why a task expired. */
final class Losses {
  private Losses() {}

  static Account of(TaskEntry task, @Nullable Reason reason, Zone zone) {
    String predecessor = task.awaited() + ", which it comes after, ";
    if (reason == null) {
      String cause = "expired because " + predecessor + "was cancelled or expired";
      return new Account(cause, "It " + cause + ".");
    }
    boolean blocked = task.awaited() != null;
    return new Account(
        "expired while it waited, for the reason "
            + reason
            + (blocked ? "; " + predecessor + "had not been completed" : ""),
        limit(task, zone.settings())
            + ", because "
            + (blocked
                ? predecessor + "was not done in time"
                : Sortie.ofExpired(zone, task)
                    .map(sortie -> "it " + sortie.words())
                    .orElseGet(() -> cause(task, reason)))
            + ".");
  }

  private static String limit(TaskEntry task, Settings settings) {
    if (task.visit() != null) {
      return "It was not done before its site ended";
    }
    return task.staleAt(settings) < task.deadline() - task.spec().durationMillis()
        ? "It expired after waiting for " + Words.span(settings.timeToLive().toMillis())
        : "It missed its deadline at " + iso(task.deadline());
  }

  private static String cause(TaskEntry task, Reason reason) {
    Optional<Holder> unheard = task.holders().stream().filter(Holder::timedOut).findFirst();
    if (unheard.isPresent() && task.reading() == 0) {
      return unheard.get().slot().workerId()
          + " never reported it done, and no one else took it over";
    }
    String pin = task.spec().assignTo();
    String only = pin + ", for whom it was reserved, ";
    String sensors = Words.list(task.spec().sensors());
    return switch (reason) {
      case NO_WORKER ->
          (pin == null ? "no one had a" : only + "had no")
              + " shift at "
              + (task.spec().notBefore() == null
                  ? "a time when it could be done"
                  : "the time for which it was booked");
      case MISSING_SENSOR ->
          (pin == null ? "no one on shift had " : only + "did not have ") + sensors;
      case OUT_OF_REACH ->
          (pin == null ? "no one on shift could" : only + "could not") + " reach its place";
      case TOO_LONG ->
          pin == null
              ? "it did not fit into anyone's shift"
              : only + "had too little of a shift left";
      case DEADLINE ->
          (pin == null ? "no one could" : only + "could not") + " have finished it in time";
      case DECLINED ->
          pin == null ? "it was declined, and no one else could do it" : only + "declined it";
      case NO_CAPACITY -> (pin == null ? "everyone who could do it " : only) + "was busy";
    };
  }
}
