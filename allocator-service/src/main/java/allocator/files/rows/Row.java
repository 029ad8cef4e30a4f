package allocator.files.rows;

import allocator.files.text.BadInputException;
import allocator.files.text.Durations;
import allocator.files.text.ReadOptions;
import allocator.files.text.Times;
import allocator.round.InvalidValueException;
import allocator.wire.Fields;
import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * One record of a file: the text of each of our fields that has a value, read as people write it.
 */
public final class Row implements Fields {
  private static final Pattern PLAIN =
      Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d{1,3})?");
  private static final Pattern GROUPED =
      Pattern.compile(
          "[+-]?[1-9]\\d{0,2}([,. '\u00a0\u202f\u2019])\\d{3}(?:\\1\\d{3})*(?:(?!\\1)[.,]\\d+)?");
  private static final Pattern ONE_GROUP = Pattern.compile("[+-]?\\d+[.,]\\d{3}");
  private static final Set<String> NO_VALUE =
      Set.of("null", "NULL", "None", "NA", "N/A", "n/a", "#N/A", "\\N", "-");

  /** Where it starts: a line, or the count of a record in a file that has no lines. */
  public final long position;

  /** Values are text, or lists of text. */
  public final Map<String, Object> values = new HashMap<>();

  /** Fields that were JSON numbers, whose point cannot be a thousands mark. */
  boolean typedNumbers;

  /** The whole record, if it is an entry of a journal. */
  public @Nullable JsonNode journalEntry;

  private final ReadOptions options;

  Row(long position, ReadOptions options) {
    this.position = position;
    this.options = options;
  }

  @Override
  public @Nullable String text(String name) {
    Object value = values.get(name);
    if (value instanceof List) {
      throw new InvalidValueException(name, "a list", "one value");
    }
    return (String) value;
  }

  @Override
  public @Nullable Integer whole(String name) {
    String text = figure(name);
    return text == null ? null : toWhole(name, text, decimal(name, text, true), "a whole number");
  }

  @Override
  public @Nullable Integer seconds(String name) {
    String text = figure(name);
    if (text == null) {
      return null;
    }
    BigDecimal number = decimal(name, text, true);
    Duration duration = number == null ? Durations.parse(text) : null;
    if (duration != null) {
      number =
          BigDecimal.valueOf(duration.getSeconds()).add(BigDecimal.valueOf(duration.getNano(), 9));
    }
    return toWhole(
        name,
        text,
        number,
        "whole seconds up to 604800 (7 days), written as 900, 15m, 0:15:00 or PT15M");
  }

  @Override
  public @Nullable Double number(String name) {
    String text = figure(name);
    if (text == null) {
      return null;
    }
    boolean percent = name.equals("possibility") && text.endsWith("%");
    // A value may be 2.125 as well as 2,125, so only its comma is in doubt.
    boolean large =
        name.equals("radiusMeters") || (name.equals("value") && !PLAIN.matcher(text).matches());
    BigDecimal number = decimal(name, percent ? StringUtils.chop(text).strip() : text, large);
    if (number == null) {
      throw new InvalidValueException(
          name,
          BadInputException.quote(text),
          name.equals("value") || name.equals("speedKmh") ? "a number above 0" : "a number");
    }
    return (percent ? number.movePointLeft(2) : number).doubleValue();
  }

  @Override
  public @Nullable Long time(String name) {
    String text = figure(name);
    return text == null ? null : Times.parse(name, text, options);
  }

  @Override
  public Set<String> names(String name) {
    Object value = values.get(name);
    if (value == null) {
      return Set.of();
    }
    if (value instanceof List<?> list) {
      return list.stream().map(Object::toString).collect(Collectors.toSet());
    }
    if (StringUtils.containsAny(value.toString(), ',', ';')) {
      throw new InvalidValueException(
          name,
          BadInputException.quote(value.toString()),
          "names separated by |, such as noise|camera");
    }
    return Arrays.stream(StringUtils.split(value.toString(), '|'))
        .map(String::strip)
        .filter(part -> !part.isEmpty())
        .collect(Collectors.toSet());
  }

  /**
   * Returns the text of a field that is not itself text, where exports have their words for "none".
   */
  private @Nullable String figure(String name) {
    String text = StringUtils.stripToNull(text(name));
    return text == null || NO_VALUE.contains(text) ? null : text;
  }

  /**
   * Returns null for text that is no number. {@code large} is for fields that run into thousands.
   */
  private @Nullable BigDecimal decimal(String name, String text, boolean large) {
    if (text.length() < 18 && text.chars().allMatch(c -> c >= '0' && c <= '9') && !text.isEmpty()) {
      return BigDecimal.valueOf(Long.parseLong(text));
    }
    String number = text.replace('\u2212', '-');
    Matcher grouped = GROUPED.matcher(number);
    if (large && !typedNumbers && grouped.matches()) {
      if (ONE_GROUP.matcher(number).matches()) {
        throw new InvalidValueException(
            name,
            BadInputException.quote(text),
            "a number that is not ambiguous: that mark may be for decimals or for thousands; write"
                + " it without a thousands mark");
      }
      number = number.replace(grouped.group(1), "");
    }
    number = number.replace(',', '.');
    return number.length() <= 60 && PLAIN.matcher(number).matches() ? new BigDecimal(number) : null;
  }

  private static int toWhole(
      String name, String text, @Nullable BigDecimal number, String expected) {
    if (number == null || number.doubleValue() != number.intValue()) {
      throw new InvalidValueException(name, BadInputException.quote(text), expected);
    }
    return number.intValue();
  }
}
