package allocator.dispatch.entry;

import allocator.round.Place;
import org.jspecify.annotations.Nullable;

/**
 * What a completion brought back.
 *
 * @param text what was measured
 * @param place where its worker was
 * @param metersAway how far that was from the task, if both places are known
 */
public record Result(@Nullable String text, @Nullable Place place, @Nullable Double metersAway) {
  /** Returns null if the completion brought nothing. */
  public static @Nullable Result of(
      @Nullable String text, @Nullable Place place, @Nullable Place task) {
    if (text == null && place == null) {
      return null;
    }
    return new Result(
        text,
        place,
        place == null || task == null ? null : Double.valueOf(Math.rint(place.metersTo(task))));
  }

  /** It leaves the text out, so that it reaches no log. */
  @Override
  public String toString() {
    return "a result of " + (text == null ? 0 : text.length()) + " characters from " + place;
  }
}
