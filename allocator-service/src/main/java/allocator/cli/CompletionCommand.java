package allocator.cli;

import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "completion",
    header = "Print a completion script for bash and zsh.",
    description = "It completes commands, options, their values and file names.",
    footer = {"", "Example:", "  source <(allocator completion)"})
final class CompletionCommand implements Runnable {
  @ParentCommand Main main;

  @Override
  public void run() {
    main.terminal.line(AutoComplete.bash("allocator", new Main(main.terminal).commandLine()));
    main.terminal.line(
        """
        # Where there is nothing else to suggest, the shell offers file names.
        _complete_allocator_or_file() {
          _complete_allocator "$@"
          [ -n "${COMPREPLY[*]}" ] || { COMPREPLY=() && compopt -o default; } 2>/dev/null
        }
        complete -F _complete_allocator_or_file -o default allocator\
        """);
  }
}
