package allocator.wire.avro;

import allocator.avro.AssignmentEvent;
import allocator.avro.Effect;
import allocator.avro.StepRecord;
import allocator.dispatch.entry.Lesson;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.Outcome;
import allocator.dispatch.event.Output;
import allocator.dispatch.event.Rejection;
import allocator.dispatch.event.RoundSummary;
import allocator.dispatch.state.Change;
import java.time.Instant;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What a step did, as the journal records it. */
public final class Effects {
  private Effects() {}

  public static Effect of(AssignmentEvent decision) {
    Effect effect = new Effect();
    effect.setDecision(decision);
    return effect;
  }

  public static Effect of(RoundSummary summary) {
    Effect effect = new Effect();
    effect.setRoundClosed(Instant.ofEpochMilli(summary.time()));
    return effect;
  }

  public static Effect of(Change change) {
    Effect effect = new Effect();
    if (change instanceof Change.TaskChanged task) {
      effect.setTask(TaskStates.toAvro(task.after()));
    } else if (change instanceof Change.WorkerChanged worker) {
      effect.setWorker(WorkerStates.toAvro(worker.after()));
    } else if (change instanceof Change.WorkerForgotten worker) {
      effect.setForgotten(worker.workerId());
    } else if (change instanceof Change.LessonChanged lesson) {
      effect.setLesson(LessonStates.toAvro(lesson.after()));
    } else if (change instanceof Change.LessonForgotten lesson) {
      effect.setLessonForgotten(lesson.topic().id());
    } else if (change instanceof Change.HeadChanged head) {
      effect.setHead(States.toAvro(head.after()));
    } else {
      effect.setEmptied(true);
    }
    return effect;
  }

  /**
   * Returns the change that an effect records, or null for a decision or a round.
   *
   * @param before gives a task's entry as it was before the change
   */
  public static @Nullable Change toChange(
      Effect effect, Function<String, @Nullable TaskEntry> before) {
    if (effect.getTask() != null) {
      return new Change.TaskChanged(
          before.apply(effect.getTask().getTaskId()), TaskStates.fromAvro(effect.getTask()));
    } else if (effect.getWorker() != null) {
      return new Change.WorkerChanged(WorkerStates.fromAvro(effect.getWorker()));
    } else if (effect.getForgotten() != null) {
      return new Change.WorkerForgotten(effect.getForgotten());
    } else if (effect.getLesson() != null) {
      return new Change.LessonChanged(LessonStates.fromAvro(effect.getLesson()));
    } else if (effect.getLessonForgotten() != null) {
      return new Change.LessonForgotten(Lesson.Topic.parse(effect.getLessonForgotten()));
    } else if (effect.getHead() != null) {
      return new Change.HeadChanged(States.fromAvro(effect.getHead()));
    }
    return effect.getEmptied() != null ? new Change.Emptied() : null;
  }

  /** Returns a recorded decision. Only its entry can say that what was revoked is a stop. */
  public static Output toOutput(
      AssignmentEvent decision, Function<String, @Nullable TaskEntry> entries) {
    Output output = Outputs.fromEnvelope(decision);
    if (output instanceof Output.AssignmentRevoked it) {
      TaskEntry entry = entries.apply(it.taskId());
      return new Output.AssignmentRevoked(
          it.stamp(), it.taskId(), it.workerId(), it.reason(), entry != null && entry.isStop());
    }
    return output;
  }

  /**
   * Whether the service refused a step's input by itself, so that no replay may show it to a zone.
   */
  public static boolean bypassedTheZone(StepRecord step) {
    return step.getOverBudget() || step.getUnapplied();
  }

  /** Returns what became of a step's input. */
  public static Outcome outcomeOf(StepRecord step) {
    if (step.getRejected() != null) {
      return new Rejection(step.getRejected());
    }
    return step.getIgnored() == null ? Outcome.APPLIED : Outcome.Ignored.valueOf(step.getIgnored());
  }
}
