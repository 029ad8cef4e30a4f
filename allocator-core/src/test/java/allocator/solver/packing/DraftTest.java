package allocator.solver.packing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import allocator.round.Plan;
import allocator.solver.RandomRounds;
import allocator.solver.fill.Allocation;
import allocator.solver.fill.Problem;
import allocator.solver.search.Dice;
import java.util.stream.IntStream;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class DraftTest {
  @Property(tries = 150, seed = "6")
  void incrementalScoresEqualAFromScratchSum(@ForAll long seed) {
    Problem problem = new Problem(RandomRounds.of(seed, 40, 10));
    Assume.that(problem.placeable.length > 0);
    Dice dice = new Dice(seed);
    Draft draft = new Draft(problem);
    Refill refill = new Refill(draft, dice, new Packer(draft, dice), new Repair(draft), 0);
    Pod pod = new Pod(draft, dice, refill);
    for (int step = 0; step < 100; step++) {
      if (step % 10 == 9) {
        pod.moveNext(draft.snapshot(), step / 100.0);
      } else {
        refill.step(Draft.FULL_LOSS / 20);
      }
      Plan plan = new Allocation(problem, draft.queue, draft.extension).toPlan(0);
      assertThat(problem.workers - (double) draft.loss / Draft.FULL_LOSS)
          .isCloseTo(plan.totalEfficiency(), within(1e-6));
      assertThat(draft.poolSize).isEqualTo(problem.placeable.length - plan.assignments().size());
      assertThat(draft.served)
          .isEqualTo(
              IntStream.range(0, problem.workers)
                  .filter(w -> problem.free[w] && draft.queue[w].length > 0)
                  .count());
    }
  }
}
