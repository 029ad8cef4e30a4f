package allocator.cli;

import allocator.dispatch.event.ZoneInput;
import allocator.http.access.Grantee;
import allocator.http.access.MadeToken;
import allocator.http.access.PersonToken;
import allocator.http.access.Role;
import allocator.http.access.Scope;
import allocator.http.access.Term;
import allocator.round.InvalidValueException;
import java.time.Duration;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

@Command(
    name = "token",
    header = "Print a token for one worker, its tracker app, or one person.",
    description =
        "A worker's can post that worker's events, and read its look-up and its stream. A token is"
            + " signed with the service's main token, and needs no running service. POST"
            + " /api/tokens/revoke ends it early.",
    footer = {
      "",
      "Examples:",
      "  ALLOCATOR_HTTP_TOKEN=... allocator token --zone harbour --worker van-1",
      "  ALLOCATOR_HTTP_TOKEN=... allocator token --worker van-1 --scope position",
      "  ALLOCATOR_HTTP_TOKEN=... allocator token --name ana --role dispatcher"
    })
final class TokenCommand implements Runnable {
  @ParentCommand Main main;
  @Spec CommandSpec spec;

  @Option(names = "--zone", paramLabel = "ZONE", description = "The worker's. Default: default.")
  String zone = ZoneInput.DEFAULT_ZONE;

  @Option(names = "--worker", paramLabel = "ID", description = "The worker.")
  @Nullable String worker;

  @Option(
      names = "--scope",
      paramLabel = "SCOPE",
      description =
          "worker, or position for a token that only sends positions to /api/track. Default:"
              + " worker.")
  @Nullable String scope;

  @Option(names = "--name", paramLabel = "NAME", description = "The person, in place of a worker.")
  @Nullable String name;

  @Option(
      names = "--role",
      paramLabel = "ROLE",
      description =
          "The person's: dispatcher, who publishes, edits, and invites and revokes workers; or"
              + " reader.")
  @Nullable String role;

  @Option(
      names = "--expires",
      paramLabel = "TIME",
      description =
          "How long it lasts. Default: 12h for a worker, and 30d for positions or a person.")
  @Nullable Duration life;

  @Option(
      names = "--http-token",
      paramLabel = "TOKEN",
      description =
          "The main token. Give it as ALLOCATOR_HTTP_TOKEN, which process lists do not show.")
  @Nullable String mainToken;

  @Override
  public void run() {
    // The settings may hold a name or a worker that is meant for another command.
    boolean forPerson = isTyped("--name", "--role") || (worker == null && role != null);
    MadeToken token = forPerson ? ofPerson() : ofWorker();
    if (mainToken == null || mainToken.isBlank()) {
      throw new InvalidValueException(
          "--http-token", "missing", "the service's main token, in ALLOCATOR_HTTP_TOKEN");
    }
    main.terminal.line(token.sign(mainToken.strip()));
  }

  private MadeToken ofPerson() {
    if (name == null || isTyped("--worker", "--zone", "--scope")) {
      throw new ParameterException(
          spec.commandLine(),
          "a person's token takes --name and --role, and no --worker, --zone or --scope");
    }
    return new PersonToken(
        new Grantee.OfPerson(name), Role.parse(role), term(PersonToken.USUAL_LIFE));
  }

  private MadeToken ofWorker() {
    if (worker == null) {
      throw new ParameterException(
          spec.commandLine(), "say whom it is for, with --worker, or with --name and --role");
    }
    Scope chosen = Scope.parse(scope);
    return chosen.tokenOf(new Grantee.OfWorker(zone, worker), term(chosen.usualLife()));
  }

  private Term term(Duration usualLife) {
    return Term.byClock(life == null ? usualLife : life);
  }

  private boolean isTyped(String... options) {
    return Stream.of(options).anyMatch(spec.commandLine().getParseResult()::hasMatchedOption);
  }
}
