package allocator.benchmarks.routes;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.Zone;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import allocator.evaluation.replay.Replay;
import allocator.output.Table;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Looks tasks up now and then, and sets the chances that it is given against what became of them.
 */
final class Calibration {
  /** The zone must remember its tasks until the end of the log. */
  static final Duration RETENTION = Duration.ofDays(3650);

  private static final long EVERY_MILLIS = 300_000;

  /** All that was looked up has ended this long after the last look. */
  private static final long SETTLED_MILLIS = 12 * 3_600_000;

  private record Look(String zone, String taskId, boolean assigned, double chance) {}

  private record Bin(boolean assigned, int percent) {}

  private final List<Look> open = new ArrayList<>();
  private final Map<Bin, DoubleSummaryStatistics> bins =
      new TreeMap<>(Comparator.comparing(Bin::assigned).thenComparingInt(Bin::percent));
  private long last = Long.MIN_VALUE;

  void look(Replay replay, String name, long now) {
    Zone zone = replay.find(name);
    if (zone != null && zone.forecast().learns() && now >= last + EVERY_MILLIS) {
      last = now;
      for (WorkerEntry worker : zone.workers()) {
        zone.chancesOf(worker.id(), now)
            .forEach(
                (id, chance) ->
                    open.add(
                        new Look(
                            name, id, requireNonNull(zone.task(id, now)).isAssigned(), chance)));
      }
    }
  }

  /** Call it at the end of each log. */
  void settle(Replay replay) {
    long now = last + SETTLED_MILLIS;
    replay.advanceTo(now);
    for (Look look : open) {
      TaskEntry task =
          requireNonNull(requireNonNull(replay.find(look.zone)).task(look.taskId, now));
      boolean onTime =
          task.status() == TaskEntry.Status.COMPLETED && task.actualSlot().end() <= task.deadline();
      bins.computeIfAbsent(
              new Bin(look.assigned, 10 * (int) Math.rint(10 * look.chance)),
              bin -> new DoubleSummaryStatistics())
          .accept(onTime ? 1 : 0);
    }
    open.clear();
    last = Long.MIN_VALUE;
  }

  Table table() {
    Table table = new Table("task", "chanceGiven", "lookUps", "shareOnTime");
    bins.forEach(
        (bin, seen) ->
            table.add(
                bin.assigned ? "assigned" : "tentative",
                bin.percent / 100.0,
                seen.getCount(),
                seen.getAverage()));
    return table;
  }
}
