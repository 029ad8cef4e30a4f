package allocator.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.regex.Pattern;

/** The shell blocks of a page in {@code docs/guides}, which a test takes in the page's order. */
final class Guide {
  private static final Pattern BLOCK = Pattern.compile("(?s)```sh\n(.*?)```");

  private final String name;
  private final Queue<String> blocks = new ArrayDeque<>();

  Guide(String name) throws IOException {
    this.name = name;
    String page = Files.readString(Cli.ROOT.resolve("docs/guides/" + name + ".md"));
    BLOCK.matcher(page).results().forEach(block -> blocks.add(block.group(1)));
  }

  String next() {
    assertThat(blocks).as("the blocks left in %s.md", name).isNotEmpty();
    return blocks.remove();
  }

  /** Returns the next block, and fails if the page has another that no test would run. */
  String last() {
    assertThat(blocks).as("the blocks left in %s.md", name).hasSize(1);
    return blocks.remove();
  }
}
