package allocator.dispatch.entry;

import static java.util.Comparator.comparingLong;
import static java.util.Objects.requireNonNullElse;

import allocator.dispatch.event.Break;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which of a shift's breaks are still owed, and in which order they can all be taken. */
public final class Breaks {
  private static final Comparator<Break> SOONEST_OVER =
      comparingLong(Break::deadline).thenComparingLong(Break::notBefore);

  /**
   * A heartbeat gives whole seconds and takes time to send, so it moves the shift's end a little.
   */
  public static final long SLACK_MILLIS = 5_000;

  private Breaks() {}

  /** False for a break that an update has cut off the end of its shift. */
  public static boolean endsWithin(Break each, Shift shift) {
    return Math.max(each.notBefore(), shift.updatedAt()) + each.millis()
        <= shift.until() + SLACK_MILLIS;
  }

  /**
   * Returns those that are neither past, cut off, taken nor published, in their order.
   *
   * @param published the breaks in its worker's queue
   */
  public static List<Break> owed(Shift shift, List<Break> published) {
    List<Break> owed = new ArrayList<>(shift.spec().breaks());
    List<Break> edited = new ArrayList<>();
    for (List<Break> made : List.of(shift.upkeep().taken(), published)) {
      made.stream().filter(each -> !owed.remove(each)).forEachOrdered(edited::add);
    }
    // An update that edits a break does not earn the worker a second one.
    for (Break made : edited) {
      owed.stream().filter(made::overlaps).findFirst().ifPresent(owed::remove);
    }
    owed.removeIf(
        each -> each.lastStart() < shift.updatedAt() && shift.updatedAt() > shift.start());
    owed.removeIf(each -> !endsWithin(each, shift));
    owed.sort(SOONEST_OVER);
    return requireNonNullElse(
        inOrder(owed, Math.max(shift.begins(), shift.updatedAt()), shift.until()), owed);
  }

  /** Returns an order in which all can be taken between these times, or null if there is none. */
  public static @Nullable List<Break> inOrder(List<Break> breaks, long from, long until) {
    for (int i = 0; i < breaks.size(); i++) {
      if (Math.max(from, breaks.get(i).notBefore()) + breaks.get(i).millis()
          > Math.min(until, breaks.get(i).deadline())) {
        return null;
      }
    }
    if (breaks.stream().mapToLong(Break::millis).sum() > until - from) {
      return null;
    }
    for (int i = 0; i < breaks.size(); i++) {
      List<Break> others = new ArrayList<>(breaks);
      Break first = others.remove(i);
      List<Break> rest = inOrder(others, Math.max(from, first.notBefore()) + first.millis(), until);
      if (rest != null) {
        return Stream.concat(Stream.of(first), rest.stream()).toList();
      }
    }
    return breaks.isEmpty() ? breaks : null;
  }
}
