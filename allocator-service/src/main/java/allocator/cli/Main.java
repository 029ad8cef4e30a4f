package allocator.cli;

import static java.util.Objects.requireNonNullElse;

import allocator.cli.console.Logging;
import allocator.cli.console.Terminal;
import allocator.cli.options.Configuration;
import allocator.cli.options.DurationConverter;
import allocator.files.text.BadInputException;
import allocator.round.InvalidValueException;
import allocator.solver.Solver;
import allocator.wire.ServiceException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/** The command line. Exit status: 0 done, 1 failed, 2 bad usage or bad input. */
@Command(
    name = "allocator",
    description = "A streaming task allocator for sensing fleets.",
    versionProvider = Main.Version.class,
    scope = CommandLine.ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    sortOptions = false,
    usageHelpWidth = 100,
    abbreviateSynopsis = true,
    footer = {"", "Example:", "  allocator demo"})
public final class Main {
  private static final List<Class<?>> COMMANDS =
      List.of(
          DemoCommand.class,
          ServeCommand.class,
          SitesCommand.class,
          PublishCommand.class,
          TailCommand.class,
          ForwardCommand.class,
          TokenCommand.class,
          SolveCommand.class,
          ReplayCommand.class,
          StepCommand.class,
          CompareCommand.class,
          SimulateCommand.class,
          ExperimentsCommand.class,
          SchemaCommand.class,
          CompletionCommand.class,
          CommandLine.HelpCommand.class);

  // These two are read before the other options, which depend on them.
  @Option(
      names = "--config",
      paramLabel = "FILE",
      scope = CommandLine.ScopeType.INHERIT,
      description =
          "A properties file of options, and of Kafka and registry client settings. An option may"
              + " also come from a variable: --task-ttl from ALLOCATOR_TASK_TTL.")
  @Nullable String config;

  @Option(
      names = "--verbose",
      scope = CommandLine.ScopeType.INHERIT,
      description = "Show Kafka's logs, and the stack trace of a failure.")
  boolean verbose;

  final Terminal terminal;
  Configuration configuration = Configuration.NONE;

  Main(Terminal terminal) {
    this.terminal = terminal;
  }

  public static void main(String[] args) {
    Terminal terminal = Terminal.ofProcess();
    Logging.setUp(isVerbose(args, terminal));
    System.exit(run(args, terminal));
  }

  static int run(String[] args, Terminal terminal) {
    Main main = new Main(terminal);
    CommandLine commands = main.commandLine(commandsFor(args, terminal));
    try {
      main.configuration = Configuration.read(args, terminal.environment(), commands);
      commands.setDefaultValueProvider(main.configuration);
      main.configuration.warnings(commands).forEach(terminal::warn);
      CommandLine.ParseResult parsed = commands.parseArgs(args);
      if (!parsed.hasSubcommand()
          && !parsed.isUsageHelpRequested()
          && !parsed.isVersionHelpRequested()) {
        commands.usage(terminal.err());
        return 2;
      }
      return new CommandLine.RunLast().execute(parsed);
    } catch (ParameterException e) {
      terminal.note("allocator: " + e.getMessage());
      if (e.getArgSpec() instanceof CommandLine.Model.OptionSpec option
          && main.configuration.sourceOf(option) != null) {
        terminal.note(
            option.longestName() + " is set by " + main.configuration.sourceOf(option) + ".");
      }
      CommandLine.UnmatchedArgumentException.printSuggestions(e, terminal.err());
      terminal.note("See '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
      return 2;
    } catch (RuntimeException | OutOfMemoryError e) {
      return fail(
          e instanceof CommandLine.ExecutionException && e.getCause() != null ? e.getCause() : e,
          terminal,
          isVerbose(args, terminal));
    } finally {
      terminal.out().flush();
      terminal.err().flush();
    }
  }

  CommandLine commandLine() {
    return commandLine(COMMANDS);
  }

  /**
   * Reading all the commands' options takes longer than a small job. Only a file or a variable
   * needs them.
   */
  private static List<Class<?>> commandsFor(String[] args, Terminal terminal) {
    if (args.length > 0
        && !args[0].equals("help")
        && !Configuration.isGiven(args, terminal.environment())) {
      for (Class<?> command : COMMANDS) {
        if (command.getAnnotation(Command.class).name().equals(args[0])) {
          return List.of(command);
        }
      }
    }
    return COMMANDS;
  }

  private CommandLine commandLine(List<Class<?>> commands) {
    CommandLine line = new CommandLine(this);
    commands.forEach(line::addSubcommand);
    // An argument that starts with @ is an id or a file name here, not a file of more arguments.
    return line.setOut(terminal.out())
        .setErr(terminal.err())
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .registerConverter(Duration.class, DurationConverter::parse);
  }

  private static boolean isVerbose(String[] args, Terminal terminal) {
    return Arrays.asList(args).contains("--verbose")
        || Boolean.parseBoolean(terminal.environment().get("ALLOCATOR_VERBOSE"));
  }

  private static int fail(Throwable failure, Terminal terminal, boolean verbose) {
    boolean badInput =
        failure instanceof BadInputException || failure instanceof InvalidValueException;
    terminal.out().flush();
    if (failure instanceof OutOfMemoryError) {
      terminal.note(
          "allocator: out of memory; give it more with JAVA_OPTS, such as JAVA_OPTS=-Xmx4g");
    } else {
      terminal.note(
          "allocator: "
              + (badInput || failure instanceof ServiceException
                  ? failure.getMessage()
                  : "unexpected failure: " + failure + "; --verbose shows where"));
    }
    if (verbose) {
      failure.printStackTrace(terminal.err());
    }
    return badInput ? 2 : 1;
  }

  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      // In a source tree, only the core comes from a jar with a manifest.
      String version = Solver.class.getPackage().getImplementationVersion();
      return new String[] {"allocator " + requireNonNullElse(version, "(unpackaged)")};
    }
  }
}
