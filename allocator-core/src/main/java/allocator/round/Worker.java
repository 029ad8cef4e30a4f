package allocator.round;

import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A worker in a round. Start from {@link #of} and add what it has.
 *
 * @param id unique in the round
 * @param onlineSeconds its online time, counted from its start
 * @param possibility how firmly it must keep to that time, 0 to 1; null if unknown
 * @param sensors what it can sense
 * @param place where it is, if known
 * @param radiusMeters how far it goes; null for anywhere
 * @param maxExtensionSeconds the longest overtime it accepts; null for no limit
 * @param busyMillis how long after the round's start its earlier tasks end; 0 if it has none, and
 *     negative if they are overdue
 * @param speedKmh how fast it travels, or null if unknown; for routes mode
 * @param startSeconds when its shift begins, from the round's start; for routes mode
 * @param endPlace where it must be when its online time ends, if anywhere; for routes mode
 * @param startPlace where it sets off, if not from {@code place}, which its radius still counts
 *     from; for routes mode
 */
@RecordBuilder
@RecordBuilder.Options(enableWither = false, addClassRetainedGenerated = true)
public record Worker(
    String id,
    int onlineSeconds,
    @Nullable Double possibility,
    Set<String> sensors,
    @Nullable Place place,
    @Nullable Double radiusMeters,
    @Nullable Integer maxExtensionSeconds,
    long busyMillis,
    @Nullable Double speedKmh,
    int startSeconds,
    @Nullable Place endPlace,
    @Nullable Place startPlace) {

  public Worker {
    Limits.worker(id, onlineSeconds, possibility, radiusMeters, maxExtensionSeconds, speedKmh);
    sensors = Sensors.of(sensors);
    if (startSeconds < 0 || startSeconds > Limits.MAX_SECONDS) {
      throw new InvalidValueException(
          "startSeconds", startSeconds, "whole seconds from 0 to 604800 (7 days)");
    }
  }

  /** Makes a worker of unknown speed, which starts with the round and may end anywhere. */
  public Worker(
      String id,
      int onlineSeconds,
      @Nullable Double possibility,
      Set<String> sensors,
      @Nullable Place place,
      @Nullable Double radiusMeters,
      @Nullable Integer maxExtensionSeconds,
      long busyMillis) {
    this(
        id,
        onlineSeconds,
        possibility,
        sensors,
        place,
        radiusMeters,
        maxExtensionSeconds,
        busyMillis,
        null,
        0,
        null,
        null);
  }

  /** Returns a free worker with no sensors and an unknown possibility. */
  public static Worker of(String id, int onlineSeconds) {
    return new Worker(id, onlineSeconds, null, Set.of(), null, null, null, 0);
  }

  public Worker withPossibility(@Nullable Double possibility) {
    return WorkerBuilder.builder(this).possibility(possibility).build();
  }

  public Worker withSensors(Set<String> sensors) {
    return WorkerBuilder.builder(this).sensors(sensors).build();
  }

  public Worker at(@Nullable Place place, @Nullable Double radiusMeters) {
    return WorkerBuilder.builder(this).place(place).radiusMeters(radiusMeters).build();
  }

  public Worker withMaxExtension(@Nullable Integer maxExtensionSeconds) {
    return WorkerBuilder.builder(this).maxExtensionSeconds(maxExtensionSeconds).build();
  }

  public Worker withSpeed(@Nullable Double speedKmh) {
    return WorkerBuilder.builder(this).speedKmh(speedKmh).build();
  }

  public Worker withStart(int startSeconds) {
    return WorkerBuilder.builder(this).startSeconds(startSeconds).build();
  }

  public Worker withEndPlace(@Nullable Place endPlace) {
    return WorkerBuilder.builder(this).endPlace(endPlace).build();
  }

  public Worker withStartPlace(@Nullable Place startPlace) {
    return WorkerBuilder.builder(this).startPlace(startPlace).build();
  }

  /** Whether the task's place is within the radius. Without both places and a radius, it is. */
  public boolean reaches(Task task) {
    Place target = task.place();
    return place == null
        || target == null
        || radiusMeters == null
        || place.within(radiusMeters, target);
  }

  /** Whether it has the sensors and the reach for the task, and has not declined it. */
  public boolean isEligibleFor(Task task) {
    return Eligibility.obstacle(this, task) == null;
  }
}
