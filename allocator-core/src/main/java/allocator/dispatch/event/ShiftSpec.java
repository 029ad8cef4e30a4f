package allocator.dispatch.event;

import static java.util.Objects.requireNonNullElse;

import allocator.round.InvalidValueException;
import allocator.round.Limits;
import allocator.round.Place;
import allocator.round.Worker;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * All that a worker says of its shift. It never changes: an update is another spec. Each is valid
 * once constructed.
 *
 * @param workerId unique in its zone
 * @param onlineSeconds how long it expects to stay
 * @param possibility how firmly it must keep to that time, from 0 to 1, if it says
 * @param sensors what it can sense
 * @param place where it is, if known
 * @param radiusMeters how far from there it goes; null for anywhere
 * @param maxExtensionSeconds the longest overtime that it accepts; null for no limit
 * @param speedKmh how fast it travels, if it says
 * @param startsAt when its online time begins, if not when it speaks
 * @param endPlace where it must be when its online time ends, if anywhere
 * @param breaks the rests that it must get
 * @param enduranceSeconds the longest that it may be away from its base; null if it has no battery
 * @param rechargeSeconds the time at its base that makes its battery full
 */
@RecordBuilder
@RecordBuilder.Options(addClassRetainedGenerated = true)
public record ShiftSpec(
    String workerId,
    int onlineSeconds,
    @Nullable Double possibility,
    Set<String> sensors,
    @Nullable Place place,
    @Nullable Double radiusMeters,
    @Nullable Integer maxExtensionSeconds,
    @Nullable Double speedKmh,
    @Nullable Long startsAt,
    @Nullable Place endPlace,
    List<Break> breaks,
    @Nullable Integer enduranceSeconds,
    int rechargeSeconds)
    implements ShiftSpecBuilder.With {
  public ShiftSpec {
    Limits.worker(
        workerId, onlineSeconds, possibility, radiusMeters, maxExtensionSeconds, speedKmh);
    sensors = Limits.sensors(sensors);
    Instants.check("startsAt", startsAt);
    breaks = List.copyOf(breaks);
    if (breaks.size() > Break.MOST) {
      throw new InvalidValueException(
          "breaks",
          "a list of " + breaks.size(),
          "at most " + Break.MOST + "; send the later ones in an update of the shift");
    }
    if (enduranceSeconds != null) {
      Limits.seconds("enduranceSeconds", enduranceSeconds);
    }
    requireSeconds("rechargeSeconds", rechargeSeconds);
  }

  /** Returns one that says what a round's worker says, and begins at once. */
  public static ShiftSpec of(Worker worker) {
    return new ShiftSpec(
        worker.id(),
        worker.onlineSeconds(),
        worker.possibility(),
        worker.sensors(),
        worker.place(),
        worker.radiusMeters(),
        worker.maxExtensionSeconds(),
        worker.speedKmh(),
        null,
        worker.endPlace(),
        List.of(),
        null,
        0);
  }

  /** Whether it states breaks or a battery. */
  public boolean statesStops() {
    return !breaks.isEmpty() || enduranceSeconds != null;
  }

  /** Returns when its online time ends, if it is stated at this time. */
  public long until(long time) {
    return requireNonNullElse(startsAt, time) + 1000L * onlineSeconds;
  }

  ShiftSpec shiftedBy(long millis) {
    return with()
        .startsAt(Instants.shift(startsAt, millis))
        .breaks(breaks.stream().map(each -> each.shiftedBy(millis)).toList())
        .build();
  }

  static void requireSeconds(String field, int seconds) {
    if (seconds < 0 || seconds > Limits.MAX_SECONDS) {
      throw new InvalidValueException(field, seconds, "whole seconds from 0 to 604800 (7 days)");
    }
  }
}
