package allocator;

import static org.assertj.core.api.Assertions.assertThat;

import allocator.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ManualTest {
  private static final Pattern RELATIVE_LINK = Pattern.compile("]\\((?!https?:)([^)]+)\\)");
  private static final Pattern HEADING = Pattern.compile("(?m)^#+ (.+)$");

  static List<Path> pages() throws IOException {
    try (Stream<Path> files = Files.walk(Cli.ROOT.resolve("docs"))) {
      return Stream.concat(Stream.of(Cli.ROOT.resolve("README.md")), files)
          .filter(file -> file.toString().endsWith(".md"))
          .toList();
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyRelativeLinkLeadsToAFileAndEveryAnchorToAHeading(Path page) throws IOException {
    for (String link : find(RELATIVE_LINK, page)) {
      String file = StringUtils.substringBefore(link, "#");
      Path target = file.isEmpty() ? page : page.resolveSibling(file);
      assertThat(target).as("%s in %s", link, page).exists();
      if (link.contains("#")) {
        assertThat(find(HEADING, target).stream().map(ManualTest::anchor))
            .as("%s in %s", link, page)
            .contains(StringUtils.substringAfter(link, "#"));
      }
    }
  }

  /** Returns the first group of each match outside the page's code blocks. */
  private static List<String> find(Pattern pattern, Path page) throws IOException {
    String prose = Files.readString(page).replaceAll("(?s)```.*?```", "");
    return pattern.matcher(prose).results().map(match -> match.group(1)).toList();
  }

  /** Returns the anchor that GitHub gives a heading. */
  private static String anchor(String heading) {
    return heading.toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").replace(' ', '-');
  }
}
