package allocator.dispatch.compat;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.Edition;
import allocator.dispatch.entry.Edits;
import allocator.dispatch.entry.Shift;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Outcome;
import allocator.dispatch.event.Output;
import allocator.dispatch.event.TaskSpec;
import allocator.dispatch.handlers.Breaches;
import allocator.dispatch.handlers.InputHandlers;
import allocator.dispatch.planning.Planner;
import allocator.dispatch.planning.Reasons;
import allocator.dispatch.settings.Settings;
import allocator.dispatch.state.Member;
import allocator.dispatch.state.ModeRules;
import allocator.dispatch.state.Queues;
import allocator.dispatch.state.SpecDiff;
import allocator.dispatch.state.ZoneListener;
import allocator.dispatch.state.ZoneState;
import allocator.dispatch.state.ZoneStore;
import allocator.round.Reason;
import allocator.round.Task;
import allocator.schedule.Timing;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * All the rules of release 1 that have since been corrected. Its journals record only inputs and
 * plans, so their replay needs these. Later journals record what happened, so no rule joins them.
 */
public final class FirstRelease implements Edition {
  private FirstRelease() {}

  /**
   * Returns the rules under which this version of the engine ran, as far as a replay needs them.
   */
  public static Edition editionOf(int engineVersion) {
    return engineVersion == 1 ? new FirstRelease() : CURRENT;
  }

  @Override
  public ZoneState state(
      String zone,
      Settings settings,
      Supplier<ModeRules> mode,
      SpecDiff diff,
      ZoneStore store,
      ZoneListener listener) {
    return new ZoneState(zone, settings, mode, diff, store, listener) {
      /** A late worker got more work, and each task timed out by its planned end. */
      @Override
      public boolean followsReports() {
        return false;
      }

      /** Time freed in the middle of a queue was offered to no one. */
      @Override
      public long spareMillis(Member member) {
        return 0;
      }

      /**
       * The time to live ran on during an assignment, and a task that had timed out got no more.
       */
      @Override
      public long expiry(TaskEntry task) {
        long stale = task.staleAt(settings());
        return Math.min(
            task.deadline() - task.spec().durationMillis() + 1,
            stale == Timing.NEVER
                ? stale
                : task.publishedAt() + settings().timeToLive().toMillis());
      }

      /** A task kept neither a history nor the time of a cancel. */
      @Override
      protected TaskEntry withHistory(@Nullable TaskEntry before, TaskEntry task) {
        return task.withEdits(Edits.NONE);
      }

      /** A time-out said nothing about its worker. */
      @Override
      public void put(WorkerEntry worker) {
        super.put(worker.withSilentSince(Timing.NEVER));
      }

      @Override
      public void decide(Function<Output.Stamp, Output> decision) {
        super.decide(decision.andThen(FirstRelease::bare));
      }
    };
  }

  @Override
  public Reasons reasons(ZoneState state) {
    return new Reasons(state) {
      /** A reason told only of the last round, or else of the last moment. */
      @Override
      public Reason toStore(TaskEntry task, Reason now) {
        return now;
      }

      @Override
      public Reason atExpiry(TaskEntry task) {
        return task.reason() != null ? task.reason() : of(task, state.now());
      }
    };
  }

  @Override
  public InputHandlers handlers(ZoneState state, Queues queues, Supplier<Planner> planner) {
    // An update spared no work that had started, and none that ended a moment too late.
    Breaches strict =
        new Breaches(state, queues) {
          @Override
          protected boolean mayGoOnOutOfReach(TaskEntry task) {
            return false;
          }

          @Override
          protected long latestEnd(Shift shift) {
            return shift.until();
          }
        };
    return new InputHandlers(state, queues, strict, planner) {
      @Override
      public Outcome handle(Input input, boolean held) {
        Outcome ignored = ignored(input, state);
        return ignored != null ? ignored : super.handle(input, held);
      }
    };
  }

  /** An assignment said nothing of its task but the id. */
  private static Output bare(Output output) {
    return output instanceof Output.TaskAssigned full
        ? new Output.TaskAssigned(
            full.stamp(),
            TaskSpec.of(Task.of(full.taskId(), full.task().durationSeconds())),
            full.slot(),
            full.waitMillis(),
            null,
            null)
        : output;
  }

  /** Returns why release 1 ignored an input that counts today, or null. */
  private static @Nullable Outcome ignored(Input input, ZoneState state) {
    long time = Math.min(input.time(), state.now());
    if (input instanceof Input.WorkerOnline event) {
      return losesToOffline(event, time, state.worker(event.key()))
          ? Outcome.Ignored.OUTDATED
          : null;
    } else if (input instanceof Input.TaskDeclined event) {
      boolean late =
          !state.settings().waitsForReports()
              && isOver(state.task(event.taskId()), event.workerId(), time);
      return late ? Outcome.Ignored.OUTDATED : null;
    } else if (input instanceof Input.TaskCompleted event) {
      TaskEntry task = state.task(event.taskId());
      boolean held = task != null && task.holder(event.workerId()) != null;
      return held && requireNonNull(task).status() == TaskEntry.Status.EXPIRED
          ? Outcome.Ignored.TASK_ENDED
          : null;
    }
    TaskEntry task = input instanceof Input.TaskCancelled ? state.task(input.key()) : null;
    return task == null
        ? null
        : switch (task.status()) {
          case CANCELLED -> Outcome.Ignored.REPEAT;
          case COMPLETED, EXPIRED -> Outcome.Ignored.TASK_ENDED;
          default -> null;
        };
  }

  /** An offline that found no shift also cancelled an online of the same instant. */
  private static boolean losesToOffline(Input.WorkerOnline event, long time, WorkerEntry known) {
    WorkerEntry.Offline offline = known.offline();
    boolean repeats = known.shift() != null && event.equals(known.lastShift().online());
    return !repeats && offline != null && offline.early() && time == offline.time();
  }

  private static boolean isOver(@Nullable TaskEntry task, String workerId, long time) {
    return task != null
        && task.status() != TaskEntry.Status.COMPLETED
        && task.isWith(workerId)
        && !task.assignee().declined()
        && time >= task.assignee().slot().end();
  }
}
