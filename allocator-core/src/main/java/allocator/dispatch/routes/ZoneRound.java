package allocator.dispatch.routes;

import static allocator.dispatch.planning.Aliases.indexOf;
import static allocator.dispatch.planning.Aliases.nameOf;
import static java.util.Comparator.comparingLong;
import static java.util.Objects.requireNonNull;

import allocator.dispatch.entry.EntryKey;
import allocator.dispatch.entry.Projection;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.Visit;
import allocator.dispatch.event.Slot;
import allocator.dispatch.event.TaskSpec;
import allocator.dispatch.learning.Forecast;
import allocator.dispatch.planning.Aliases;
import allocator.dispatch.planning.Reasons;
import allocator.dispatch.settings.ZoneLimits;
import allocator.dispatch.state.Course;
import allocator.dispatch.state.Member;
import allocator.dispatch.state.StopCourse;
import allocator.dispatch.state.ZoneState;
import allocator.round.Assignment;
import allocator.round.Phase;
import allocator.round.Plan;
import allocator.round.Round;
import allocator.round.Task;
import allocator.round.Travel;
import allocator.round.Worker;
import allocator.schedule.Freshness;
import allocator.schedule.Outlook;
import allocator.schedule.Pace;
import allocator.schedule.PacedRoads;
import allocator.schedule.StopTerms;
import allocator.schedule.Timing;
import allocator.solver.routing.Replanner;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Some of a zone's workers and tasks as a round. One worker may have several stretches, so the
 * solver knows each by its index. It knows the tasks by theirs too, which carry their age.
 */
final class ZoneRound {
  /** A task in the solver's plan. */
  record Stop(TaskEntry task, Phase phase) {}

  final List<Stretch> stretches = new ArrayList<>();

  /** Oldest first. */
  final List<TaskEntry> tasks;

  final Round round;
  final ReadingTerms readings;

  /** Null where all takes the stated time. */
  final @Nullable Outlook outlook;

  private final Forecast forecast;

  /** How the quickest of the workers changes the pace of work. */
  private final Pace quickest;

  private final ZoneState state;
  private final long start;

  /** An expiry at or after this needs no search for a worker that sets off in time. */
  private final long lastUsefulExpiry;

  private final Set<String> stayingPut;
  private final Aliases aliases = new Aliases();

  /** Once these are used up, a task must start by its expiry. */
  private int pairsLeft = ZoneLimits.MAX_ROUND_PAIRS;

  /**
   * Takes workers in the order of their ids. If {@code strict}, every task must start by its
   * expiry.
   */
  ZoneRound(
      ZoneState state,
      Reasons reasons,
      List<Member> members,
      Collection<TaskEntry> entries,
      boolean strict) {

    this.state = state;
    start = Timing.roundUp(state.now(), 1000);
    List<Worker> workers = new ArrayList<>();
    for (Member member : members) {
      for (Stretch stretch : Stretch.of(member, state)) {
        String name = nameOf(stretches.size());
        stretches.add(stretch);

        workers.add(stretch.inRound(name, state.settings(), start));
        aliases.add(member.id(), stretches.size() - 1);
      }
    }
    stayingPut =
        IntStream.range(0, stretches.size())
            .filter(w -> stretches.get(w).mustStayPut(state.settings()))
            .mapToObj(Aliases::nameOf)
            .collect(Collectors.toUnmodifiableSet());
    lastUsefulExpiry =
        strict ? Long.MIN_VALUE : stretches.stream().mapToLong(Stretch::until).max().orElse(0);
    tasks = new ArrayList<>(entries);
    tasks.sort(comparingLong(TaskEntry::opensAt).thenComparing(TaskEntry::key));
    readings = new ReadingTerms(state, reasons, tasks);
    forecast = state.lessons.forecast();
    quickest =
        members.stream()
            .map(member -> forecast.of(member.id()).work())
            .min(Comparator.comparingDouble(Pace::factor))
            .orElse(Pace.STATED);
    outlook = forecast.learns() ? outlook() : null;
    List<Task> inRound = IntStream.range(0, tasks.size()).mapToObj(this::inRound).toList();
    round = Round.ofRoutes(inRound, workers, state.settings().policy()).withTravel(travel(workers));
  }

  private Travel travel(List<Worker> workers) {
    Travel stated = state.settings().travel();
    return outlook == null || state.settings().roads() == null
        ? stated
        : new PacedRoads(
            stated,
            workers.stream().mapToDouble(each -> requireNonNull(each.speedKmh())).max().orElse(1));
  }

  private Outlook outlook() {
    Map<String, Outlook.Job> jobs = new HashMap<>();
    for (int t = 0; t < tasks.size(); t++) {
      TaskEntry task = tasks.get(t);
      jobs.put(
          nameOf(t),
          new Outlook.Job(
              task.spec().durationSeconds(),
              forecast.work(task.spec().sensors()),
              Timing.seconds(start, task.deadline())));
    }
    Map<String, Outlook.Hand> hands = new HashMap<>();
    for (int w = 0; w < stretches.size(); w++) {
      Member member = stretches.get(w).member();
      Forecast.Manner manner = forecast.of(member.id());
      double variance =
          stretches.get(w).next() == null
              ? new Course(member, state.settings(), state.now()).variance()
              : 0;
      hands.put(nameOf(w), new Outlook.Hand(manner.work(), manner.way().spread(), variance));
    }
    return new Outlook(forecast.margins, jobs, hands);
  }

  /** Returns what the solver must know of the tasks that are visits, by their names. */
  Map<String, Freshness> visits() {
    Map<String, Freshness> visits = new HashMap<>();
    for (int t = 0; t < tasks.size(); t++) {
      TaskSpec spec = tasks.get(t).spec();
      Visit visit = tasks.get(t).visit();
      if (visit != null) {
        visits.put(
            nameOf(t),
            new Freshness(
                Timing.seconds(start, visit.dueAt()), visit.repeat().seconds(), spec.priority()));
      }
    }
    return visits;
  }

  /** Returns the breaks and batteries that the solver must keep, by the names of their workers. */
  Map<String, StopTerms> stopTerms() {
    Map<String, StopTerms> terms = new HashMap<>();
    for (int w = 0; w < stretches.size(); w++) {
      Stretch stretch = stretches.get(w);
      // One that has had its last break is as quick to plan for as any other.
      if (stretch.hasStops()
          && (stretch.member().battery() != null || !stretch.member().owedBreaks().isEmpty())) {
        long zero = Timing.roundUp(Math.max(start, stretch.from()), 1000);
        terms.put(nameOf(w), StopCourse.terms(stretch.member(), state.settings(), zero));
      }
    }
    return terms;
  }

  /** Returns the plan so far, and what has changed since it was made. */
  Replanner.Start start() {
    List<Assignment> earlier = new ArrayList<>();
    Set<String> newTasks = new HashSet<>();
    Map<EntryKey, String> names = new HashMap<>(2 * tasks.size());
    for (int t = 0; t < tasks.size(); t++) {
      String name = round.tasks().get(t).id();
      names.put(tasks.get(t).key(), name);
      if (Scope.isNew(tasks.get(t))) {
        newTasks.add(name);
      }
    }
    Set<String> changedWorkers = new HashSet<>();
    for (int w = 0; w < stretches.size(); w++) {
      Member member = stretches.get(w).member();
      String worker = round.workers().get(w).id();
      if (member.entry().replan()) {
        changedWorkers.add(worker);
      }
      for (TaskEntry task : stretches.get(w).next() == null ? member.route : List.<TaskEntry>of()) {
        String name = names.get(task.key());
        if (name != null) {
          earlier.add(
              new Assignment(
                  name,
                  worker,
                  requireNonNull(task.tentative()).phase(),
                  earlier.size(),
                  earlier.size()));
        }
      }
    }
    return new Replanner.Start(earlier, newTasks, changedWorkers);
  }

  /** Returns the plan with the tasks' own values, where the solver had weighted ones. */
  Plan atOwnValues(Plan plan) {
    if (readings.isEmpty()) {
      return plan;
    }
    double served =
        plan.assignments().stream()
            .mapToDouble(each -> tasks.get(indexOf(each.taskId())).spec().value())
            .sum();
    double all = tasks.stream().mapToDouble(task -> task.spec().value()).sum();
    return new Plan(
        plan.assignments(),
        plan.unassigned(),
        plan.totalEfficiency(),
        plan.upperBound(),
        plan.totalCost(),
        plan.initialCost(),
        plan.mode(),
        served,
        Math.max(served, Math.min(all, plan.valueBound() / ReadingTerms.LEAST_WEIGHT)));
  }

  /** Returns the stops of each stretch, by its index. */
  List<List<Stop>> stopsOf(Plan plan) {
    List<List<Stop>> stops = new ArrayList<>();
    stretches.forEach(stretch -> stops.add(new ArrayList<>()));
    for (Assignment each : plan.assignments()) {
      stops
          .get(indexOf(each.workerId()))
          .add(new Stop(tasks.get(indexOf(each.taskId())), each.phase()));
    }
    return stops;
  }

  private Task inRound(int index) {
    TaskEntry entry = tasks.get(index);
    int seconds =
        forecast
            .work(entry.spec().sensors())
            .times(quickest)
            .seconds(entry.spec().durationSeconds());
    long lastStart =
        Math.min(
            entry.deadline() - 1000L * forecast.margins.quickest(seconds),
            lastStartBeforeExpiry(entry));
    Task task =
        readings.offer(
            entry,
            Projection.inRound(
                entry,
                seconds,
                state.mode().priorityOf(entry),
                start,
                lastStart + 1000L * seconds));
    return aliases
        .rename(task, task.place() == null ? Set.of() : stayingPut)
        .id(nameOf(index))
        .build();
  }

  /**
   * The solver limits a start, where the time to live limits the set-off. So the task must start by
   * its expiry, or else as soon as a worker that sets off in time can be there.
   */
  private long lastStartBeforeExpiry(TaskEntry entry) {
    long stale = entry.staleAt(state.settings());
    long last = stale == Timing.NEVER ? stale : stale - 1;
    long soonest = Timing.NEVER;
    if (last + entry.spec().durationMillis() >= entry.deadline() || stale >= lastUsefulExpiry) {
      return last;
    }
    Task needs = Projection.needs(entry);
    for (int w = 0; soonest > last && w < stretches.size() && pairsLeft-- > 0; w++) {
      if (stretches.get(w).member().worker().isEligibleFor(needs)) {
        Course course = stretches.get(w).course(state.settings(), state.now());
        Slot slot = course.next(entry, Phase.INITIAL);
        soonest = course.allows(entry, slot) ? Math.min(soonest, slot.start()) : soonest;
      }
    }
    return soonest == Timing.NEVER ? last : Math.max(last, soonest);
  }
}
