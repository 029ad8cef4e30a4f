package allocator.dispatch.entry;

import org.jspecify.annotations.Nullable;

/**
 * What a revision did to one field. The engine carries the values and never reads them.
 *
 * @param field its name in a publish
 * @param from its value before, as JSON, or null if it had none
 * @param to its value after, likewise
 */
public record FieldChange(String field, @Nullable String from, @Nullable String to) {
  /** It leaves the values out, so that no payload reaches a log. */
  @Override
  public String toString() {
    return "a change of " + field;
  }
}
