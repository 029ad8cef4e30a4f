package allocator.http.words;

import java.time.Instant;
import java.util.Collection;
import java.util.List;

/** The parts that sentences share. */
public final class Words {
  private static final long MINUTES_A_DAY = 24 * 60;

  private Words() {}

  /** Only the page knows its reader's time zone, so it rewrites each instant. */
  public static String iso(long time) {
    return Instant.ofEpochMilli(time).toString();
  }

  /** Writes "45 s", "12 h 7 min" or "2 days 3 h". What is under a second counts as one. */
  public static String span(long millis) {
    long seconds = Math.max(1, (millis + 500) / 1000);
    long minutes = (seconds + 30) / 60;
    if (seconds < 120 && seconds != 60) {
      return seconds + " s";
    } else if (minutes < 60) {
      return minutes + " min";
    } else if (minutes < 2 * MINUTES_A_DAY) {
      return minutes / 60 + " h" + (minutes % 60 == 0 ? "" : " " + minutes % 60 + " min");
    }
    long hours = (minutes + 30) / 60;
    return hours / 24 + " days" + (hours % 24 == 0 ? "" : " " + hours % 24 + " h");
  }

  /** Writes "a, b and c", in order. */
  static String list(Collection<String> names) {
    List<String> all = names.stream().sorted().toList();
    int last = all.size() - 1;
    return last < 1
        ? String.join("", all)
        : String.join(", ", all.subList(0, last)) + " and " + all.get(last);
  }

  /** A task's words begin with "It". Returns them with this subject in its place. */
  public static String about(String subject, String words) {
    return subject + words.substring("It".length());
  }
}
