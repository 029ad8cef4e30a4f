package allocator.http.access;

import allocator.files.text.BadInputException;
import allocator.round.InvalidValueException;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What a person's token is for. */
public enum Role {
  DISPATCHER,
  READER;

  public static Role parse(@Nullable String text) {
    for (Role role : values()) {
      if (role.toString().equalsIgnoreCase(text)) {
        return role;
      }
    }
    throw new InvalidValueException(
        "role", text == null ? "missing" : BadInputException.quote(text), "dispatcher or reader");
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
