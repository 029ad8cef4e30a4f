package allocator.dispatch;

import static allocator.dispatch.Lives.covers;
import static allocator.dispatch.Lives.play;

import allocator.dispatch.Lives.Kind;
import allocator.dispatch.event.Output;
import allocator.dispatch.event.Revocation;
import allocator.round.Mode;
import allocator.round.Phase;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class RandomLivesTest {
  @Provide
  Arbitrary<Long> seeds() {
    return Arbitraries.randomValue(Random::nextLong);
  }

  @Property(tries = 120, seed = "1")
  void theRulesHoldAfterEveryStepAndNeitherRestartsNorRepeatsChangeAnOutput(
      @ForAll("seeds") long seed) {
    Harness zone = play(seed, Mode.FILL, Kind.PLAIN);
    covers("filled a hole", zone.holesFilled > 0, 40);
    covers("had a silent worker", zone.silences > 0, 30);
  }

  @Property(tries = 120, seed = "1")
  void soTheyDoInRoutesMode(@ForAll("seeds") long seed) {
    Harness zone = play(seed, Mode.ROUTES, Kind.PLAIN);
    covers("filled a hole", zone.holesFilled > 0, 15);
    covers("had a silent worker", zone.silences > 0, 30);
    covers(
        "extended a worker",
        zone.outputs.stream()
            .anyMatch(
                each ->
                    each instanceof Output.TaskAssigned event
                        && event.slot().phase() == Phase.ELASTIC),
        30);
    covers(
        "delayed a task",
        zone.outputs.stream()
            .anyMatch(
                each ->
                    each instanceof Output.AssignmentRevoked event
                        && event.reason() == Revocation.DELAYED),
        30);
  }

  @Property(tries = 100, seed = "1")
  void soTheyDoWithEditsPinsAndReadings(@ForAll("seeds") long seed) {
    Harness zone = play(seed, (seed & 1) == 0 ? Mode.FILL : Mode.ROUTES, Kind.CONTROLS);
    covers(
        "revised an assignment",
        zone.outputs.stream()
            .anyMatch(
                each ->
                    each instanceof Output.AssignmentRevoked event
                        && event.reason() == Revocation.REVISED
                        && zone.renewals.stream().noneMatch(next -> next.renews(event))),
        60);
    Lives.coversRenewals(zone, 70);
    covers(
        "renewed one of several readings",
        zone.renewals.stream().anyMatch(each -> ((Output.TaskAssigned) each).task().readings() > 1),
        50);
    covers(
        "made several readings",
        zone.endings.values().stream().anyMatch(ending -> ending.workers().size() > 1),
        60);
  }
}
