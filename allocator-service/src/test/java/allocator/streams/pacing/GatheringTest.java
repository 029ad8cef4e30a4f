package allocator.streams.pacing;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class GatheringTest {
  private final Gathering gathering = new Gathering();

  @Test
  void fewRecordsAndABacklogAreNeverHeldUp() {
    for (long now = 0; now < 2_000; now += 20) {
      assertThat(gathering.pauseMillis(1, now)).isZero();
    }
    assertThat(gathering.pauseMillis(2_000, 2_010)).isZero();
  }

  @Test
  void manyWaitForTheEndOfTheirPeriod() {
    assertThat(gathering.pauseMillis(12, 1_010)).isZero();
    assertThat(gathering.pauseMillis(12, 1_050)).isEqualTo(150);
    assertThat(gathering.pauseMillis(0, 1_201)).isZero();
  }
}
