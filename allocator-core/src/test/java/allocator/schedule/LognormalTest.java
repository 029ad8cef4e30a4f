package allocator.schedule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LognormalTest {
  @ParameterizedTest
  @CsvSource({"0.1, 0.9", "0.4, 0.5", "0.4, 1.5", "1, 2"})
  void itsChancesAndItsRestAreThoseOfDrawnTimes(double spread, double elapsed) {
    Lognormal time = new Lognormal(1, spread);
    Random random = new Random(1);
    double variance = Math.log(1 + spread * spread);
    double[] drawn =
        DoubleStream.generate(
                () -> Math.exp(random.nextGaussian() * Math.sqrt(variance) - variance / 2))
            .limit(100_000)
            .sorted()
            .toArray();
    double[] rests =
        Arrays.stream(drawn).filter(each -> each > elapsed).map(each -> each - elapsed).toArray();

    assertThat(time.chanceWithin(elapsed))
        .isCloseTo(1 - (double) rests.length / drawn.length, within(0.005));
    assertThat(time.quantile(0.9)).isCloseTo(drawn[90_000], within(0.03));
    assertThat(time.restAfter(elapsed).mean())
        .isCloseTo(Arrays.stream(rests).average().orElseThrow(), within(0.04 * spread));
  }

  @Test
  void whatIsLongOverdueIsExpectedToTakeLongerStill() {
    Lognormal time = new Lognormal(600, 6);

    assertThat(time.restAfter(1200).mean())
        .isBetween(200.0, 600.0)
        .isLessThan(time.restAfter(6000).mean());
  }
}
