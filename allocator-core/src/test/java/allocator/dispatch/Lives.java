package allocator.dispatch;

import static java.util.Comparator.comparingLong;
import static org.assertj.core.api.Assertions.assertThat;

import allocator.dispatch.entry.Ending;
import allocator.dispatch.entry.Readings;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.event.Input;
import allocator.dispatch.event.Outcome;
import allocator.dispatch.event.Output;
import allocator.dispatch.event.Rejection;
import allocator.dispatch.event.Revocation;
import allocator.dispatch.event.Slot;
import allocator.dispatch.settings.Settings;
import allocator.round.Mode;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.statistics.Statistics;

/**
 * Plays random lives of a small fleet, with disorder, repeats, holds and pauses. Its workers report
 * early, late or never.
 */
final class Lives {
  enum Kind {
    PLAIN,
    CONTROLS,
    CAMPAIGN
  }

  private Lives() {}

  private static void checkOutcomes(Harness zone) {
    for (TaskEntry task : zone.store.last.values()) {
      if (task.status().hasEnded()) {
        Ending told = zone.endings.get(task.id());
        assertThat(task.status().name()).endsWith(told.status().name());
        assertThat(told.revision()).isEqualTo(task.revision());
        assertThat(told.workers()).doesNotHaveDuplicates().hasSize(Readings.made(task));
      }
    }
  }

  /**
   * A worker that has not lost a task gets it again only in a later revision, and loses only what
   * it got.
   */
  private static void checkWithControls(List<Output> outputs, Map<List<String>, Integer> told) {
    for (Output output : outputs) {
      if (output instanceof Output.TaskAssigned event) {
        Integer before =
            told.put(List.of(event.taskId(), event.slot().workerId()), event.task().revision());
        assertThat(before == null || before < event.task().revision())
            .as("%s again", event)
            .isTrue();
      } else if (output instanceof Output.AssignmentRevoked event) {
        assertThat(told.remove(List.of(event.taskId(), event.workerId())))
            .as("%s", event)
            .isNotNull();
      }
    }
  }

  /** A look-up asks a copy of a few entries, which must answer as the zone does. */
  private static void checkExcerpts(Harness harness) {
    Zone zone = harness.zone;
    long now = harness.now;
    assertThat(zone.excerpt().liveTasks()).containsExactlyInAnyOrderElementsOf(zone.liveTasks());
    for (TaskEntry task : zone.liveTasks()) {
      Zone copy = zone.excerpt(List.of(task.id()), List.of(), now).toZone("z");
      assertThat(copy.task(task.id(), now)).isEqualTo(task);
      for (TaskEntry part : Readings.parts(task)) {
        if (part.status() == TaskEntry.Status.WAITING) {
          assertThat(copy.whyWaiting(part, now)).isEqualTo(zone.whyWaiting(part, now));
          assertThat(copy.workers())
              .allMatch(each -> copy.isLate(each.id(), now) == zone.isLate(each.id(), now));
        }
        if (part.tentative() != null) {
          assertThat(copy.tentativeRoute(part.tentative().workerId(), now))
              .isEqualTo(zone.tentativeRoute(part.tentative().workerId(), now));
        }
      }
    }
    for (WorkerEntry worker : zone.workers()) {
      Zone copy = zone.excerpt(List.of(), List.of(worker.id()), now).toZone("z");
      assertThat(copy.queueOf(worker.id()).stream().map(TaskEntry::slot).toList())
          .isEqualTo(zone.queueOf(worker.id()).stream().map(TaskEntry::slot).toList());
      assertThat(copy.tentativeRoute(worker.id(), now))
          .isEqualTo(zone.tentativeRoute(worker.id(), now));
    }
  }

  static void covers(String label, boolean happened, int percent) {
    Statistics.label(label)
        .collect(happened)
        .coverage(seen -> seen.check(true).percentage(share -> share > percent));
  }

  /** Asks that so many lives renew an assignment that its worker has set off for. */
  static void coversRenewals(Harness zone, int percent) {
    covers(
        "renewed a task under way",
        zone.renewals.stream()
            .anyMatch(each -> ((Output.TaskAssigned) each).slot().setOff() < each.stamp().time()),
        percent);
  }

  /** One life in three changes its settings, at any step and often with a round still to come. */
  static Harness play(long seed, Mode mode, Kind kind) {
    Random random = new Random(seed);
    Settings fill =
        Settings.DEFAULT
            .withSeed(seed)
            .withEffort(0.05)
            .withHorizon(random.nextBoolean() ? null : Duration.ofSeconds(random.nextInt(100)))
            .withWindow(Duration.ofMillis(random.nextBoolean() ? 5000 : 700))
            .withWindowPhaseMillis(50L * Math.floorMod(seed, 14))
            .withAging(Duration.ofSeconds(60))
            .withTaskTtl(random.nextBoolean() ? null : Duration.ofSeconds(900))
            .withRetention(Duration.ofHours(5))
            .withCompletion(
                random.nextBoolean() ? Settings.Completion.ASSUMED : Settings.Completion.REPORTED)
            .withCompletionGrace(Duration.ofSeconds(20));
    Settings routes =
        fill.withMode(Mode.ROUTES)
            .withHorizon(null)
            .withSpeedKmh(random.nextInt(5) == 0 ? null : 72.0)
            .withLead(
                random.nextBoolean()
                    ? null
                    : random.nextBoolean()
                        ? Settings.LEAD_NONE
                        : fill.window().multipliedBy(1 + random.nextInt(40)));
    Settings settings = mode == Mode.FILL ? fill : routes;
    boolean restless = random.nextInt(3) == 0;
    Harness steady = new Harness(settings);
    Harness restarted = new Harness(settings);
    Harness doubled = new Harness(settings);
    List<Harness> all = List.of(steady, restarted, doubled);
    Set<String> published = new HashSet<>();
    Map<String, String> holders = new HashMap<>();
    Map<List<String>, Integer> told = new HashMap<>();
    Set<String> results = new HashSet<>();
    int checked = 0;
    Reporters reporters = new Reporters(random);

    for (int step = 0; step < 300; step++) {
      if (restless && random.nextInt(12) == 0) {
        Settings other = otherSettings(random, random.nextBoolean() ? routes : fill);
        all.forEach(zone -> zone.reconfigure(other));
      }
      long next =
          steady.now
              + (random.nextInt(3) == 0
                  ? 0
                  : random.nextInt(random.nextInt(20) == 0 ? 400_000 : 12_000));
      boolean held = random.nextInt(steady.held ? 2 : 15) == 0;
      Input report = reporters.dueBy(next);
      long time = report == null ? next : Math.max(steady.now, report.time());
      Input input =
          report != null
              ? kind == Kind.CAMPAIGN ? RandomInputs.withResult(random, step, report) : report
              : switch (kind) {
                case PLAIN -> RandomInputs.next(random, time, step, steady);
                case CONTROLS -> RandomInputs.withControls(random, time, step, steady);
                case CAMPAIGN -> RandomInputs.ofACampaign(random, time, step, steady);
              };
      // No name changes a decision, and a repeat is one whoever sends it.
      doubled.as("ana");
      for (Harness zone : all) {
        zone.held = held;
        NoteRules.send(zone.runTo(time), input);
      }
      assertThat(doubled.as("ben").send(input).outcome)
          .as("%s again", input)
          .isNotEqualTo(Outcome.APPLIED);
      restarted.restart();
      if (input instanceof Input.TaskPublished
          && (kind != Kind.CAMPAIGN || !(steady.outcome instanceof Rejection))) {
        published.add(input.key());
      } else if (input instanceof Input.TaskCompleted done && done.result() != null) {
        results.add(done.result());
      }
      if (kind != Kind.PLAIN) {
        checkWithControls(steady.outputs.subList(checked, steady.outputs.size()), told);
      } else {
        checkOutputs(steady.outputs.subList(checked, steady.outputs.size()), holders);
      }
      checkOutcomes(steady);
      reporters.hear(steady.outputs.subList(checked, steady.outputs.size()));
      checked = steady.outputs.size();
      ZoneRules.check(steady);
      if (step % 10 == 0) {
        checkExcerpts(steady);
      }
    }
    for (Harness zone : all) {
      zone.held = false;
      zone.runTo(zone.now + 2 * 86_400_000);
    }

    assertThat(restarted.outputs).isEqualTo(steady.outputs);
    assertThat(doubled.outputs).isEqualTo(steady.outputs);
    assertThat(List.of(restarted.outcomes, doubled.outcomes)).containsOnly(steady.outcomes);
    checkOutcomes(steady);
    assertThat(steady.outputs.stream().map(output -> output.stamp().eventId()))
        .doesNotHaveDuplicates();
    assertThat(steady.outputs.stream().map(output -> output.stamp().time()).toList()).isSorted();
    assertThat(published).allMatch(task -> steady.status(task).hasEnded());
    assertThat(steady.results).as("the results in outcomes").containsAll(results);
    assertThat(steady.store.entries()).isZero();
    return steady;
  }

  private static Settings otherSettings(Random random, Settings settings) {
    return switch (random.nextInt(5)) {
      case 0 ->
          settings.withCompletion(
              random.nextBoolean() ? Settings.Completion.ASSUMED : Settings.Completion.REPORTED);
      case 1 -> settings.withWindow(Duration.ofSeconds(1 + random.nextInt(30))).withLead(null);
      case 2 -> settings.withTaskTtl(Duration.ofSeconds(30 + random.nextInt(900)));
      default -> settings;
    };
  }

  /**
   * As a subscriber sees it: a task is assigned or expires only while no one holds it, and expires
   * last.
   */
  private static void checkOutputs(List<Output> outputs, Map<String, String> holders) {
    for (Output output : outputs) {
      if (output instanceof Output.TaskAssigned event) {
        assertThat(holders.put(event.taskId(), event.slot().workerId()))
            .as("S1 at %s", event)
            .isNull();
        assertThat(event.slot().start()).isGreaterThanOrEqualTo(event.stamp().time());
      } else if (output instanceof Output.AssignmentRevoked event) {
        boolean ends =
            event.reason() == Revocation.CANCELLED
                || event.reason() == Revocation.COMPLETED_ELSEWHERE;
        assertThat(holders.put(event.taskId(), ends ? "ended" : null)).isEqualTo(event.workerId());
      } else if (output instanceof Output.TaskExpired event) {
        assertThat(holders.put(event.taskId(), "ended")).isNull();
      }
    }
  }

  /** Workers that answer their assignments: a third early, a third late, and some never. */
  private static final class Reporters {
    private final Random random;
    private final PriorityQueue<Input> reports = new PriorityQueue<>(comparingLong(Input::time));

    Reporters(Random random) {
      this.random = random;
    }

    void hear(List<Output> outputs) {
      for (Output output : outputs) {
        if (output instanceof Output.TaskAssigned event && random.nextInt(8) > 0) {
          Slot slot = event.slot();
          long off =
              switch (random.nextInt(3)) {
                case 0 -> -random.nextLong(slot.end() - slot.start());
                case 1 -> random.nextInt(40_000);
                default -> 0;
              };
          reports.add(new Input.TaskCompleted(slot.end() + off, slot.workerId(), event.taskId()));
        }
      }
    }

    Input dueBy(long time) {
      return reports.isEmpty() || reports.peek().time() > time ? null : reports.remove();
    }
  }
}
