package allocator.streams.pacing;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TicksTest {
  @ParameterizedTest
  @CsvSource({"10, 1, 0", "250, 5, 200", "333, 6, 250", "5000, 100, 4950", "3600000, 200, 9950"})
  void zonesSpreadOverTheTicksAtTheStartOfAWindow(long window, int phases, long latest) {
    Set<Long> seen =
        IntStream.range(0, 5_000)
            .mapToObj(zone -> Ticks.phaseOf("zone-" + zone, Duration.ofMillis(window)))
            .collect(Collectors.toSet());

    assertThat(seen).hasSize(phases).allMatch(phase -> phase % 50 == 0).contains(0L, latest);
  }
}
