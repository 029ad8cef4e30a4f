package allocator.streams;

import static org.assertj.core.api.Assertions.assertThat;

import allocator.dispatch.settings.Settings;
import allocator.round.Mode;
import org.junit.jupiter.api.Test;

class LiveZoneTest {
  @Test
  void aRestartThatForgetsTheSpeedIsWarnedOfOnlyWhereTravelCounts() {
    Settings routes = Settings.DEFAULT.withMode(Mode.ROUTES);

    assertThat(LiveZone.footing(routes.withSpeedKmh(20.0))).contains("at --speed 20");
    assertThat(LiveZone.footing(routes)).contains("with no --speed");
    assertThat(LiveZone.footing(Settings.DEFAULT)).doesNotContain("speed");
  }
}
