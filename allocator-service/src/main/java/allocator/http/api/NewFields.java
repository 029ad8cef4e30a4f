package allocator.http.api;

import allocator.dispatch.event.Input;
import allocator.dispatch.event.ZoneInput;
import allocator.wire.Cluster;
import allocator.wire.Topic;
import allocator.wire.registry.RegistryClient;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps workers' tokens from being the first to use a new field. That would register a new version
 * of the schema, and break producers that write under the latest one. Thread-safe.
 */
public final class NewFields {
  public static final String NOTICE =
      "Workers' links cannot send results, places or retries yet, since the schema of the workers"
          + " topic is an earlier release's. Once no producer writes under its latest version, run:"
          + " allocator schema workers --register";

  private static final Logger LOG = LoggerFactory.getLogger(NewFields.class);
  private static final long RECHECK_MILLIS = 2_000;

  private final RegistryClient registry;
  private volatile boolean registered;
  private volatile long askedAt;

  public NewFields(Cluster cluster) {
    registry = new RegistryClient(cluster);
    askAgain();
  }

  /**
   * Whether the subject has them. It throws while the registry is away, so that no result is
   * dropped on a guess.
   */
  public boolean areRegistered() {
    if (!registered) {
      askAgain();
    }
    return registered;
  }

  /** Returns the events as a worker's token may send them. */
  List<ZoneInput> allowed(List<ZoneInput> events) {
    List<ZoneInput> bare = events.stream().map(NewFields::without).toList();
    if (bare.equals(events) || areRegistered()) {
      return events;
    }
    LOG.warn("{}", NOTICE);
    return bare;
  }

  private synchronized void askAgain() {
    if (!registered && System.currentTimeMillis() - askedAt >= RECHECK_MILLIS) {
      registered = registry.hasToday(Topic.WORKERS);
      askedAt = System.currentTimeMillis();
    }
  }

  private static ZoneInput without(ZoneInput event) {
    if (event.input() instanceof Input.TaskCompleted done) {
      return new ZoneInput(
          event.zone(),
          new Input.TaskCompleted(
              done.time(), done.workerId(), done.taskId(), done.revision(), null));
    }
    return event.input() instanceof Input.TaskDeclined declined
        ? new ZoneInput(
            event.zone(),
            new Input.TaskDeclined(declined.time(), declined.workerId(), declined.taskId()))
        : event;
  }
}
