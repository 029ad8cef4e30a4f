package allocator.evaluation.report;

import java.util.DoubleSummaryStatistics;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Which figures a table for people shows, and which way each is better. */
public final class ShownFigures {
  public static final String MARGIN = "shareOnTimeMargin";

  private static final Pattern MORE_IS_BETTER =
      Pattern.compile("served|shareServed|onTime|share.*OnTime|valueServed|shareBusy|.*Fresh");
  private static final Pattern LESS_IS_BETTER =
      Pattern.compile("expired|servedLate|.*Minutes|.*Cost|revocations|shiftsOverrun");
  private static final Pattern OF_CAMPAIGNS =
      Pattern.compile("sites|visits|.*Fresh(Margin)?|requests|shareRequestsOnTime");
  private static final Pattern MOSTLY_ZERO =
      Pattern.compile(
          "expired.+|stillWaiting|servedLate|shiftsOverrun|rejected|leftOut|ignored.*|dropped.+");
  private static final Pattern OF_SIZING =
      Pattern.compile(
          "served|shareServed|(mean|p95)WaitMinutes|shareBusy|overtimeMinutes|shareSortiesOver");
  private static final Pattern OF_REAL_SIZING =
      Pattern.compile(
          "shareOnTime(Margin)?|servedLate|shiftsOverrun|meanWaitMinutes|shareSortiesOver");
  private static final Pattern OF_CAMPAIGN_SIZING =
      Pattern.compile("visits|.*Fresh(Margin)?|shareBusy|shareRequestsOnTime");

  /** These weigh a short shift as much as a whole one, so people are shown the busy share. */
  private static final Pattern BY_SHIFT = Pattern.compile("meanEfficiency|efficiencySpread");

  private ShownFigures() {}

  /**
   * Some are zero so often that a table shows them only when they are not, and it tells of the real
   * day in words.
   *
   * @param isSet says whether the figure of a name is other than zero in any run
   */
  public static boolean isShown(String figure, Predicate<String> isSet) {
    if (isOfCampaigns(figure)) {
      return isSet.test("sites") && (isSet.test("requests") || !figure.contains("equests"));
    }
    return !figure.startsWith("seen")
        && !BY_SHIFT.matcher(figure).matches()
        && (isSet.test(figure) || !MOSTLY_ZERO.matcher(figure).matches());
  }

  static boolean isOfCampaigns(String figure) {
    return OF_CAMPAIGNS.matcher(figure).matches();
  }

  /** Whether it is among the few by which a fleet's size is chosen. */
  static boolean sizesAFleet(String figure, boolean closedLoop, Predicate<String> isSet) {
    return isSet.test("sites")
        ? OF_CAMPAIGN_SIZING.matcher(figure).matches() && isShown(figure, isSet)
        : (closedLoop ? OF_REAL_SIZING : OF_SIZING).matcher(figure).matches();
  }

  /** Where all are equal, none is. */
  static boolean isBest(String figure, double value, DoubleSummaryStatistics all) {
    return all.getMax() - all.getMin() > 1e-9
        && (MORE_IS_BETTER.matcher(figure).matches()
            ? value > all.getMax() - 1e-9
            : LESS_IS_BETTER.matcher(figure).matches() && value < all.getMin() + 1e-9);
  }
}
