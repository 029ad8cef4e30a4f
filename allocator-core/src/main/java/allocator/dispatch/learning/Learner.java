package allocator.dispatch.learning;

import allocator.dispatch.entry.Lesson;
import allocator.dispatch.entry.Tally;
import allocator.schedule.Lognormal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns one sample into lessons. An odd sample is passed over, and one that is far off counts as
 * less far. A run of them is a change, after which the older samples fade quickly.
 */
public final class Learner {
  // The most that earlier samples count for.
  private static final double ZONE_MEMORY = 200;
  private static final double GROUP_MEMORY = 60;

  /** Until the zone's own mean rests on so many samples, a group's distance from it says less. */
  private static final double SETTLED = 12;

  // In deviations, and at least in logarithms.
  private static final double FAR = 3;
  private static final double LEAST_FAR = 0.5;
  private static final double ODD = 4;
  private static final double LEAST_ODD = 1.1;

  /** Chance alone takes the drift past this about once in three thousand samples. */
  private static final double CHANGE = 1.2;

  private static final double DRIFT_SHARE = 0.2;
  private static final double LEAST_DEVIATION = 0.05;

  private final Function<Lesson.Topic, @Nullable Lesson> known;
  private final Map<Lesson.Topic, Lesson> learned = new LinkedHashMap<>();
  private final long now;

  private Learner(Function<Lesson.Topic, @Nullable Lesson> known, long now) {
    this.known = known;
    this.now = now;
  }

  /** Returns the lessons that the sample changes. */
  public static List<Lesson> learn(
      Sample sample, Function<Lesson.Topic, @Nullable Lesson> known, long now) {
    Learner learner = new Learner(known, now);
    learner.take(sample);
    return List.copyOf(learner.learned.values());
  }

  private void take(Sample sample) {
    Lesson.Topic worker = Lesson.Topic.ofWorker(sample.workerId());
    Groups ofWork =
        new Groups(
            Part.WORK,
            List.of(Lesson.Topic.ofSensors(sample.task().sensors()), worker),
            sample.task().durationSeconds());
    Groups ofWay =
        new Groups(
            Part.WAY,
            List.of(Lesson.Topic.ofHour(Forecast.hourOf(sample.setOff())), worker),
            Math.max(1, sample.statedWay()));
    Double way = sample.way();
    if (way != null) {
      ofWork.add(sample.work());
      if (sample.tellsOfWays()) {
        ofWay.add(way);
      }
      return;
    }
    // Of a total alone, each part is held to account for its share of the doubt.
    double deviation =
        Math.sqrt(square(ofWork.expected.deviation()) + square(ofWay.expected.deviation()));
    Lognormal total = new Lognormal(ofWork.expected.mean() + ofWay.expected.mean(), deviation);
    double z = standard(total, sample.work());
    double lead =
        StrictMath.log(total.mean() / (ofWork.usualMean() + ofWay.usualMean()))
            / Math.sqrt(total.logVariance());
    ofWork.add(z, lead, ofWork.expected.deviation() / deviation);
    if (sample.tellsOfWays()) {
      ofWay.add(z, lead, ofWay.expected.deviation() / deviation);
    }
  }

  private static double standard(Lognormal expected, double seconds) {
    return (StrictMath.log(seconds) - expected.logMean()) / Math.sqrt(expected.logVariance());
  }

  private static double square(double value) {
    return value * value;
  }

  private static double within(double most, double value) {
    return Math.max(-most, Math.min(most, value));
  }

  private Tally tally(Part part, Lesson.Topic topic) {
    return part.in(
        topic.kind(), learned.containsKey(topic) ? learned.get(topic) : known.apply(topic));
  }

  /** The zone and the narrower groups that one part of a sample belongs to, widest first. */
  private final class Groups {
    final Lognormal expected;
    private final Part part;
    private final List<Lesson.Topic> narrow;
    private final Tally zone;
    private final double mean;

    Groups(Part part, List<Lesson.Topic> narrow, int statedSeconds) {
      this.part = part;
      this.narrow = narrow;
      zone = tally(part, Lesson.Topic.ZONE);
      double sum = zone.mean();
      double variance = Math.max(1e-4, zone.variance());
      for (Lesson.Topic topic : narrow) {
        sum += offset(topic);
        variance *= Forecast.varianceOf(tally(part, topic));
      }
      mean = sum;
      expected = Lognormal.ofLogs(mean + StrictMath.log(statedSeconds), variance);
    }

    /** Returns what the zone expects, whatever the groups. */
    double usualMean() {
      return expected.mean() * StrictMath.exp(zone.mean() - mean);
    }

    void add(double seconds) {
      add(standard(expected, seconds), (mean - zone.mean()) / Math.sqrt(expected.logVariance()), 1);
    }

    /**
     * Takes a sample that lay {@code z} deviations above the forecast, which lay {@code lead} above
     * the zone's. This share of that is the part's own.
     */
    void add(double z, double lead, double share) {
      double deviation = Math.sqrt(expected.logVariance());
      double off = z * deviation;
      double push = within(FAR, off / Math.max(LEAST_DEVIATION, deviation));
      boolean odd =
          Math.abs(off) > Math.max(ODD * deviation, LEAST_ODD)
              && Stream.concat(Stream.of(Lesson.Topic.ZONE), narrow.stream())
                  .noneMatch(topic -> tally(part, topic).drift() * Math.signum(z) > 1);
      double error = within(Math.max(FAR * deviation, LEAST_FAR), off);
      double ofZone = zone.mean() + share * (error + lead * deviation);

      Tally after =
          updated(
              zone,
              odd ? 0 : 1,
              ofZone,
              square(error) * zone.weight() / (zone.weight() + 1),
              push,
              ZONE_MEMORY);
      put(Lesson.Topic.ZONE, after);
      double rest = mean - after.mean();
      double weight = odd ? 0 : Math.min(1, after.weight() / SETTLED);
      double relative = square(error) / Math.max(square(LEAST_DEVIATION), after.variance());
      for (Lesson.Topic topic : narrow) {
        Tally own = tally(part, topic);

        // Where the part is only guessed at, a group must not take the others' forecasts for news.
        double value = (share < 1 ? own.mean() : rest) + share * error;
        put(
            topic,
            updated(own, weight, value, Math.min(square(FAR), relative), push, GROUP_MEMORY));
        rest -= offset(topic);
      }
    }

    private double offset(Lesson.Topic topic) {
      Tally tally = tally(part, topic);
      return tally.mean() * Forecast.trust(topic.kind(), tally, zone.variance());
    }

    private void put(Lesson.Topic topic, Tally tally) {
      learned.put(
          topic,
          new Lesson(
              topic,
              part == Part.WORK ? tally : tally(Part.WORK, topic),
              part == Part.WAY ? tally : tally(Part.WAY, topic),
              now));
    }
  }

  private static Tally updated(
      Tally old, double weight, double value, double variance, double push, double memory) {
    double drift = old.drift() + DRIFT_SHARE * (push - old.drift());
    if (weight == 0) {
      return new Tally(old.count(), old.weight(), old.mean(), old.variance(), drift);
    }
    double kept =
        Math.abs(drift) > CHANGE
            ? Math.min(old.weight(), Math.max(3, old.weight() / 2))
            : old.weight();
    double total = Math.min(memory, kept + weight);
    return new Tally(
        old.count() + 1,
        total,
        old.mean() + weight * (value - old.mean()) / total,
        old.variance() + weight * (variance - old.variance()) / (total + 2),
        drift);
  }
}
