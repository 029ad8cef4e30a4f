package allocator.solver.routing.model;

import java.util.Arrays;

/**
 * For each task and each worker's start, the tasks that are best done next: near, open soon after,
 * short and valuable. They stand in for a table of all pairs.
 */
public final class Neighbours {
  /** The length of the longest list. */
  public static final int MOST = 36;

  /**
   * Past this many tasks, only nearness counts. In a crowd, every list would else be full of the
   * same few good tasks, which are soon all served.
   */
  private static final int MANY_TASKS = 1_500;

  private final int[][] following;
  private final int[][] needed;
  private final Followers near;
  private final Followers anywhere;

  /** Each list is made when it is first asked for, since a search near a change needs few. */
  public Neighbours(RouteProblem problem, int[] hopeful) {
    following = new int[problem.tasks + problem.workers][];
    needed = new int[following.length][];
    // Tasks with no place are next to every other, so they get a share of each list and no more.
    int[] placeless =
        Arrays.stream(hopeful)
            .filter(t -> problem.hasPlaceless && !problem.legs.isPlaced(t))
            .toArray();
    int[] placed =
        Arrays.stream(hopeful)
            .filter(t -> !problem.hasPlaceless || problem.legs.isPlaced(t))
            .toArray();
    int share =
        placeless.length == 0 ? 0 : 2 + (int) ((MOST - 4L) * placeless.length / hopeful.length);
    boolean crowded = hopeful.length > MANY_TASKS;
    near = new Followers(problem, placed, MOST - share, crowded);
    anywhere = new Followers(problem, placeless, Math.max(1, share), crowded);
  }

  /** Returns them in the order of {@link #secondsNeeded}. */
  public int[] after(int node) {
    if (following[node] == null) {
      list(node, near.of(node), anywhere.of(node));
    }
    return following[node];
  }

  /** Returns, for each of them, about the least time from the node's end to its own. */
  public int[] secondsNeeded(int node) {
    after(node);
    return needed[node];
  }

  private void list(int node, long[] placed, long[] placeless) {
    long[] keys = Arrays.copyOf(placed, placed.length + placeless.length);
    System.arraycopy(placeless, 0, keys, placed.length, placeless.length);
    Arrays.sort(keys);
    following[node] = new int[keys.length];
    needed[node] = new int[keys.length];
    for (int i = 0; i < keys.length; i++) {
      following[node][i] = (int) keys[i];
      needed[node][i] = (int) (keys[i] >>> 32);
    }
  }

  private static final class Followers extends Nearest {
    private final RouteProblem problem;
    private final Legs legs;
    private final boolean crowded;
    private final NodeTree tree;
    private int node;
    private int worker;
    private int vehicle;
    private int firstEnd;
    private int lastEnd;
    private double pace;

    /** The share of a leg that the quickest vehicle needs. */
    private double haste;

    Followers(RouteProblem problem, int[] tasks, int wanted, boolean crowded) {
      super(wanted, crowded ? 4 * wanted : 11 * wanted + 4);
      tree = new NodeTree(problem, tasks);
      this.crowded = crowded;
      this.problem = problem;
      legs = problem.legs;
    }

    /** Returns the origin's, each as the seconds needed and then the task. */
    long[] of(int origin) {
      node = origin;
      worker = origin - problem.tasks;
      vehicle = worker >= 0 ? legs.vehicle[worker] : legs.typical;
      pace = legs.straight ? legs.leastPace(vehicle) : legs.typicalPace;
      haste = worker < 0 && legs.straight && pace > 0 ? legs.leastPace / pace : 1;
      firstEnd = problem.opens[node] + problem.duration[node];
      lastEnd = worker >= 0 ? firstEnd : problem.closes[node] + problem.duration[node];
      int[] found = in(tree, node);
      long[] keys = new long[found.length];
      for (int i = 0; i < keys.length; i++) {
        keys[i] = ((long) leastSeconds(found[i]) << 32) | found[i];
      }
      return keys;
    }

    private int leastSeconds(int task) {
      return Math.max(
              (int) (haste * legs.seconds(vehicle, node, task)), problem.opens[task] - lastEnd)
          + problem.duration[task];
    }

    @Override
    public double floor(NodeTree.Box box) {
      int leg = box.secondsFrom(node, pace);
      return firstEnd + haste * leg > box.lastCloses || (worker >= 0 && !box.mayBeReachedBy(worker))
          ? NodeTree.NONE
          : key(leg, box.firstOpens, box.shortest, box.mostWorth);
    }

    @Override
    double keyOf(int task) {
      if (task == node
          || firstEnd > problem.closes[task]
          || (worker >= 0 && !problem.isEligible(worker, task))) {
        return NodeTree.NONE;
      }
      int leg = legs.seconds(vehicle, node, task);
      return firstEnd + haste * leg > problem.closes[task]
          ? NodeTree.NONE
          : key(leg, problem.opens[task], problem.duration[task], problem.worth[task]);
    }

    private double key(int leg, int opens, int duration, long worth) {
      int untilStart = Math.max(leg, opens - lastEnd);
      return crowded ? untilStart : (untilStart + duration) / Math.sqrt((double) worth);
    }
  }
}
