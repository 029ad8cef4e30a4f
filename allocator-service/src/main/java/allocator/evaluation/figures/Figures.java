package allocator.evaluation.figures;

import static java.util.Comparator.comparingInt;

import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.event.ExpiryCauses;
import allocator.dispatch.event.Outcome;
import allocator.dispatch.event.Slot;
import allocator.round.Phase;
import allocator.round.Policy;
import allocator.round.Reason;
import java.math.BigDecimal;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.apache.commons.text.CaseUtils;
import org.jspecify.annotations.Nullable;

/** The running totals of a replay. Their size does not grow with the length of the log. */
public final class Figures {
  /** A report lists no more. */
  public static final int MOST_EXPIRED_LISTED = 10_000;

  /** A shift with no extension has run over if its work ends more than this after it. */
  public static final long OVERRUN_MILLIS = 60_000;

  /**
   * What a report says of an expired task. A comparison keeps these of every run, so they are
   * small.
   */
  public record Expired(long publishedAt, int durationSeconds, @Nullable Reason reason) {
    Expired(TaskEntry task) {
      this(task.publishedAt(), task.spec().durationSeconds(), task.reason());
    }
  }

  /** The first tasks that expired, by their zone and id. */
  public final Map<List<String>, TaskEntry> expiredTasks = new LinkedHashMap<>();

  private final Map<List<String>, Expired> expiredInBrief = new HashMap<>();

  /** The seconds from publish to deadline, of the tasks that have one. Visits are left out. */
  public final LongSummaryStatistics secondsAllowed = new LongSummaryStatistics();

  /** The periods of the sites, in seconds. */
  public final LongSummaryStatistics sitePeriods = new LongSummaryStatistics();

  /** Whether any task had no deadline. */
  public boolean someHadNoDeadline;

  /** Whether any shift had breaks or a battery. */
  public boolean hasStops;

  public final StopFigures stops = new StopFigures();

  long events;
  long rejected;
  long leftOut;
  long rounds;
  long solveNanos;
  long longestSolveNanos;
  long revocations;
  long served;
  long extensions;
  long cancelled;
  long stillWaiting;
  long droppedStarts;
  long shiftsOverrun;

  /** By their {@link ExpiryCauses causes}, in the order of those. */
  public final Map<String, Long> expired = new TreeMap<>(comparingInt(ExpiryCauses.ALL::indexOf));

  final Map<Outcome.Ignored, Long> ignored = new EnumMap<>(Outcome.Ignored.class);

  private final NavigableMap<Long, Long> waitsBySecond = new TreeMap<>();
  private long waitMillis;
  private long travelSeconds;
  private long servedLate;
  private long readings;
  private BigDecimal valueServed = BigDecimal.ZERO;
  private long overtimeMillis;
  private long shifts;
  private long busyMillis;
  private long dutyMillis;
  private double efficiency;
  private double efficiencySquared;
  private double idleCost;
  private double delayCost;
  private long visits;
  private long sites;
  private long freshMillis;
  private long watchedMillis;
  private double leastShareFresh = 1;

  /** Returns what a table needs of {@link #expiredTasks}, once the run has ended. */
  public Map<List<String>, Expired> expiredInBrief() {
    if (expiredInBrief.isEmpty()) {
      expiredTasks.forEach((key, task) -> expiredInBrief.put(key, new Expired(task)));
    }
    return expiredInBrief;
  }

  /** Lets go of the whole entries, and keeps only {@link #expiredInBrief}. */
  public Figures shrunk() {
    expiredInBrief();
    expiredTasks.clear();
    return this;
  }

  /**
   * Counts a served task, or with a {@code count} of -1 takes back one whose completion was undone.
   */
  void serve(TaskEntry task, List<Slot> slots, int count) {

    served += count;
    servedLate += slots.stream().anyMatch(slot -> slot.end() > task.deadline()) ? count : 0;

    valueServed = valueServed.add(BigDecimal.valueOf(count * task.spec().value()));

    if (task.visit() != null) {
      visits += count;
      return;
    }
    long wait =
        Math.max(0, slots.stream().mapToLong(Slot::start).min().orElseThrow() - task.opensAt());
    waitMillis += count * wait;
    waitsBySecond.merge((wait + 500) / 1000, (long) count, Long::sum);
  }

  void noteDeadline(TaskEntry task) {
    Long deadline = task.spec().deadline();
    if (deadline == null) {
      someHadNoDeadline = true;
    } else {
      secondsAllowed.accept((deadline - task.publishedAt() + 500) / 1000);
    }
  }

  /** Counts a site that was fresh for so much of so long. */
  void watchSite(long fresh, long watched) {
    sites++;
    freshMillis += fresh;
    watchedMillis += watched;
    leastShareFresh =
        watched == 0 ? leastShareFresh : Math.min(leastShareFresh, per((double) fresh, watched));
  }

  void expire(String zone, TaskEntry task, int count) {
    expired.merge(ExpiryCauses.nameOf(task.reason()), (long) count, Long::sum);
    if (count < 0) {
      expiredTasks.remove(List.of(zone, task.id()));
    } else if (expiredTasks.size() < MOST_EXPIRED_LISTED) {
      expiredTasks.put(List.of(zone, task.id()), task);
    }
  }

  /** Counts one reading in the same way, whether or not its task gets all the others. */
  void read(Slot slot, int count) {
    readings += count;
    extensions += slot.phase() == Phase.ELASTIC ? count : 0;
    travelSeconds += (long) count * slot.travelSeconds();
  }

  void add(StopAccount shift) {
    stops.add(shift.figures);
    travelSeconds += shift.travelMillis / 1000;
  }

  /**
   * Counts a shift. Work past its online time is delay, and the rest of that time unused is idle.
   */
  void endShift(long onlineMillis, long missionMillis, long delayMillis, Policy policy) {
    double share = Math.min(1, (double) missionMillis / (double) onlineMillis);
    shifts++;
    busyMillis += missionMillis;
    dutyMillis += onlineMillis + delayMillis;
    overtimeMillis += delayMillis;
    efficiency += share;
    efficiencySquared += share * share;
    long idleMillis = Math.max(0, onlineMillis - missionMillis + delayMillis);
    idleCost += policy.idleCost() * (double) idleMillis / 60_000;
    delayCost += policy.delayCost() * (double) delayMillis / 60_000;
  }

  /** Returns the figures by name, in the order in which tables show them. */
  Map<String, Number> byName() {
    long allExpired = expired.values().stream().mapToLong(count -> count).sum();
    double meanEfficiency = per(efficiency, shifts);
    Map<String, Number> figures = new LinkedHashMap<>();
    long tasks = served + cancelled + allExpired + stillWaiting;
    figures.put("tasks", tasks);
    figures.put("served", served);
    figures.put("cancelled", cancelled);
    figures.put("stillWaiting", stillWaiting);
    figures.put("expired", allExpired);
    for (Reason reason : Reason.values()) {
      figures.put(expiredName(reason.name()), expired.getOrDefault(reason.name(), 0L));
    }
    figures.put("meanWaitMinutes", per((double) waitMillis / 60_000, served - visits));
    figures.put("p50WaitMinutes", waitMinutes(0.5));
    figures.put("p95WaitMinutes", waitMinutes(0.95));
    figures.put("shifts", shifts);
    figures.put("meanEfficiency", meanEfficiency);
    double variance = per(efficiencySquared, shifts) - meanEfficiency * meanEfficiency;
    figures.put("efficiencySpread", Math.sqrt(Math.max(0, variance)));
    figures.put("idleCost", idleCost);
    figures.put("delayCost", delayCost);
    figures.put("extensions", extensions);
    figures.put("revocations", revocations);
    figures.put("rounds", rounds);
    figures.put("meanSolveMillis", per((double) solveNanos / 1e6, rounds));
    figures.put("maxSolveMillis", (double) longestSolveNanos / 1e6);
    figures.put("events", events);
    figures.put("rejected", rejected);
    figures.put("leftOut", leftOut);
    figures.put("ignored", ignored.values().stream().mapToLong(count -> count).sum());
    for (Outcome.Ignored cause :
        EnumSet.range(Outcome.Ignored.REPEAT, Outcome.Ignored.TASK_ENDED)) {
      figures.put(
          "ignored" + CaseUtils.toCamelCase(cause.name(), true, '_'),
          ignored.getOrDefault(cause, 0L));
    }
    // New figures come last, for those who read a CSV's columns by their place.
    figures.put("shareServed", per((double) served, tasks - cancelled));
    figures.put("valueServed", valueServed.doubleValue());
    figures.put("meanTravelMinutes", per((double) travelSeconds / 60, readings));
    figures.put("overtimeMinutes", (double) overtimeMillis / 60_000);
    figures.put("servedLate", servedLate);
    figures.put("readingsMade", readings);
    figures.put("onTime", served - servedLate);
    figures.put("shareOnTime", per((double) (served - servedLate), tasks - cancelled));
    figures.put("shiftsOverrun", shiftsOverrun);
    figures.put("ignoredImplausible", ignored.getOrDefault(Outcome.Ignored.IMPLAUSIBLE, 0L));
    figures.put("droppedStartedAt", droppedStarts);
    figures.put(
        expiredName(ExpiryCauses.PREDECESSOR_ENDED),
        expired.getOrDefault(ExpiryCauses.PREDECESSOR_ENDED, 0L));
    figures.put("sites", sites);
    figures.put("visits", visits);
    figures.put("shareFresh", per((double) freshMillis, watchedMillis));
    figures.put("leastShareFresh", watchedMillis == 0 ? 0 : leastShareFresh);
    figures.put("requests", tasks - visits);
    figures.put(
        "shareRequestsOnTime",
        per((double) (served - visits - servedLate), tasks - visits - cancelled));
    figures.put("shareBusy", per((double) busyMillis, dutyMillis));
    if (hasStops) {
      stops.addTo(figures);
    }
    return figures;
  }

  public static String expiredName(String cause) {
    return "expired" + CaseUtils.toCamelCase(cause, true, '_');
  }

  private static double per(double total, long count) {
    return total / (double) Math.max(1, count);
  }

  private double waitMinutes(double share) {
    long seen = 0;
    for (Map.Entry<Long, Long> waits : waitsBySecond.entrySet()) {
      seen += waits.getValue();
      if (seen > 0 && seen >= share * (double) (served - visits)) {
        return waits.getKey() / 60.0;
      }
    }
    return 0;
  }
}
