package allocator.wire.avro;

import static allocator.wire.avro.States.at;
import static allocator.wire.avro.States.ms;

import allocator.avro.LessonState;
import allocator.avro.TallyState;
import allocator.dispatch.entry.Lesson;
import allocator.dispatch.entry.Tally;

/** A lesson as Avro. See {@link States} for a zone's other entries. */
public final class LessonStates {
  private LessonStates() {}

  public static LessonState toAvro(Lesson lesson) {
    return new LessonState(
        lesson.topic().id(), toAvro(lesson.work()), toAvro(lesson.way()), at(lesson.learnedAt()));
  }

  private static TallyState toAvro(Tally tally) {
    return new TallyState(
        tally.count(), tally.weight(), tally.mean(), tally.variance(), tally.drift());
  }

  public static Lesson fromAvro(LessonState lesson) {
    return new Lesson(
        Lesson.Topic.parse(lesson.getTopic()),
        fromAvro(lesson.getWork()),
        fromAvro(lesson.getWay()),
        ms(lesson.getLearnedAt()));
  }

  private static Tally fromAvro(TallyState tally) {
    return new Tally(
        tally.getCount(),
        tally.getWeight(),
        tally.getMean(),
        tally.getVariance(),
        tally.getDrift());
  }
}
