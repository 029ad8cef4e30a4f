package allocator.dispatch.routes;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.entry.Battery;
import allocator.dispatch.entry.Sighting;
import allocator.dispatch.entry.Stop;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.Trail;
import allocator.dispatch.entry.Upkeep;
import allocator.dispatch.event.Break;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Slot;
import allocator.dispatch.event.TaskSpec;
import allocator.dispatch.state.Member;
import allocator.dispatch.state.Order;
import allocator.dispatch.state.Queues;
import allocator.dispatch.state.Reserves;
import allocator.dispatch.state.StopCourse;
import allocator.dispatch.state.ZoneState;
import allocator.round.Limits;
import allocator.round.Place;
import allocator.round.Task;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;

/** Publishes the stops of workers that have breaks or a battery, and keeps the account of both. */
record Stops(ZoneState state, Queues queues) {
  private static final int LONGEST_WORKER_ID = Limits.MAX_ID_LENGTH - 32;

  /** Publishes the first of these, which is a stop, and the breaks within it. */
  void publishFirst(List<Order> orders) {
    for (int i = 0; i < orders.size() && (i == 0 || orders.get(i).isInRecharge()); i++) {
      Order order = orders.get(i);
      Slot slot = order.slot();
      TaskSpec spec =
          TaskSpec.of(
              Task.of(idOf(order), Math.max(1, Math.min(Limits.MAX_SECONDS, slot.workSeconds())))
                  .at(order.place()));
      queues.assign(
          TaskEntry.first(spec.id(), new Input.TaskPublished(state.now(), spec), state.now())
              .withStop(order.stop()),
          slot);
    }
  }

  /** Publishes the next stop of a worker that can wait for no task any longer. */
  void publishOverdue(Member member) {
    List<Order> orders = StopCourse.idle(member, state.settings(), state.now()).orders();
    publishFirst(orders);
    // Only a break that its shift has no time for leaves nothing to publish.
    for (Break lost : orders.isEmpty() ? member.owedBreaks() : List.<Break>of()) {
      store(member, member.shift().upkeep().having(lost));
    }
    state.requestRound(member);
  }

  void sendHome(Member member) {
    publishFirst(StopCourse.idle(member, state.settings(), state.now()).ordersHome());
    state.requestRound(member);
  }

  /** Notes what a task or a stop that has left the queue did to the battery and the breaks. */
  void account(Member member, TaskEntry entry, boolean done, long time) {
    Upkeep upkeep = member.shift().upkeep();
    Stop stop = entry.stop();
    if (done && stop != null && stop.of() != null) {
      upkeep = upkeep.having(stop.of());
    }
    Battery battery = upkeep.battery();
    if (battery != null) {
      Battery out =
          battery.leavingFor(entry.spec().place(), Math.min(time, entry.assignee().setOff()));
      upkeep = upkeep.with(done ? Reserves.after(entry, out, member.spec(), time) : out);
    }
    store(member, upkeep);
  }

  /** A worker that is seen away from its base runs its battery down, whether or not it was sent. */
  void noteAbsence(Member member) {
    Battery battery = member.battery();
    Place place = member.entry().place();
    if (battery == null || battery.away() || place == null || Trail.isAt(place, battery.base())) {
      return;
    }
    long seen =
        Stream.of(member.entry().position(), member.shift().lastStop())
            .filter(Objects::nonNull)
            .mapToLong(Sighting::time)
            .max()
            .orElse(Long.MIN_VALUE);
    if (seen >= battery.at()) {
      Battery expected = requireNonNull(Reserves.at(member, seen));
      store(
          member,
          member
              .shift()
              .upkeep()
              .with(expected.away() ? expected : battery.leavingFor(place, seen)));
    }
  }

  private void store(Member member, Upkeep upkeep) {
    if (!upkeep.equals(member.shift().upkeep())) {
      state.put(member, member.shift().withUpkeep(upkeep));
    }
  }

  /** The second of its start keeps it apart from the stops of all other days. */
  private String idOf(Order order) {
    String worker = order.slot().workerId();
    int length = Math.min(LONGEST_WORKER_ID, worker.codePointCount(0, worker.length()));
    String stem =
        worker.substring(0, worker.offsetByCodePoints(0, length))
            + "~"
            + requireNonNull(order.stop()).kind().name().toLowerCase(Locale.ROOT)
            + "-";
    long number = order.slot().start() / 1000;
    while (state.task(stem + number) != null) {
      number++;
    }
    return stem + number;
  }
}
