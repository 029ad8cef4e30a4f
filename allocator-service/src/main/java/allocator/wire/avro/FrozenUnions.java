package allocator.wire.avro;

import static java.util.Objects.requireNonNullElse;

import allocator.avro.ClockAdvanced;
import allocator.avro.InputApplied;
import allocator.avro.RoutedInput;
import allocator.avro.StatusApplied;
import allocator.avro.StepRecord;
import allocator.avro.TaskCancelled;
import allocator.avro.WorkerStatus;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.ZoneInput;
import java.time.Instant;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Carries a status through unions that are older than it. An earlier release would misread a new
 * branch, so in the routed topic a status rides beside a cancel that only fills the field, and in
 * the journal it rides in a step of the clock. No other class knows of that.
 */
public final class FrozenUnions {
  /** A step of the journal that took an input, of any kind. */
  public record InputStep(
      Input input, @Nullable String by, boolean held, @Nullable StepRecord step) {}

  private FrozenUnions() {}

  public static RoutedInput toRouted(ZoneInput event) {
    RoutedInput routed = new RoutedInput();
    SpecificRecord input = Inputs.toEvent(event.input());
    routed.setZone(event.zone());
    routed.setStatedTime(Instant.ofEpochMilli(event.input().time()));
    routed.setInput(input instanceof WorkerStatus ? new TaskCancelled("") : input);
    routed.setStatus(input instanceof WorkerStatus status ? status : null);
    return routed;
  }

  public static Input fromRouted(RoutedInput routed) {
    return Inputs.fromEvent(
        requireNonNullElse(routed.getStatus(), routed.getInput()),
        routed.getStatedTime().toEpochMilli());
  }

  /** Returns the journal's entry for the step that took this input. */
  public static SpecificRecord inputStep(RoutedInput routed, boolean held, StepRecord step) {
    return routed.getStatus() == null
        ? new InputApplied(routed.getStatedTime(), routed.getInput(), held, step, routed.getBy())
        : new ClockAdvanced(
            step, new StatusApplied(routed.getStatedTime(), routed.getStatus(), held));
  }

  /** Returns the journal's entry for a step that only ran what was due. */
  public static ClockAdvanced clockStep(StepRecord step) {
    return new ClockAdvanced(step, null);
  }

  /** Returns null for an entry of the journal that took no input. */
  public static @Nullable InputStep inputStepOf(Object entry) {
    if (entry instanceof InputApplied applied) {
      return new InputStep(
          Inputs.fromEvent(applied.getInput(), applied.getStatedTime().toEpochMilli()),
          applied.getBy(),
          applied.getHeld(),
          applied.getStep());
    } else if (entry instanceof ClockAdvanced advanced && advanced.getStatus() != null) {
      StatusApplied status = advanced.getStatus();
      return new InputStep(
          Inputs.fromEvent(status.getInput(), status.getStatedTime().toEpochMilli()),
          null,
          status.getHeld(),
          advanced.getStep());
    }
    return null;
  }
}
