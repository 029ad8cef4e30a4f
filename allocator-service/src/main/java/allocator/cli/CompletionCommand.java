package allocator.cli;

import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "completion",
    header = "Print a completion script for bash and zsh.",
    footer = {"", "Example:", "  source <(allocator completion)"})
final class CompletionCommand implements Runnable {
  @ParentCommand Main main;

  @Override
  public void run() {
    main.terminal.line(AutoComplete.bash("allocator", new Main(main.terminal).commandLine()));
  }
}
