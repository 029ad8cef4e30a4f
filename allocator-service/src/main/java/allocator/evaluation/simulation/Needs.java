package allocator.evaluation.simulation;

import allocator.dispatch.event.Break;
import allocator.dispatch.event.ShiftSpec;
import allocator.round.InvalidValueException;
import allocator.round.Limits;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The stops that each simulated worker needs.
 *
 * @param endurance how long its battery lasts; null if it has none
 * @param recharge the time at its base that makes the battery full
 * @param rest the length of its break; null if it has none
 * @param window the time within which that break lies, around the middle of its shift
 */
public record Needs(
    @Nullable Duration endurance,
    @Nullable Duration recharge,
    @Nullable Duration rest,
    @Nullable Duration window) {
  public static final Needs NONE = new Needs(null, null, null, null);

  public Needs {
    check("--endurance", endurance, 1);
    check("--recharge", recharge, 0);
    check("--break", rest, 1);
    if (recharge != null && endurance == null) {
      throw new InvalidValueException("--recharge", "given with no battery", "--endurance too");
    }
    if (window != null && rest == null) {
      throw new InvalidValueException("--break-window", "given with no break", "--break too");
    }
    check("--break-window", window, rest == null ? 1 : rest.toSeconds());
  }

  private static void check(String option, @Nullable Duration time, long least) {
    if (time != null) {
      Scenario.require(option, (double) time.toSeconds(), (double) least, Limits.MAX_SECONDS, "s");
    }
  }

  /**
   * Gives them to a shift that is stated at this time. One shorter than two breaks gets no break.
   */
  ShiftSpec addTo(ShiftSpec shift, long time) {
    long online = 1000L * shift.onlineSeconds();
    List<Break> breaks = List.of();
    if (rest != null && online >= 2 * rest.toMillis()) {
      long span = Math.min(online, window == null ? 2 * rest.toMillis() : window.toMillis());
      long opens = shift.until(time) - (online + span) / 2;
      breaks = List.of(new Break((int) rest.toSeconds(), opens, opens + span));
    }
    return shift
        .with()
        .breaks(breaks)
        .enduranceSeconds(endurance == null ? null : Integer.valueOf((int) endurance.toSeconds()))
        .rechargeSeconds(recharge == null ? 0 : (int) recharge.toSeconds())
        .build();
  }
}
