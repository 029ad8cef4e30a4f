package allocator.http.board;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.StopOutlook;
import allocator.dispatch.Zone;
import allocator.dispatch.event.Slot;
import allocator.http.words.StopWords;
import allocator.round.Place;
import allocator.schedule.StopKind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a worker is to do, in order, as the map draws it.
 *
 * @param published its queue
 * @param planned its tentative tasks, with the stops between them
 */
record Legs(List<Leg> published, List<Leg> planned) {

  /** A task, or else a stop, with the way to it. */
  record Leg(Slot slot, @Nullable Place place, @Nullable StopKind stop) {}

  static Legs of(
      Zone zone, String workerId, Map<String, Slot> route, StopOutlook outlook, long now) {
    List<Leg> planned = new ArrayList<>();
    outlook
        .planned()
        .forEach(
            order ->
                planned.add(
                    new Leg(order.slot(), order.place(), requireNonNull(order.stop()).kind())));
    route.forEach(
        (id, slot) ->
            planned.add(new Leg(slot, requireNonNull(zone.task(id, now)).spec().place(), null)));
    planned.sort(Comparator.comparingLong(leg -> leg.slot.start()));
    return new Legs(
        zone.queueOf(workerId).stream()
            .map(entry -> new Leg(StopWords.slotOf(entry), entry.spec().place(), entry.stopKind()))
            .toList(),
        planned);
  }

  Stream<Leg> all() {
    return Stream.concat(published.stream(), planned.stream());
  }

  /** Returns the two ends of each way to the base, for a worker that is now here. */
  List<List<Place>> waysToBase(@Nullable Place start) {
    List<List<Place>> ways = new ArrayList<>();
    Place here = start;
    for (Leg leg : all().toList()) {
      if (leg.stop != null && leg.place != null && here != null && !here.equals(leg.place)) {
        ways.add(List.of(here, leg.place));
      }
      here = leg.place != null ? leg.place : here;
    }
    return ways;
  }
}
