package allocator.cli.options;

import static java.util.Objects.requireNonNull;

import allocator.files.PropertiesFile;
import allocator.files.columns.FieldNames;
import allocator.files.text.BadInputException;
import allocator.wire.ClientSettings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.IDefaultValueProvider;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * Option values from {@code ALLOCATOR_*} variables, and under those from the {@code --config} file.
 */
public final class Configuration implements IDefaultValueProvider {
  public static final Configuration NONE = new Configuration(Map.of(), Map.of());

  /** Client settings that stand for one of our options. */
  private static final Map<String, String> CLIENT_NAMES =
      Map.of("bootstrap-server", "bootstrap.servers", "schema-registry", "schema.registry.url");

  private static final Set<String> UNDOTTED_CLIENT_SETTINGS = Set.of("acks", "retries");

  private final Map<String, String> environment;
  private final Map<String, String> file;

  private Configuration(Map<String, String> environment, Map<String, String> file) {
    this.environment = environment;
    this.file = file;
  }

  /** Whether a file or a variable may set an option. */
  public static boolean isGiven(String[] args, Map<String, String> environment) {
    return Arrays.stream(args).anyMatch(argument -> argument.startsWith("--config"))
        || environment.keySet().stream().anyMatch(name -> name.startsWith("ALLOCATOR_"));
  }

  public static Configuration read(
      String[] args, Map<String, String> environment, CommandLine commands) {
    String name = environment.get("ALLOCATOR_CONFIG");
    for (int i = 0; i < args.length; i++) {
      if (args[i].startsWith("--config=")) {
        name = args[i].substring("--config=".length());
      } else if (args[i].equals("--config") && i + 1 < args.length) {
        name = args[i + 1];
      }
    }
    if (name == null || name.isEmpty()) {
      return new Configuration(environment, Map.of());
    }
    Map<String, String> file = PropertiesFile.read(name);
    Set<String> options =
        optionsOf(commands)
            .map(option -> option.longestName().substring(2))
            .collect(Collectors.toCollection(TreeSet::new));
    for (String key : file.keySet()) {
      if (!isClientSetting(key) && !options.contains(key)) {
        // A line with no '=' may be the rest of a password, so it is not shown.
        throw new BadInputException(
            name,
            requireNonNull(file.get(key)).isEmpty() || !key.matches("[A-Za-z_-]+")
                ? "a line is not of the form name=value"
                : String.format(
                    "unknown option '%s'; the nearest is '%s'",
                    key, FieldNames.nearest(key, options)));
      }
    }
    return new Configuration(environment, file);
  }

  /** Returns a line for each variable or client setting that has no effect. */
  public List<String> warnings(CommandLine commands) {
    Set<String> known =
        optionsOf(commands)
            .map(Configuration::variableOf)
            .collect(Collectors.toCollection(TreeSet::new));
    List<String> warnings = new ArrayList<>();
    for (String name : new TreeSet<>(environment.keySet())) {
      if (name.startsWith("ALLOCATOR_") && !known.contains(name) && !isKubernetesLink(name)) {
        String nearest = FieldNames.nearest(name, known);
        warnings.add("ignoring the variable " + name + "; the nearest is " + nearest);
      }
    }
    warnings.addAll(ClientSettings.warnings(clientSettings()));
    return warnings;
  }

  /** Kubernetes sets such variables for a service that is named allocator. */
  private boolean isKubernetesLink(String name) {
    return name.matches(".*_(SERVICE_(HOST|PORT).*|PORT_\\d+_.*)")
        || environment.getOrDefault(name, "").startsWith("tcp://");
  }

  private static Stream<OptionSpec> optionsOf(CommandLine commands) {
    return commands.getSubcommands().values().stream()
        .flatMap(command -> command.getCommandSpec().options().stream());
  }

  /** Returns the Kafka and registry client settings. */
  Map<String, String> clientSettings() {
    Map<String, String> settings = new HashMap<>(file);
    settings.keySet().removeIf(key -> !isClientSetting(key));
    return settings;
  }

  @Override
  public @Nullable String defaultValue(ArgSpec argument) {
    if (!(argument instanceof OptionSpec option) || option.usageHelp() || option.versionHelp()) {
      return null;
    }
    String name = option.longestName().substring(2);
    String variable = environment.get(variableOf(option));
    return variable != null && !variable.isEmpty()
        ? variable
        : file.getOrDefault(name, file.get(CLIENT_NAMES.getOrDefault(name, name)));
  }

  /** Returns where the option has a value from, apart from the command line, if anywhere. */
  public @Nullable String sourceOf(OptionSpec option) {
    return defaultValue(option) == null
        ? null
        : environment.containsKey(variableOf(option))
            ? "the variable " + variableOf(option)
            : "the --config file";
  }

  private static String variableOf(OptionSpec option) {
    return "ALLOCATOR_"
        + option.longestName().substring(2).toUpperCase(Locale.ROOT).replace('-', '_');
  }

  private static boolean isClientSetting(String key) {
    return key.contains(".") || UNDOTTED_CLIENT_SETTINGS.contains(key);
  }
}
