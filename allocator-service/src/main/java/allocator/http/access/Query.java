package allocator.http.access;

import static java.util.Objects.requireNonNullElse;

import allocator.files.columns.FieldNames;
import allocator.files.text.BadInputException;
import io.javalin.http.Context;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.jspecify.annotations.Nullable;

/**
 * The query of a request. Passing over a misspelt filter would answer with everything, so one is
 * refused.
 */
public final class Query {
  private final Context request;

  /**
   * Takes the names that the route knows. One that is like none of them, as against a cache, is
   * passed over.
   */
  public Query(Context request, String... known) {
    this.request = request;
    for (String name : request.queryParamMap().keySet()) {
      for (String ours : List.of(known).contains(name) ? List.<String>of() : List.of(known)) {
        if (isLike(FieldNames.form(name), ours)) {
          throw new HttpProblem(
                  400,
                  String.format(
                      "the query has %s; did you mean '%s'? This route takes %s",
                      BadInputException.quote(name), ours, String.join(", ", known)))
              .about(name);
        }
      }
    }
  }

  public @Nullable String optional(String name) {
    return request.queryParam(name);
  }

  public String required(String name) {
    String value = optional(name);
    if (value == null) {
      throw new HttpProblem(400, "the query lacks '" + name + "'; add ?" + name + "=...");
    }
    return value;
  }

  public boolean flag(String name) {
    String value = requireNonNullElse(optional(name), "false");
    if (!value.matches("true|false")) {
      throw bad(name, value, "true or false");
    }
    return value.equals("true");
  }

  /** Returns a number in this range, or the fallback if there is none. */
  public double number(String name, int least, int most, double fallback) {
    String value = optional(name);
    double number = value == null ? fallback : NumberUtils.toDouble(value, Double.NaN);
    if (!(number >= least && number <= most)) {
      throw bad(name, String.valueOf(value), "a number from " + least + " to " + most);
    }
    return number;
  }

  /**
   * Returns those of the choices that a list with commas names, in any case; none if there is no
   * list.
   */
  public Set<String> someOf(String name, List<String> choices) {
    Set<String> chosen = new HashSet<>();
    for (String list : request.queryParams(name)) {
      for (String value : list.split(",", -1)) {
        String choice = value.toUpperCase(Locale.ROOT);
        if (!choices.contains(choice)) {
          throw bad(name, value, "some of " + String.join(", ", choices));
        }
        chosen.add(choice);
      }
    }
    return chosen;
  }

  private static boolean isLike(String name, String ours) {
    return name.contains(ours)
        || (name.length() > 2 && ours.startsWith(name))
        || Arrays.equals(name.chars().sorted().toArray(), ours.chars().sorted().toArray())
        || new LevenshteinDistance(ours.length() < 6 ? 1 : 2).apply(name, ours) >= 0;
  }

  private static HttpProblem bad(String name, String value, String expected) {
    return new HttpProblem(
            400, name + " is " + BadInputException.quote(value) + "; expected " + expected)
        .about(name);
  }
}
