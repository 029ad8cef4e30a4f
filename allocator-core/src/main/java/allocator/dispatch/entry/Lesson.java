package allocator.dispatch.entry;

import java.time.Duration;
import java.util.HexFormat;
import java.util.Set;
import java.util.TreeSet;

/**
 * What a zone has learned of real times, of itself or of one group.
 *
 * @param topic what it is about
 * @param work of the time at a task's place
 * @param way of the way there
 * @param learnedAt when it had its last sample
 */
public record Lesson(Topic topic, Tally work, Tally way, long learnedAt) {
  /** A lesson goes after this long with no sample. */
  public static final long KEPT_MILLIS = Duration.ofDays(30).toMillis();

  /** The kinds of group, each with the most lessons that a zone keeps of it. */
  public enum Kind {
    ZONE(1),
    HOUR(24),
    SENSORS(200),
    WORKER(2_000);

    public final int most;

    Kind(int most) {
      this.most = most;
    }
  }

  /** A group. Its name is short, so that all of a zone's lessons fit one record. */
  public record Topic(Kind kind, String name) {
    public static final Topic ZONE = new Topic(Kind.ZONE, "");
    private static final int LONGEST_NAME = 48;

    /** Takes an hour of the day in UTC. */
    public static Topic ofHour(int hour) {
      return new Topic(Kind.HOUR, String.valueOf(hour));
    }

    public static Topic ofSensors(Set<String> sensors) {
      return shortened(Kind.SENSORS, String.join("|", new TreeSet<>(sensors)));
    }

    public static Topic ofWorker(String workerId) {
      return shortened(Kind.WORKER, workerId);
    }

    private static Topic shortened(Kind kind, String name) {
      return new Topic(
          kind,
          name.codePointCount(0, name.length()) <= LONGEST_NAME
              ? name
              : name.substring(0, name.offsetByCodePoints(0, LONGEST_NAME - 8))
                  + "~"
                  + HexFormat.of().toHexDigits(name.hashCode()));
    }

    /** Returns a text that no other topic has, and that {@link #parse} reads. */
    public String id() {
      return kind + ":" + name;
    }

    public static Topic parse(String id) {
      int colon = id.indexOf(':');
      return new Topic(Kind.valueOf(id.substring(0, Math.max(0, colon))), id.substring(colon + 1));
    }
  }
}
