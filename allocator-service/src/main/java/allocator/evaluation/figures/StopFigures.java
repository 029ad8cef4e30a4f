package allocator.evaluation.figures;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The sorties and the breaks of a shift, a worker or a whole replay. */
public final class StopFigures {
  public long sorties;
  public long sortiesOver;
  public long recharges;
  public long breaksTaken;
  public long breaksMissed;

  /** The least that a battery had left at the end of a sortie. */
  public @Nullable Integer leastChargeSeconds;

  /** What it had left at the end of the last one. */
  public @Nullable Integer lastChargeSeconds;

  void endSortie(int chargeSeconds) {
    sorties++;
    sortiesOver += chargeSeconds < 0 ? 1 : 0;
    noteCharge(chargeSeconds, chargeSeconds);
  }

  void add(StopFigures later) {
    sorties += later.sorties;
    sortiesOver += later.sortiesOver;
    recharges += later.recharges;
    breaksTaken += later.breaksTaken;
    breaksMissed += later.breaksMissed;
    if (later.leastChargeSeconds != null && later.lastChargeSeconds != null) {
      noteCharge(later.leastChargeSeconds, later.lastChargeSeconds);
    }
  }

  private void noteCharge(int least, int last) {
    leastChargeSeconds = leastChargeSeconds == null ? least : Math.min(least, leastChargeSeconds);
    lastChargeSeconds = last;
  }

  /** Returns a run's figures, with zeros for those of stops if it has none. */
  public static Map<String, Number> orZero(Map<String, Number> figures) {
    Map<String, Number> all = new LinkedHashMap<>();
    new Figures().byName().keySet().forEach(name -> all.put(name, 0));
    new StopFigures().addTo(all);
    all.putAll(figures);
    return all;
  }

  void addTo(Map<String, Number> figures) {
    figures.put("sorties", sorties);
    figures.put("sortiesOver", sortiesOver);
    figures.put("shareSortiesOver", (double) sortiesOver / (double) Math.max(1, sorties));
    figures.put("breaksTaken", breaksTaken);
    figures.put("breaksMissed", breaksMissed);
  }
}
