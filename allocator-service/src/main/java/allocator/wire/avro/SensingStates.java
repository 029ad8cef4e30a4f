package allocator.wire.avro;

import static allocator.wire.avro.States.at;
import static allocator.wire.avro.States.ifAny;
import static allocator.wire.avro.States.ms;
import static allocator.wire.avro.States.orLongAgo;
import static allocator.wire.avro.States.orNever;
import static allocator.wire.avro.States.unless;
import static allocator.wire.avro.States.unlessNever;
import static java.util.Objects.requireNonNull;

import allocator.avro.LateResultState;
import allocator.avro.PrecedenceState;
import allocator.avro.ResultState;
import allocator.avro.SeriesState;
import allocator.avro.VisitState;
import allocator.avro.VisitedState;
import allocator.dispatch.entry.Precedence;
import allocator.dispatch.entry.Result;
import allocator.dispatch.entry.Series;
import allocator.dispatch.entry.Visit;
import allocator.dispatch.entry.Work;
import allocator.dispatch.event.Repeat;
import allocator.round.Limits;
import org.jspecify.annotations.Nullable;

/** The parts of a task's entry that hold results, sites and predecessors, as Avro. */
final class SensingStates {
  private SensingStates() {}

  static ResultState toAvro(Result result) {
    return new ResultState(
        result.text(), Inputs.lat(result.place()), Inputs.lon(result.place()), result.metersAway());
  }

  static LateResultState toAvro(Work late) {
    return new LateResultState(
        late.workerId(),
        at(late.plannedStart()),
        at(late.start()),
        at(late.end()),
        toAvro(requireNonNull(late.result())),
        late.outdated());
  }

  static @Nullable PrecedenceState toAvro(Precedence links) {
    return links.equals(Precedence.NONE)
        ? null
        : new PrecedenceState(
            unlessNever(links.metAt()),
            links.endedWith(),
            links.nextFollower(),
            links.lastFollower());
  }

  static SeriesState toAvro(Series series) {
    return new SeriesState(
        series.lastNumber(),
        series.liveVisit(),
        unless(Long.MIN_VALUE, series.skippedAt()),
        series.latest().stream()
            .map(
                each ->
                    new VisitedState(each.taskId(), each.workerId(), at(each.end()), each.result()))
            .toList());
  }

  static VisitState toAvro(Visit visit) {
    return new VisitState(
        visit.seriesId(),
        visit.repeat().seconds(),
        at(visit.dueAt()),
        Inputs.instant(visit.repeat().until()));
  }

  static Result fromAvro(ResultState result) {
    return new Result(
        result.getText(),
        Limits.place("lat", result.getLat(), "lon", result.getLon()),
        result.getMetersAway());
  }

  static Work fromAvro(LateResultState late) {
    return new Work(
        late.getWorkerId(),
        ms(late.getPlannedStart()),
        ms(late.getStart()),
        ms(late.getEnd()),
        fromAvro(late.getResult()),
        late.getOutdated());
  }

  static Precedence fromAvro(@Nullable PrecedenceState links) {
    return links == null
        ? Precedence.NONE
        : new Precedence(
            orNever(links.getMetAt()),
            links.getEndedWith(),
            links.getNextFollower(),
            links.getLastFollower());
  }

  static Series fromAvro(SeriesState series) {
    return new Series(
        series.getLastNumber(),
        series.getLiveVisit(),
        orLongAgo(series.getSkippedAt()),
        series.getLatest().stream()
            .map(
                each ->
                    new Series.Visited(
                        each.getTaskId(), each.getWorkerId(), ms(each.getEnd()), each.getResult()))
            .toList());
  }

  static Visit fromAvro(VisitState visit) {
    return new Visit(
        visit.getSeriesId(),
        new Repeat(visit.getRepeatSeconds(), ifAny(visit.getRepeatUntil(), States::ms)),
        ms(visit.getDueAt()));
  }
}
