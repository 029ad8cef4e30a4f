package allocator.wire.avro;

import static allocator.wire.avro.States.at;
import static allocator.wire.avro.States.ifAny;
import static allocator.wire.avro.States.ms;
import static allocator.wire.avro.States.orNever;
import static allocator.wire.avro.States.unlessNever;

import allocator.avro.BatteryState;
import allocator.avro.ShiftBreak;
import allocator.avro.StopState;
import allocator.avro.StopType;
import allocator.dispatch.entry.Battery;
import allocator.dispatch.entry.Stop;
import allocator.dispatch.event.Break;
import allocator.round.Place;
import allocator.schedule.StopKind;
import allocator.wire.ServiceException;

/** Stops, breaks and batteries as Avro. */
final class StopStates {
  private StopStates() {}

  static ShiftBreak toAvro(Break each) {
    return new ShiftBreak(each.durationSeconds(), at(each.notBefore()), at(each.deadline()));
  }

  static Break fromAvro(ShiftBreak each) {
    return new Break(each.getDurationSeconds(), ms(each.getNotBefore()), ms(each.getDeadline()));
  }

  static StopType toAvro(StopKind kind) {
    return StopType.valueOf(kind.name());
  }

  static StopKind fromAvro(StopType type) {
    if (type == StopType.UNKNOWN) {
      throw new ServiceException(
          "a stop is of a kind that this release does not know; use the release that made it, or a"
              + " later one");
    }
    return StopKind.valueOf(type.name());
  }

  static StopState toAvro(Stop stop) {
    return new StopState(
        toAvro(stop.kind()),
        ifAny(stop.of(), StopStates::toAvro),
        unlessNever(stop.within()),
        stop.turn());
  }

  static Stop fromAvro(StopState stop) {
    return new Stop(
        fromAvro(stop.getKind()),
        ifAny(stop.getOf(), StopStates::fromAvro),
        orNever(stop.getWithin()),
        stop.getTurn());
  }

  static BatteryState toAvro(Battery it) {
    return new BatteryState(
        it.base().lat(), it.base().lon(), it.leftSeconds(), at(it.at()), it.away());
  }

  static Battery fromAvro(BatteryState it) {
    return new Battery(
        new Place(it.getLat(), it.getLon()), it.getLeftSeconds(), ms(it.getAt()), it.getAway());
  }
}
