package allocator.streams;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.kafka.common.errors.FencedInstanceIdException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.streams.errors.StreamsException;
import org.junit.jupiter.api.Test;

class RejoiningTest {
  private final Rejoining rejoining = new Rejoining();

  @Test
  void anErrorThatNewClientsCannotCureIsFatal() {
    assertThat(rejoining.follows(new StreamsException(new TopicAuthorizationException("no")), 0))
        .isFalse();
  }

  @Test
  void itGivesUpOnlyOnManyDeathsWithNoCalmBetween() {
    Throwable fenced = new StreamsException(new FencedInstanceIdException("fenced"));
    for (int i = 0; i < 2 * Rejoining.MOST_IN_A_ROW; i++) {
      long nanos = i < Rejoining.MOST_IN_A_ROW ? i : 2 * Rejoining.CALM_NANOS;
      assertThat(rejoining.follows(fenced, nanos)).isTrue();
    }

    assertThat(rejoining.follows(fenced, 2 * Rejoining.CALM_NANOS)).isFalse();
  }
}
