package allocator.dispatch.routes;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.entry.Holder;
import allocator.dispatch.entry.Sighting;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.Trail;
import allocator.dispatch.entry.Underway;
import allocator.dispatch.event.Revocation;
import allocator.dispatch.event.Slot;
import allocator.dispatch.learning.Finish;
import allocator.dispatch.learning.Learner;
import allocator.dispatch.learning.Sample;
import allocator.dispatch.state.Course;
import allocator.dispatch.state.Gait;
import allocator.dispatch.state.Member;
import allocator.dispatch.state.Queues;
import allocator.dispatch.state.ZoneState;
import allocator.round.Limits;
import allocator.round.Phase;
import allocator.round.Place;
import allocator.schedule.Lognormal;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * Under {@code --on-time}, follows each worker's running task. It keeps the expected finish up to
 * date, hands on the tasks behind it that have no hope left, and learns from its completion.
 */
final class Watch {
  // The chances that a worker who is only slow has finished by its time-out.
  private static final double UNSEEN = 0.99;
  private static final double SEEN = 0.9995;

  /**
   * A worker that is seen to be at it keeps its task for so many times the expected way and work,
   * at least.
   */
  private static final int PATIENCE = 3;

  /** With no position, the next review comes when this share of the expected rest has passed. */
  private static final double REVIEW_SHARE = 0.7;

  private static final long LEAST_REVIEW_MILLIS = 70_000;

  /** An expected finish that has moved by more than this calls for a round. */
  private static final long STRAY_MILLIS = 240_000;

  private final ZoneState state;
  private final Queues queues;

  Watch(ZoneState state, Queues queues) {
    this.state = state;
    this.queues = queues;
  }

  /** Begins to follow the tasks that have come to the head of their queues. */
  void catchUp() {
    if (!state.unwatched.isEmpty()) {
      state.unwatched.stream()
          .sorted(Comparator.comparing(Member::id))
          .toList()
          .forEach(this::review);
    }
  }

  void see(Member member, Sighting seen) {
    Underway underway = member.underway();
    TaskEntry head = member.queue.head();
    if (underway != null && head != null && !underway.trail().hasArrived()) {
      Place position = requireNonNull(seen.place());
      Place place = head.spec().place();
      expect(
          member,
          head,
          underway
              .trail()
              .after(
                  seen.time(),
                  Trail.isAt(position, place),
                  state.settings().leg(member.spec(), position, place)));
    } else if (underway != null) {
      review(member);
    }
  }

  void review(Member member) {
    Underway underway = member.underway();
    TaskEntry head = member.queue.head();
    if (head != null && !head.isStop()) {
      expect(
          member,
          head,
          underway != null
              ? underway.trail()
              : Trail.begin(
                  head.assignee().setOff(),
                  state
                      .settings()
                      .leg(member.spec(), member.entry().place(), head.spec().place())));
    }
  }

  /** The task may have timed out since, and it is the slow ones that do. */
  void learn(Member member, TaskEntry task, long time, @Nullable Long startedAt) {
    Underway underway = member.entry().underway();
    Holder holder = task.holder(member.id());
    if (member.forecast().learns()
        && underway != null
        && holder != null
        && underway.isOf(task.id(), holder)) {
      Sample sample =
          Sample.of(
              task.spec(),
              member.id(),
              underway.trail(),
              startedAt,
              time,
              member.forecast().of(member.id()).way());
      if (sample != null) {
        state.learn(Learner.learn(sample, state.lessons::get, state.now()));
      }
      state.put(member.entry().withUnderway(null));
    }
  }

  private void expect(Member member, TaskEntry head, Trail trail) {
    long now = state.now();
    Underway before = member.underway();
    Holder holder = head.assignee();
    Finish finish = Finish.of(head, member.id(), trail, member.forecast());
    Lognormal left = finish.leftAt(now);
    long end = now + (long) (1000 * Math.min(2 * Limits.MAX_SECONDS, left.mean()));
    long due = Math.max(head.assignment().end(), member.entry().freeAt());
    long review = now + Math.max(LEAST_REVIEW_MILLIS, (long) (REVIEW_SHARE * (double) (end - now)));
    state.put(
        member
            .entry()
            .withUnderway(
                new Underway(
                    head.id(),
                    trail,
                    end,
                    (int) Math.min(Limits.MAX_SECONDS, left.deviation()),
                    before == null ? head.assignment().end() : before.plannedEnd(),
                    due >= now ? Math.min(review, due + 1) : review,
                    timeOut(holder, trail, finish, before),
                    due < now)));
    handOn(member, end);
    Underway after = member.underway();
    if (after != null
        && !state.waiting.isEmpty()
        && (Math.abs(end - after.plannedEnd()) > STRAY_MILLIS
            || !new Course(member, state.settings(), state.nextClose()).routeHolds())) {
      state.put(member.entry().withUnderway(after.withPlannedEnd(end)));
      state.requestRound(member);
    }
  }

  /** Positions that come no nearer must not put it off for ever. */
  private long timeOut(Holder holder, Trail trail, Finish finish, @Nullable Underway before) {
    long expected = holder.expectedEnd() - holder.setOff();
    long grace = state.settings().completionGrace().toMillis();
    if (!trail.showsHeadway()) {
      return before != null ? before.timeOut() : finish.quantile(UNSEEN);
    }
    long patient = holder.setOff() + PATIENCE * expected + grace;
    return Math.max(
        patient,
        Math.min(finish.quantile(SEEN), holder.setOff() + 4 * PATIENCE * expected + grace));
  }

  /**
   * Takes back what is published behind a task that ends then, if it would end past its deadline or
   * its shift.
   */
  private void handOn(Member member, long headEnd) {
    long free = headEnd;
    for (TaskEntry task :
        member.queue.toList().stream().skip(1).filter(task -> !task.isInRecharge()).toList()) {
      Slot slot = task.assignment();
      long delay = Math.max(0, free - slot.setOff());
      long soonest =
          slot.start() + delay + 1000L * member.forecast().margins.quickest(slot.workSeconds());
      long home =
          slot.end()
              + delay
              + 1000L
                  * Gait.of(member, state.settings())
                      .leg(task.spec().place(), member.worker().endPlace());
      if (delay > 0
          && !task.isStop()
          && (soonest > task.deadline()
              || (slot.phase() == Phase.INITIAL && home > member.until()))) {
        queues.revoke(task, Revocation.DELAYED, state.now());
      } else {
        free = slot.end() + delay;
      }
    }
  }
}
