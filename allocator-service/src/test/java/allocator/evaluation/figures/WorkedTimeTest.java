package allocator.evaluation.figures;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.Random;
import org.junit.jupiter.api.Test;

class WorkedTimeTest {
  @Test
  void itAgreesWithASetOfMomentsAfterAnyAddsAndRemovals() {
    Random random = new Random(1);
    WorkedTime time = new WorkedTime();
    BitSet moments = new BitSet();
    for (int step = 0; step < 5_000; step++) {
      int start = random.nextInt(200);
      int end = start + 1 + random.nextInt(20);
      boolean add = random.nextBoolean();
      moments.set(start, end, add);
      if (add) {
        time.add(start, end);
      } else {
        time.remove(start, end);
      }
      int from = random.nextInt(200);
      assertThat(time.millisBetween(from, from + 60))
          .isEqualTo(moments.get(from, from + 60).cardinality());
    }
  }
}
