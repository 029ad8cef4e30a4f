package allocator.files.text;

import allocator.round.InvalidValueException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What becomes of the rows that cannot be read: they stop the command, or are counted by cause. */
public final class BadRows {
  private static final int MOST_EXAMPLES = 3;

  /** What to do at one. */
  public enum Way {
    STOP,
    /** Stop, and name the option that would go on. */
    OFFER_TO_SKIP,
    SKIP
  }

  private static final class Cause {
    long count;
    final List<String> examples = new ArrayList<>();
  }

  public final Way way;
  private final Map<String, Cause> causes = new LinkedHashMap<>();

  public BadRows(Way way) {
    this.way = way;
  }

  /** Returns the cause of a row with a value that is missing or wrong. */
  public static String causeOf(InvalidValueException invalid) {
    boolean missing =
        String.valueOf(invalid.getMessage()).startsWith(invalid.field() + " is missing");
    return (missing ? "no " : "a bad ") + invalid.field();
  }

  /** Takes a row, or throws. The cause completes "rows with ...". */
  public void add(String cause, BadInputException problem) {
    if (way != Way.SKIP) {
      throw way == Way.STOP ? problem : problem.adding("--skip-bad-rows goes on without such rows");
    }
    Cause rows = causes.computeIfAbsent(cause, key -> new Cause());
    if (rows.count++ < MOST_EXAMPLES) {
      rows.examples.add(String.valueOf(problem.getMessage()));
    }
  }

  /** Takes a row whose id an earlier row has. */
  public void addRepeat(String place, String field, String id, String firstPlace, String fix) {
    String quoted = BadInputException.quote(id);
    String problem = field + " " + quoted + " is used before, at " + firstPlace + "; " + fix;
    add("a repeated " + field, new BadInputException(place, problem));
  }

  public long count() {
    return causes.values().stream().mapToLong(cause -> cause.count).sum();
  }

  /** Throws if rows were skipped since there were {@code before}, and none was read. */
  public void requireSomeRead(String file, long read, long before) {
    if (read == 0 && count() > before) {
      throw new BadInputException(
          file,
          "no row could be read. "
              + String.join(" ", summary().stream().map(String::strip).toList()));
    }
  }

  /** Returns the lines that tell what was skipped; none if nothing was. */
  public List<String> summary() {
    List<String> lines = new ArrayList<>();
    if (count() > 0) {
      lines.add("Skipped " + count() + (count() == 1 ? " bad row:" : " bad rows:"));
    }
    causes.forEach(
        (name, cause) -> {
          String lead = cause.count > MOST_EXAMPLES ? ", such as:" : ":";
          lines.add("  " + cause.count + " with " + name + lead);
          cause.examples.forEach(example -> lines.add("    " + example));
        });
    return lines;
  }
}
