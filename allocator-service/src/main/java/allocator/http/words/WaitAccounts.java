package allocator.http.words;

import static allocator.http.words.Words.iso;
import static allocator.http.words.Words.span;

import allocator.dispatch.Zone;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.Slot;
import allocator.dispatch.planning.DirectTrip;
import allocator.round.Reason;
import allocator.schedule.Timing;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How each {@link Cause} is told. Its words are one sentence, which begins with "It". */
final class WaitAccounts {
  private final Wait wait;
  private final TaskEntry task;
  private final Zone zone;
  private final @Nullable String pin;

  private WaitAccounts(Wait wait) {
    this.wait = wait;
    task = wait.task();
    zone = wait.waits().zone();
    pin = task.spec().assignTo();
  }

  static Account of(Wait wait) {
    return new WaitAccounts(wait).tell();
  }

  private Account tell() {
    return switch (wait.cause()) {
      case AFTER_UNKNOWN ->
          new Account(
              "waits until "
                  + task.awaited()
                  + " is completed, which this zone does not know yet; publish that task, or check"
                  + " its id",
              "It comes after " + task.awaited() + ", but this zone has no task of that name.");
      case AFTER_ANOTHER ->
          new Account(
              "waits until " + task.awaited() + " is completed",
              "It waits until " + task.awaited() + " is done.");
      case NOT_NEEDED ->
          new Account(
              "is not needed, since its site stays fresh to its end",
              "It is not needed, since the site stays fresh to its end.");
      case NO_ROUTES ->
          new Account(
              "waits until the zone runs in routes mode again, since fill mode plans no visit",
              "It waits because the service is not set up to plan routes, which visits need.");
      case ABSENT, NO_SHIFT -> noWorker();
      case MISSING_SENSOR -> missingSensors();
      case OFF_ROAD -> {
        String far = Explanations.offRoad(zone.settings());
        yield new Account(
            far + "; check its lat and lon", "It " + far + ", so its place may be wrong.");
      }
      case OUT_OF_REACH -> outOfReach();
      case BEYOND_BATTERY ->
          Sortie.best(wait.waits().sortiesTo(task))
              .filter(Sortie::hasWay)
              .map(sortie -> new Account(sortie.explanation(), "It " + sortie.words() + "."))
              .orElseGet(this::outOfReach);
      case TOO_LONG, DEADLINE -> outOfTime();
      case DECLINED -> declined();
      case TOO_FEW ->
          new Account(
              "waits for one more worker that could do it, since each reading needs its own",
              "It needs one more worker, since each reading must come from someone else.");
      case UNTRIED ->
          new Account(
              (pin == null ? "" : "is pinned to " + pin + ", and ") + "waits for the next round",
              wait.opensLater() ? wait.start() + "." : "It is about to be planned.");
      case BUSY -> {
        String hindrances = wait.waits().hindrances(task);
        yield pin != null
            ? pinned("who " + hindrances, "who " + hindrances)
            : new Account(
                "waits because every worker that could do it " + hindrances,
                "It waits because everyone who could do it " + hindrances + ".");
      }
    };
  }

  private Account pinned(String explanation, String words) {
    return new Account(
        "is pinned to " + pin + ", " + explanation,
        "It is reserved for " + pin + ", " + words + ".");
  }

  private Account noWorker() {
    boolean absent = wait.cause() == Cause.ABSENT;
    String noShift = " shift at a time when it could be done";
    Account now;
    if (pin != null) {
      now =
          absent
              ? pinned("who is not online", "who is not on shift")
              : pinned("who has no" + noShift, "who has no" + noShift);
    } else if (absent) {
      now =
          new Account("waits because no worker is online", "It waits because no one is on shift.");
    } else {
      now =
          new Account(
              "waits because no worker has a" + noShift,
              "It waits because no one has a" + noShift + ".");
    }
    String who = pin == null ? "no one has a" : pin + ", for whom it is reserved, has no";
    return wait.opensLater()
        ? new Account(now.explanation(), wait.start() + ", and " + who + " shift at that time.")
        : now;
  }

  private Account missingSensors() {
    List<String> wanted = wait.sensorsWanted();
    String names = Words.list(wanted);
    String needs = "needs " + String.join(" and ", wanted);
    if (pin != null) {
      return pinned("who lacks one of its sensors", "who lacks " + names);
    } else if (wait.sensorsLacking().isEmpty()) {
      return new Account(
          needs + " together, which no one worker online has",
          "It needs " + names + " together, and no one worker on shift has them all.");
    }
    boolean atOtherTimes =
        wait.waits().shiftsWith(wanted.get(0)).stream()
            .anyMatch(shift -> shift.spec().sensors().containsAll(wanted));
    String when = atOtherTimes ? " at a time when it could be done" : "";
    return new Account(
        needs + ", which no worker online has" + when,
        "It needs " + names + ", which no worker on shift has" + when + ".");
  }

  private Account outOfReach() {
    boolean onRoads = zone.settings().roads() != null;
    if (pin != null) {
      String or = onRoads ? ", or who has no road to it" : "";
      return pinned("whose radius it lies outside" + or, "whose area it lies outside" + or);
    }
    String and = onRoads ? " and has a road to it" : "";
    return new Account(
        "lies outside the radius of every worker online that has the sensors for it" + and,
        "It lies outside the area of everyone who is on shift"
            + (task.spec().sensors().isEmpty() ? "" : " with the sensors for it")
            + and
            + ".");
  }

  private Account declined() {
    return pin != null
        ? pinned("who declined it; revise it to another worker, or to none", "who declined it")
        : new Account(
            "was declined, and no other worker online could do it"
                + (task.visit() == null ? "" : "; a new visit takes its place after a period"),
            "It was declined, and no one else on shift can do it.");
  }

  private Account outOfTime() {
    DirectTrip trip =
        zone.settings().plansRoutes() ? zone.bestTrip(task, wait.waits().now()) : null;
    if (trip != null) {
      Account missed =
          trip.hitsABreak()
              ? amongBreaks(trip)
              : trip.obstacle() == Reason.DEADLINE ? pastDeadline(trip) : pastShift(trip);
      return new Account(
          (pin == null ? "" : "is pinned to " + pin + ", and ")
              + missed.explanation()
              + levelOf(trip),
          (pin == null ? "It " : "It is reserved for " + pin + ", and ") + missed.words());
    }
    int seconds = task.spec().durationSeconds();
    String takes = span(task.spec().durationMillis());
    if (wait.cause() == Cause.TOO_LONG) {
      return pin != null
          ? pinned(
              "who has less than its " + seconds + " s left online",
              "whose shift has less than the " + takes + " left that it takes")
          : new Account(
              "takes " + seconds + " s, more than any suitable worker has left online",
              "It takes "
                  + takes
                  + ", and no one who could do it has that much of a shift left"
                  + (wait.opensLater() ? " by then." : "."));
    }
    String deadline = iso(task.deadline());
    return pin != null
        ? pinned(
            "who cannot end it by its deadline, " + deadline,
            "who cannot finish it by its deadline at " + deadline)
        : new Account(
            "cannot end by its deadline, " + deadline + ", even if started at once" + whyKept(),
            "It takes " + takes + ", so no one can finish it by its deadline at " + deadline + ".");
  }

  private Account amongBreaks(DirectTrip trip) {
    String fits =
        " does not fit before or after the breaks of "
            + trip.slot().workerId()
            + (trip.obstacle() == Reason.DEADLINE
                ? " by its deadline at " + iso(task.deadline())
                : "");
    return new Account(
        "takes " + task.spec().durationSeconds() + " s, which" + fits,
        "takes " + span(task.spec().durationMillis()) + ", which" + fits + ".");
  }

  private Account pastDeadline(DirectTrip trip) {
    long late = trip.slot().end() - task.deadline();
    String deadline = iso(task.deadline());
    return new Account(
        atBest(trip)
            + ", which is "
            + Timing.roundUp(late, 1000) / 1000
            + " s past its deadline, "
            + deadline
            + whyKept(),
        "cannot be done by its deadline at "
            + deadline
            + ": at best "
            + nearest(trip)
            + " would finish "
            + span(late)
            + " late.");
  }

  private Account pastShift(DirectTrip trip) {
    int home = trip.wayHomeSeconds();
    long end = trip.slot().end();
    boolean lacksOnlyTheMargin = end + 1000L * home <= trip.until();
    return new Account(
        atBest(trip)
            + (home > 0 ? " and then need " + home + " s to its end place" : "")
            + ", but its shift ends at "
            + iso(trip.until()),
        "does not fit into a shift: at best "
            + nearest(trip)
            + " would finish at "
            + iso(end)
            + (home > 0 ? " and then need " + span(1000L * home) + " to get back" : "")
            + (lacksOnlyTheMargin
                ? ", which is too close to the shift's end at "
                : ", but the shift ends at ")
            + iso(trip.until())
            + ".");
  }

  private String atBest(DirectTrip trip) {
    Slot slot = trip.slot();
    return String.format(
        "cannot be reached in time: at best %s, %s s away, would do its %s s by %s",
        slot.workerId(), slot.travelSeconds(), task.spec().durationSeconds(), iso(slot.end()));
  }

  private static String nearest(DirectTrip trip) {
    Slot slot = trip.slot();
    return slot.workerId()
        + (slot.travelSeconds() == 0 ? "" : ", who is " + span(slot.travelMillis()) + " away,");
  }

  private String levelOf(DirectTrip trip) {
    Double level = zone.settings().onTime();
    return level == null
        ? ""
        : "; these are the expected times"
            + (trip.obstacle() == Reason.TOO_LONG && !trip.hitsABreak() && level > 0.5
                ? ", and --on-time " + level + " also keeps a margin before the shift's end"
                : "");
  }

  private String whyKept() {
    return task.mayYetBeReported()
        ? "; it is kept until then, since it timed out and may yet be reported"
        : "";
  }
}
