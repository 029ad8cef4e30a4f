package allocator.evaluation.report;

import allocator.evaluation.figures.MadeStop;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** What a replay says of stops, in words. */
public final class StopWords {
  private StopWords() {}

  /** Says how the sorties and the breaks went, or nothing where there were none. */
  public static String sumUp(Map<String, Number> figures) {
    List<String> sentences = new ArrayList<>();
    double sorties = get(figures, "sorties");
    double missed = get(figures, "breaksMissed");
    double breaks = get(figures, "breaksTaken") + missed;
    if (sorties > 0) {
      sentences.add(
          share(get(figures, "sortiesOver"), sorties, "sortie") + " outlasted the battery.");
    }
    if (breaks > 0) {
      sentences.add(share(missed, breaks, "break") + (missed > 1 ? " were" : " was") + " missed.");
    }
    return String.join(" ", sentences);
  }

  private static double get(Map<String, Number> figures, String name) {
    return figures.getOrDefault(name, 0).doubleValue();
  }

  private static String share(double part, double all, String noun) {
    return part == 0
        ? "No " + noun
        : Wording.number(part) + " of " + Wording.count(Math.round(all), noun);
  }

  /** Says how one stop went. */
  static String outcome(MadeStop stop) {
    Integer charge = stop.chargeSeconds();
    if (charge == null) {
      return stop.late() ? "Begun outside its window" : "Taken";
    }
    return charge < 0
        ? "Back " + Wording.duration(-charge) + " past its endurance"
        : "Back with " + Wording.duration(charge) + " of charge";
  }
}
