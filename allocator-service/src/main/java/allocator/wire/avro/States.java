package allocator.wire.avro;

import allocator.avro.HeadState;
import allocator.avro.PolicySettings;
import allocator.dispatch.Zone;
import allocator.dispatch.entry.ZoneHead;
import allocator.dispatch.settings.Roads;
import allocator.dispatch.settings.Settings;
import allocator.round.Mode;
import allocator.round.Policy;
import allocator.schedule.Timing;
import allocator.solver.Solver;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A zone's head and settings as Avro, for its stores and for the journal's checkpoints. */
public final class States {
  private States() {}

  public static HeadState toAvro(ZoneHead head) {
    return new HeadState(
        at(head.clock()),
        head.sequence(),
        head.round(),
        unlessNever(head.roundDue()),
        head.forgetAt() == Long.MIN_VALUE ? null : at(head.forgetAt()));
  }

  public static PolicySettings toAvro(Settings settings) {
    Policy policy = settings.policy();

    return new PolicySettings(
        Zone.ENGINE_VERSION,
        settings.solver().toString(),
        settings.seed(),
        settings.effort(),
        policy.confidence(),
        policy.idleCost(),
        policy.delayCost(),
        settings.window().toMillis(),
        ifAny(settings.horizon(), Duration::toMillis),
        settings.aging().toMillis(),
        settings.timeToLive().toMillis(),
        settings.retention().toMillis(),
        settings.completion().toString(),
        settings.completionGrace().toMillis(),
        Formats.CURRENT,
        settings.taskTtl() == null,
        settings.mode().toString(),
        settings.speedKmh(),
        ifAny(settings.lead(), Duration::toMillis),
        ifAny(settings.roads(), Roads::checksum),
        ifAny(settings.roads(), Roads::vehicle),
        Formats.BEFORE_THE_GATE,
        settings.onTime(),
        settings.windowPhaseMillis());
  }

  static long orLongAgo(@Nullable Instant time) {
    return time == null ? Long.MIN_VALUE : time.toEpochMilli();
  }

  public static ZoneHead fromAvro(HeadState head) {
    return new ZoneHead(
        head.getClock().toEpochMilli(),
        head.getSequence(),
        head.getRound(),
        orNever(head.getRoundDue()),
        orLongAgo(head.getForgetAt()));
  }

  public static Settings fromAvro(PolicySettings settings) {
    // A solver that only a later version has is never run here: its plans are in the journal.
    Solver solver =
        Arrays.stream(Solver.values())
            .filter(known -> known.toString().equals(settings.getSolver()))
            .findFirst()
            .orElse(Solver.WHALE);

    return new Settings(
        solver,
        settings.getSeed(),
        settings.getEffort(),
        new Policy(settings.getConfidence(), settings.getIdleCost(), settings.getDelayCost()),
        Duration.ofMillis(settings.getWindowMillis()),
        ifAny(settings.getHorizonMillis(), Duration::ofMillis),
        Duration.ofMillis(settings.getAgingMillis()),
        settings.getTaskTtlIsDefault() ? null : Duration.ofMillis(settings.getTaskTtlMillis()),
        Duration.ofMillis(settings.getRetentionMillis()),
        Settings.Completion.valueOf(settings.getCompletion().toUpperCase(Locale.ROOT)),
        Duration.ofMillis(settings.getCompletionGraceMillis()),
        Mode.valueOf(settings.getMode().toUpperCase(Locale.ROOT)),
        settings.getSpeedKmh(),
        ifAny(settings.getLeadMillis(), Duration::ofMillis),
        ifAny(settings.getRoads(), map -> Roads.recorded(map, settings.getVehicle())),
        settings.getOnTime(),
        settings.getWindowPhaseMillis());
  }

  static Instant at(long millis) {
    return Instant.ofEpochMilli(millis);
  }

  static @Nullable Instant unlessNever(long millis) {
    return unless(Timing.NEVER, millis);
  }

  static @Nullable Instant unless(long usual, long millis) {
    return millis == usual ? null : at(millis);
  }

  static long orNever(@Nullable Instant time) {
    return time == null ? Timing.NEVER : time.toEpochMilli();
  }

  /** Maps a part of a value that may be absent. */
  static <A, B> @Nullable B ifAny(@Nullable A part, Function<A, B> mapper) {
    return part == null ? null : mapper.apply(part);
  }

  /** Most lists of an entry are empty, and a stream would cost more than all its other fields. */
  static <A, B> List<B> each(List<A> parts, Function<A, B> mapper) {
    if (parts.isEmpty()) {
      return List.of();
    }
    List<B> mapped = new ArrayList<>(parts.size());
    for (int i = 0; i < parts.size(); i++) {
      mapped.add(mapper.apply(parts.get(i)));
    }
    return mapped;
  }

  static long ms(Instant time) {
    return time.toEpochMilli();
  }
}
