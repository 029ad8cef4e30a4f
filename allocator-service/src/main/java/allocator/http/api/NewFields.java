package allocator.http.api;

import allocator.dispatch.event.Input;
import allocator.dispatch.event.ZoneInput;
import allocator.wire.Cluster;
import allocator.wire.Topic;
import allocator.wire.registry.RegistryClient;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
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

  private static final String STATUS_NOTICE =
      "Workers' links cannot send enduranceSeconds in a status yet, since the schema of the status"
          + " topic is an earlier release's. Once no producer writes under its latest version, run:"
          + " allocator schema status --register";

  private static final Logger LOG = LoggerFactory.getLogger(NewFields.class);
  private static final long RECHECK_MILLIS = 2_000;

  /** The events as they may be sent, with a warning if any has lost a field. */
  record Allowed(List<ZoneInput> events, @Nullable String warning) {}

  private final Registration workers;
  private final Registration status;

  public NewFields(Cluster cluster) {
    RegistryClient registry = new RegistryClient(cluster);
    workers = new Registration(registry, Topic.WORKERS);
    status = new Registration(registry, Topic.STATUS);
    workers.isDone();
  }

  /**
   * Whether the workers' subject has them. It throws while the registry is away, so that no result
   * is dropped on a guess.
   */
  public boolean areRegistered() {
    return workers.isDone();
  }

  /**
   * Returns why a worker's token may not send it yet, or null. No shift counts without its stops.
   */
  @Nullable String objection(Input input) {
    return input instanceof Input.WorkerOnline online
            && online.spec().statesStops()
            && !areRegistered()
        ? "a worker's token cannot state breaks or a battery yet, since the schema of the workers"
            + " topic is an earlier release's; send the shift with another token, or once no"
            + " producer writes under its latest version, run: allocator schema workers"
            + " --register"
        : null;
  }

  /** Returns the events as a worker's token may send them. */
  Allowed allowed(List<ZoneInput> events) {
    List<ZoneInput> allowed = new ArrayList<>();
    Set<String> notices = new LinkedHashSet<>();
    for (ZoneInput event : events) {
      ZoneInput bare = without(event);
      boolean isStatus = event.input() instanceof Input.WorkerStatus;
      if (bare.equals(event) || (isStatus ? status : workers).isDone()) {
        allowed.add(event);
      } else {
        allowed.add(bare);
        notices.add(isStatus ? STATUS_NOTICE : NOTICE);
      }
    }
    notices.forEach(notice -> LOG.warn("{}", notice));
    return new Allowed(
        allowed,
        notices.isEmpty()
            ? null
            : "the events count without their new fields. " + String.join(". ", notices));
  }

  /**
   * Whether one topic's subject has today's schema. Once it has, the registry is not asked again.
   */
  private static final class Registration {
    private final RegistryClient registry;
    private final Topic topic;
    private volatile boolean done;
    private long askedAt;

    Registration(RegistryClient registry, Topic topic) {
      this.registry = registry;
      this.topic = topic;
    }

    boolean isDone() {
      if (!done) {
        askAgain();
      }
      return done;
    }

    private synchronized void askAgain() {
      if (!done && System.currentTimeMillis() - askedAt >= RECHECK_MILLIS) {
        done = registry.hasToday(topic);
        askedAt = System.currentTimeMillis();
      }
    }
  }

  private static ZoneInput without(ZoneInput event) {
    if (event.input() instanceof Input.WorkerStatus it) {
      return new ZoneInput(
          event.zone(), new Input.WorkerStatus(it.time(), it.workerId(), it.place(), it.freeAt()));
    } else if (event.input() instanceof Input.WorkerOnline it) {
      return new ZoneInput(
          event.zone(), new Input.WorkerOnline(it.time(), it.spec().withRechargeSeconds(0)));
    }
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
