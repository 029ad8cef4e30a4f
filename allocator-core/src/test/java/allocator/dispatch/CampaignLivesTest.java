package allocator.dispatch;

import static allocator.dispatch.Lives.covers;
import static allocator.dispatch.Lives.play;

import allocator.dispatch.Lives.Kind;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.Output;
import allocator.round.Mode;
import java.util.Collection;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class CampaignLivesTest {
  @Provide
  Arbitrary<Long> seeds() {
    return Arbitraries.randomValue(Random::nextLong);
  }

  @Property(tries = 40, seed = "1")
  void theRulesHoldAndNoResultIsLostWithSitesAndPredecessors(@ForAll("seeds") long seed) {
    Harness zone = play(seed, Mode.ROUTES, Kind.CAMPAIGN);
    Collection<TaskEntry> tasks = zone.store.last.values();

    covers(
        "read a site again",
        tasks.stream().anyMatch(task -> task.progress().latest().size() > 1),
        30);
    covers(
        "did a follower",
        tasks.stream().anyMatch(task -> task.isCompleted() && task.spec().after() != null),
        30);
    Lives.coversRenewals(zone, 60);
    covers(
        "renewed a visit",
        zone.renewals.stream().anyMatch(each -> ((Output.TaskAssigned) each).seriesId() != null),
        30);
    covers("lost a follower", tasks.stream().anyMatch(TaskEntry::endedWithPredecessor), 50);
    covers("had a late result", tasks.stream().anyMatch(task -> !task.lateResults().isEmpty()), 50);
  }
}
