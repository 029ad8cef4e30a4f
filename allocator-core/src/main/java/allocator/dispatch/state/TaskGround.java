package allocator.dispatch.state;

import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.settings.Settings;
import allocator.round.Limits;
import allocator.round.Phase;
import allocator.round.Place;
import allocator.schedule.Ground;
import allocator.schedule.Margins;
import allocator.schedule.Pace;
import allocator.schedule.Timing;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A zone's tasks as the nodes of one worker's route, in seconds from its beginning. */
final class TaskGround implements Ground {
  private static final int ORIGIN = 0;
  private static final int HOME = 1;
  private static final int FIRST_TASK = 2;

  private record Node(TaskEntry task, Phase phase, int opens, int work, double variance) {}

  /** When the worker's online time ends. */
  final int until;

  private final Member member;
  private final Settings settings;
  private final Gait gait;
  private final long zero;
  private final List<Node> nodes = new ArrayList<>();

  /** Every passage asks for the same few ways, and on roads each is dear. */
  private final Map<Long, Integer> legs = new HashMap<>();

  TaskGround(Member member, Settings settings, long zero) {
    this.member = member;
    this.settings = settings;
    this.zero = zero;
    gait = Gait.of(member, settings);
    until = Timing.seconds(zero, member.until());
  }

  /** Returns the task's node. */
  int add(TaskEntry task, Phase phase) {
    Pace pace = member.forecast().work(task.spec(), member.id());
    int work = pace.seconds(task.spec().durationSeconds());
    nodes.add(
        new Node(
            task,
            phase,
            Math.max(0, -Timing.seconds(task.opensAt(), zero)),
            work,
            Margins.variance(work, pace.spread())));
    return FIRST_TASK + nodes.size() - 1;
  }

  TaskEntry task(int node) {
    return node(node).task();
  }

  Phase phase(int node) {
    return node(node).phase();
  }

  @Override
  public int origin() {
    return ORIGIN;
  }

  @Override
  public int home() {
    return HOME;
  }

  @Override
  public int leg(int from, int to) {
    return legs.computeIfAbsent(((long) from << 20) + to, key -> gait.leg(place(from), place(to)));
  }

  @Override
  public @Nullable Place place(int node) {
    return node == ORIGIN
        ? member.origin()
        : node == HOME ? homePlace() : task(node).spec().place();
  }

  @Override
  public @Nullable Place homePlace() {
    return member.worker().endPlace();
  }

  @Override
  public int opens(int task) {
    return node(task).opens();
  }

  @Override
  public int work(int task) {
    return node(task).work();
  }

  @Override
  public double workVariance(int task) {
    return node(task).variance();
  }

  @Override
  public boolean isEmergency(int task) {
    return task(task).spec().priority() == Limits.MAX_PRIORITY;
  }

  @Override
  public boolean allows(int task, int way, int start) {
    long begins = zero + 1000L * start;
    return begins + 1000L * member.forecast().margins.quickest(work(task)) <= task(task).deadline()
        && begins - 1000L * way < task(task).staleAt(settings);
  }

  @Override
  public boolean mayExtend(int setOff, int home) {
    return Timing.mayExtendRoute(member.worker(), settings.policy(), setOff, home, until);
  }

  private Node node(int node) {
    return nodes.get(node - FIRST_TASK);
  }
}
