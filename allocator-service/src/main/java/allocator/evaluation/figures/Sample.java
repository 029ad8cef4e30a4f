package allocator.evaluation.figures;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Repeated measurements of one figure. */
public record Sample(List<Double> values) {
  private static final double[] FIRST_T = {12.706, 4.303, 3.182};

  public double mean() {
    return values.stream().mapToDouble(value -> value).average().orElse(0);
  }

  /** Returns the half-width of the mean's 95% confidence interval. */
  public double margin() {
    int freedom = values.size() - 1;
    double mean = mean();
    double variance =
        values.stream().mapToDouble(value -> (value - mean) * (value - mean)).sum() / freedom;
    // Student's t by its series in 1 / freedom: within 1% from four degrees up.
    double t =
        freedom <= FIRST_T.length
            ? FIRST_T[freedom - 1]
            : 1.96 + 2.3724 / freedom + 2.8227 / freedom / freedom + 2.556 / Math.pow(freedom, 3);
    return t * Math.sqrt(variance / values.size());
  }

  /** Returns the differences, repeat by repeat. Both were measured on the same rounds. */
  public Sample minus(Sample other) {
    return new Sample(
        IntStream.range(0, values.size())
            .mapToObj(i -> values.get(i) - other.values.get(i))
            .toList());
  }

  @Override
  public String toString() {
    return String.format(Locale.ROOT, "%.3f ± %.3f", mean(), margin());
  }
}
