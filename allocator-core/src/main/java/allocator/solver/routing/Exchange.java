package allocator.solver.routing;

import allocator.solver.routing.model.Itineraries;
import allocator.solver.routing.model.Score;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The exchange of whole routes between two plans. Workers that trade tasks between the plans form a
 * <i>group</i>. Either plan's routes for a group fit with any choice for the other groups.
 */
final class Exchange {
  private Exchange() {}

  /** Gives the plan its guide's routes, in each group where those are better. */
  static void takeBetter(Itineraries plan, Itineraries guide, int tasks) {
    int workers = plan.stops.length;
    int[] group = IntStream.range(0, workers).toArray();
    int[] holder = new int[tasks];
    Arrays.fill(holder, -1);
    for (Itineraries each : List.of(plan, guide)) {
      for (int w = 0; w < workers; w++) {
        for (int i = 0; i <= each.stops[w].size; i++) {
          int task = i < each.stops[w].size ? each.stops[w].values[i] : each.extension[w];
          if (task != Itineraries.NO_TASK) {
            group[root(group, w)] = root(group, holder[task] < 0 ? w : holder[task]);
            holder[task] = w;
          }
        }
      }
    }
    Score[] leads = new Score[workers];
    Arrays.setAll(leads, w -> new Score());
    for (int w = 0; w < workers; w++) {
      leads[root(group, w)].add(guide.scores[w], 1);
      leads[root(group, w)].add(plan.scores[w], -1);
    }
    Score even = new Score();
    for (int w = 0; w < workers; w++) {
      if (leads[root(group, w)].isBetterThan(even)) {
        plan.take(w, guide);
      }
    }
  }

  private static int root(int[] group, int worker) {
    int root = worker;
    while (group[root] != root) {
      group[root] = group[group[root]];
      root = group[root];
    }
    return root;
  }
}
