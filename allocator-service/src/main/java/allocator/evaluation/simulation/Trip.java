package allocator.evaluation.simulation;

import allocator.round.Place;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A task under way, with its real times. Its worker passes the path's points, if it has any, at a
 * steady speed.
 */
record Trip(String taskId, @Nullable Place from, List<Place> path, long setOff, long arrival) {
  @Nullable Place placeAt(long time) {
    if (path.size() < 2 || time >= arrival) {
      return !path.isEmpty() && time >= arrival ? path.get(path.size() - 1) : from;
    }
    double[] meters = new double[path.size()];
    for (int i = 1; i < meters.length; i++) {
      meters[i] = meters[i - 1] + path.get(i - 1).metersTo(path.get(i));
    }
    double gone =
        meters[meters.length - 1]
            * (double) Math.max(0, time - setOff)
            / (double) Math.max(1, arrival - setOff);
    int next = 1;
    while (next < meters.length - 1 && meters[next] < gone) {
      next++;
    }
    double share = (gone - meters[next - 1]) / Math.max(1e-9, meters[next] - meters[next - 1]);
    return new Place(
        between(path.get(next - 1).lat(), path.get(next).lat(), share),
        between(path.get(next - 1).lon(), path.get(next).lon(), share));
  }

  /** To about a metre, as a phone would say it. */
  private static double between(double from, double to, double share) {
    return (double) Math.round((from + (to - from) * share) * 1e5) / 1e5;
  }
}
