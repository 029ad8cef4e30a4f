package allocator.http.api;

import static java.util.Comparator.comparing;

import allocator.dispatch.Zone;
import allocator.dispatch.entry.Lesson;
import allocator.dispatch.learning.Forecast;
import allocator.schedule.Pace;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Locale;

/** What a zone has learned of real times, as the look-ups answer. */
final class Learned {
  private Learned() {}

  /** Adds nothing for a zone that plans with the stated times. */
  static void addOfZone(ObjectNode json, Zone zone) {
    Forecast forecast = zone.forecast();
    if (!forecast.learns()) {
      return;
    }
    ObjectNode learned = json.put("onTime", zone.settings().onTime()).putObject("learned");
    Lesson all = zone.lesson(Lesson.Topic.ZONE);
    long tasks = all == null ? 0 : all.work().count();
    long ways = all == null ? 0 : all.way().count();
    learned.put(
        "explanation",
        inWords("work", forecast.work(), tasks, "task")
            + "; "
            + inWords("travel", forecast.way(), ways, "trip"));
    add(learned.putObject("work"), forecast.work(), tasks);
    add(learned.putObject("travel"), forecast.way(), ways);
    ArrayNode bySensors = learned.putArray("workBySensors");
    ArrayNode byHour = learned.putArray("travelByHour");
    zone.lessons().stream()
        .filter(lesson -> lesson.topic().kind() == Lesson.Kind.SENSORS)
        .sorted(comparing(lesson -> lesson.topic().name()))
        .forEach(
            lesson ->
                add(
                    bySensors.addObject().put("sensors", lesson.topic().name()),
                    forecast.work(lesson.topic()),
                    lesson.work().count()));
    for (int hour = 0; hour < 24; hour++) {
      Lesson lesson = zone.lesson(Lesson.Topic.ofHour(hour));
      if (lesson != null) {
        add(
            byHour.addObject().put("hourUtc", hour),
            forecast.way(lesson.topic()),
            lesson.way().count());
      }
    }
  }

  static void addOfWorker(ObjectNode json, Zone zone, String workerId) {
    Forecast forecast = zone.forecast();
    Lesson own = zone.lesson(Lesson.Topic.ofWorker(workerId));
    if (forecast.learns() && own != null) {
      ObjectNode learned = json.putObject("learned");
      Pace work = forecast.work(own.topic());
      Pace way = forecast.way(own.topic());
      learned.put(
          "explanation",
          inWords("work", work, own.work().count(), "task")
              + "; "
              + inWords("travel", way, own.way().count(), "trip"));
      add(learned.putObject("work"), work, own.work().count());
      add(learned.putObject("travel"), way, own.way().count());
    }
  }

  /** Two decimals are all that a forecast is good for. */
  static double rounded(double value) {
    return Math.rint(100 * value) / 100;
  }

  private static void add(ObjectNode json, Pace pace, long samples) {
    json.put("factor", rounded(pace.factor()))
        .put("spread", rounded(pace.spread()))
        .put("samples", samples);
  }

  private static String inWords(String what, Pace pace, long samples, String unit) {
    return String.format(
        Locale.ROOT,
        "%s takes %.1f times the stated time, and %.1f to %.1f times in 8 cases of 10, %s",
        what,
        pace.factor(),
        pace.of(1).quantile(0.1),
        pace.of(1).quantile(0.9),
        samples == 0
            ? "with no " + unit + " seen yet"
            : "going by " + samples + " " + unit + (samples == 1 ? "" : "s"));
  }
}
