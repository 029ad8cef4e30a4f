package allocator.dispatch.handlers;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.entry.Battery;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.event.Input;
import allocator.dispatch.state.Course;
import allocator.dispatch.state.Member;
import allocator.dispatch.state.Reserves;
import allocator.dispatch.state.ZoneState;
import org.jspecify.annotations.Nullable;

/** A worker says what its battery has left. Of that too, the later statement holds. */
record Gauge(ZoneState state) {
  /** Returns the battery as the status has it, or null if that is no news. */
  @Nullable Battery read(Input.WorkerStatus event, long time) {
    Integer stated = event.enduranceSeconds();
    Member member = stated == null ? null : state.members.get(event.workerId());
    Battery known = member == null ? null : member.battery();
    if (stated == null || member == null || known == null) {
      return null;
    }
    long at = Math.max(time, member.shift().begins());
    int left = Math.min(stated, requireNonNull(member.spec().enduranceSeconds()));
    WorkerEntry.Status last = member.entry().status();
    boolean repeats =
        left == known.leftSeconds()
            && (at == known.at() || (last != null && last.statedTime() == event.time()));
    if (repeats || at < known.at() || time < member.shift().start()) {
      return null;
    }
    boolean away = known.away() || requireNonNull(Reserves.at(member, time)).away();
    return new Battery(known.base(), left, at, away);
  }

  /** What the battery no longer covers is revoked when the step ends. */
  void store(Member member, Battery battery) {
    Battery expected = Reserves.at(member, battery.at());
    if (expected == null || battery.at() < requireNonNull(member.battery()).at()) {
      return;
    }
    state.put(member, member.shift().withUpkeep(member.shift().upkeep().with(battery)));
    long moved = 1000L * Math.abs(battery.leftSeconds() - expected.leftAt(battery.at()));
    if (moved > state.settings().strayMillis()
        || !new Course(member, state.settings(), state.nextClose()).routeHolds()) {
      state.requestRound(member);
    }
  }
}
