package allocator.evaluation.experiments;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.settings.Settings;
import allocator.evaluation.figures.Sample;
import allocator.evaluation.report.Chart;
import allocator.evaluation.report.Report;
import allocator.output.Table;
import allocator.round.Assignment;
import allocator.round.InvalidValueException;
import allocator.round.Phase;
import allocator.round.Plan;
import allocator.round.Policy;
import allocator.round.Round;
import allocator.round.Task;
import allocator.round.Worker;
import allocator.solver.Solver;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The paper's section 3. Its parameters are lost, so these are ours. Every point of a repeat is
 * measured on the same seeded tasks and workers, which lets {@link Claims} compare them in pairs.
 */
public final class Experiments {
  private static final List<Double> CONFIDENCES = List.of(0.3, 0.4, 0.5, 0.6, 0.7);
  private static final List<Double> WORKER_COUNTS = List.of(6.0, 8.0, 10.0, 12.0, 14.0);
  private static final List<Double> ELASTIC_COUNTS = List.of(3.0, 4.0, 5.0, 6.0, 7.0);
  static final int WORKERS = 10;
  private static final int TASKS = 30;

  /** One table or figure of the paper. */
  enum Figure {
    ELASTIC_WORKERS("Table 2: elastic workers by confidence level", "Confidence level", "Workers"),
    BY_CONFIDENCE(
        "Figure 3: efficiency by confidence level", "Confidence level", "Total efficiency"),
    BY_WORKERS("Figure 4: efficiency by number of workers", "Workers", "Total efficiency"),
    BY_ELASTIC_WORKERS(
        "Figure 5: efficiency by number of elastic workers", "Willing workers", "Total efficiency"),
    WORKER_EFFICIENCY("Figures 6 and 8: each worker's efficiency", "Worker", "Efficiency"),
    WORKER_TIME("Figures 7 and 9: mission time against online time", "Worker", "Minutes"),
    WORKER_COST("Figure 10: each worker's cost", "Worker", "Cost");

    final String title;
    final String xLabel;
    final String yLabel;

    Figure(String title, String xLabel, String yLabel) {
      this.title = title;
      this.xLabel = xLabel;
      this.yLabel = yLabel;
    }
  }

  record Point(Figure figure, String series, double x) {}

  private static final String SOLVERS =
      "'whale' is allocator's own solver, which every command uses unless told otherwise. 'paper'"
          + " is the whale search as the paper describes it, and the claims are about that one."
          + " 'genetic', 'greedy' and 'random' are the paper's baselines.";

  private static final String VERDICTS =
      "'Not shown' means that the 95% intervals allow both answers. More --repeats may settle it.";

  static final String WILLING = "willing";
  static final String ELASTIC = "elastic";
  static final String FIXED = "fixed";

  private final Map<Point, Sample> samples = new LinkedHashMap<>();
  private final Settings settings;
  private final int repeats;

  /**
   * Runs them all, and calls {@code onRepeat} after each repeat. Figures 6-10 use the given solver.
   */
  public Experiments(Settings settings, int repeats, Runnable onRepeat) {
    if (repeats < 5 || repeats > 10_000) {
      throw new InvalidValueException("repeats", repeats, "a whole number from 5 to 10000");
    }
    this.settings = settings;
    this.repeats = repeats;
    Random seeds = new Random(settings.seed());
    // The paper's last figures follow the same ten workers, so only their tasks are drawn again.
    List<Worker> crew = workers(seeds).subList(0, WORKERS);
    for (int i = 0; i < repeats; i++) {
      Random random = new Random(seeds.nextLong());
      List<Task> tasks =
          IntStream.rangeClosed(1, TASKS)
              .mapToObj(t -> Task.of("t" + t, 1800 + random.nextInt(3601)))
              .toList();
      long seed = random.nextLong();
      compareSolvers(tasks, workers(random), seed);
      compareElasticWithFixed(tasks, withWilling(crew, w -> w % 2 == 1), seed);
      onRepeat.run();
    }
  }

  public String parameters() {
    Policy policy = settings.policy();
    return String.format(
        "%s tasks of 30-90 minutes; %s workers online for 60-180 minutes; possibilities uniform on"
            + " 0-1; confidence %s where it is not varied; idle cost %s, delay cost %s; %s repeats"
            + " from seed %s. Figures 6-10 use the %s solver, with the even-numbered workers"
            + " willing. Errors are 95%% confidence intervals of the mean.",
        TASKS,
        WORKERS,
        policy.confidence(),
        policy.idleCost(),
        policy.delayCost(),
        repeats,
        settings.seed(),
        settings.solver());
  }

  /** Returns every measured point. */
  public Table points() {
    Table table = new Table("figure", "series", "x", "mean", "margin95");
    for (Figure figure : Figure.values()) {
      for (Point point : pointsOf(figure)) {
        table.add(
            figure.title, point.series, point.x, sample(point).mean(), sample(point).margin());
      }
    }
    return table;
  }

  public Table claims() {
    Table table = new Table("claim", "verdict", "evidence");
    new Claims(this)
        .judgeAll()
        .forEach(each -> table.add(each.claim(), each.verdict(), each.evidence()));
    return table;
  }

  public String toText() {
    StringBuilder text = new StringBuilder(parameters() + "\n\n" + SOLVERS + "\n");
    for (Figure figure : Figure.values()) {
      List<String> series = pointsOf(figure).stream().map(Point::series).distinct().toList();
      Table table = new Table(Stream.concat(Stream.of(figure.xLabel), series.stream()).toList());
      for (double x : xsOf(figure)) {
        Stream<Sample> row = series.stream().map(name -> sample(new Point(figure, name, x)));
        table.add(Stream.concat(Stream.of(label(x)), row).toArray());
      }
      text.append('\n').append(figure.title).append('\n').append(table.toText());
    }
    text.append("\nThe paper's claims\n").append(VERDICTS).append('\n');
    for (Claims.Verdict each : new Claims(this).judgeAll()) {
      text.append("- " + each.claim() + "\n  " + each.verdict() + ": " + each.evidence() + "\n");
    }
    return text.toString();
  }

  public Report toReport() {
    Report report =
        new Report("The paper's experiments", "")
            .answer(answer())
            .basis("Solvers", SOLVERS)
            .basis("Rounds", parameters())
            .table("The paper's claims", claims())
            .note(VERDICTS);
    for (Figure figure : Figure.values()) {
      boolean perWorker = figure.xLabel.equals("Worker");
      Chart chart =
          perWorker
              ? Chart.bars(figure.xLabel, figure.yLabel)
              : Chart.lines(figure.xLabel, figure.yLabel);
      for (Point point : pointsOf(figure)) {
        chart.add(
            point.series,
            perWorker ? label(point.x) : point.x,
            sample(point).mean(),
            sample(point).margin());
      }
      report.chart(figure.title, chart);
      if (figure == Figure.ELASTIC_WORKERS) {
        report.note(
            "'willing' counts the workers below the confidence level; each solver's line counts"
                + " those that it extends.");
      }
    }
    return report.table("Every point", points());
  }

  private String answer() {
    List<String> verdicts =
        new Claims(this).judgeAll().stream().map(Claims.Verdict::verdict).toList();
    int hold = Collections.frequency(verdicts, "Holds");
    int open = Collections.frequency(verdicts, "Not shown");
    return String.format(
        "Over %s repeats, the paper's %s claims come out as follows: %s held, %s failed wholly or"
            + " in part, and %s could not be shown either way.",
        repeats, verdicts.size(), hold, verdicts.size() - hold - open, open);
  }

  Sample sample(Point point) {
    return requireNonNull(samples.get(point));
  }

  List<Double> xsOf(Figure figure) {
    return pointsOf(figure).stream().map(Point::x).distinct().toList();
  }

  private void compareSolvers(List<Task> tasks, List<Worker> workers, long seed) {
    List<Worker> ten = workers.subList(0, WORKERS);
    for (double confidence : CONFIDENCES) {
      long willing =
          ten.stream().map(Worker::possibility).filter(policy(confidence)::isWilling).count();
      measure(Figure.ELASTIC_WORKERS, WILLING, confidence, (double) willing);
    }
    for (Solver solver : Solver.values()) {
      BiFunction<List<Worker>, Policy, Plan> solve =
          (crew, policy) -> solver.solve(new Round(tasks, crew, policy), seed, settings.effort());
      String name = solver.toString();
      for (double confidence : CONFIDENCES) {
        Plan plan = solve.apply(ten, policy(confidence));
        long extended =
            plan.assignments().stream().filter(each -> each.phase() == Phase.ELASTIC).count();
        measure(Figure.ELASTIC_WORKERS, name, confidence, (double) extended);
        measure(Figure.BY_CONFIDENCE, name, confidence, plan.totalEfficiency());
      }
      for (double count : WORKER_COUNTS) {
        Plan plan = solve.apply(workers.subList(0, (int) count), settings.policy());
        measure(Figure.BY_WORKERS, name, count, plan.totalEfficiency());
      }
      for (double count : ELASTIC_COUNTS) {
        Plan plan = solve.apply(withWilling(ten, w -> w < count), policy(0.5));
        measure(Figure.BY_ELASTIC_WORKERS, name, count, plan.totalEfficiency());
      }
    }
  }

  /** The fixed side is a run of its own, in which no one is willing. */
  private void compareElasticWithFixed(List<Task> tasks, List<Worker> crew, long seed) {
    for (int w = 0; w < WORKERS; w++) {
      measure(Figure.WORKER_TIME, "online time", w + 1, crew.get(w).onlineSeconds() / 60.0);
    }
    for (String side : List.of(ELASTIC, FIXED)) {
      Policy policy = policy(side.equals(ELASTIC) ? 0.5 : 0);
      Plan plan = settings.solver().solve(new Round(tasks, crew, policy), seed, settings.effort());
      for (int w = 0; w < WORKERS; w++) {
        Worker worker = crew.get(w);
        int mission =
            plan.assignments().stream()
                .filter(each -> each.workerId().equals(worker.id()))
                .mapToInt(Assignment::endSeconds)
                .max()
                .orElse(0);
        double efficiency = Math.min(1, (double) mission / worker.onlineSeconds());
        measure(Figure.WORKER_EFFICIENCY, side, w + 1, efficiency);
        measure(Figure.WORKER_TIME, side, w + 1, mission / 60.0);
        measure(Figure.WORKER_COST, side, w + 1, policy.cost(worker.onlineSeconds(), mission));
      }
    }
  }

  private void measure(Figure figure, String series, double x, double value) {
    samples
        .computeIfAbsent(new Point(figure, series, x), point -> new Sample(new ArrayList<>()))
        .values()
        .add(value);
  }

  private List<Point> pointsOf(Figure figure) {
    return samples.keySet().stream().filter(point -> point.figure == figure).toList();
  }

  private Policy policy(double confidence) {
    return new Policy(confidence, settings.policy().idleCost(), settings.policy().delayCost());
  }

  private static List<Worker> workers(Random random) {
    return IntStream.rangeClosed(1, 14)
        .mapToObj(
            w ->
                Worker.of("w" + w, 3600 + random.nextInt(7201))
                    .withPossibility(random.nextDouble()))
        .toList();
  }

  private static List<Worker> withWilling(List<Worker> workers, IntPredicate willing) {
    return IntStream.range(0, workers.size())
        .mapToObj(w -> workers.get(w).withPossibility(willing.test(w) ? 0.0 : 1.0))
        .toList();
  }

  private static String label(double x) {
    return BigDecimal.valueOf(x).stripTrailingZeros().toPlainString();
  }
}
