package allocator.dispatch.event;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The id of a site's visit, such as {@code school~3}. A task may have an id of that form too. */
public record VisitId(String siteId, long number) {
  private static final Pattern FORM = Pattern.compile("(.+)~([1-9]\\d{0,17})", Pattern.DOTALL);

  /** Returns null for an id of another form. */
  public static @Nullable VisitId parse(String id) {
    Matcher parts = id.indexOf('~') < 0 ? null : FORM.matcher(id);
    return parts != null && parts.matches()
        ? new VisitId(parts.group(1), Long.parseLong(parts.group(2)))
        : null;
  }

  @Override
  public String toString() {
    return siteId + "~" + number;
  }
}
