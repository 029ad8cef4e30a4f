package allocator.files.text;

import allocator.dispatch.event.Break;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The three fields in which a roster gives one break.
 *
 * @param name what they begin with: {@code lunch}, {@code break}, {@code break2} and so on
 */
public record BreakFields(String name) {
  public static final List<BreakFields> ALL =
      Stream.concat(
              Stream.of("break", "lunch"),
              IntStream.rangeClosed(2, Break.MOST).mapToObj(number -> "break" + number))
          .map(BreakFields::new)
          .toList();

  public static final List<String> NAMES =
      ALL.stream().flatMap(each -> each.names().stream()).toList();

  public String start() {
    return name + "Start";
  }

  public String length() {
    return name + "Seconds";
  }

  public String end() {
    return name + "End";
  }

  public List<String> names() {
    return List.of(start(), length(), end());
  }
}
