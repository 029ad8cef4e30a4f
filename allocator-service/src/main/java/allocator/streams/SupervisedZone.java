package allocator.streams;

import static java.util.Objects.requireNonNull;

import allocator.avro.RoutedInput;
import allocator.dispatch.Zone;
import allocator.dispatch.event.Rejection;
import allocator.output.Printable;
import allocator.schedule.Timing;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps one zone's faults from the others. An input that the engine fails on is rejected. A round
 * or a timer that throws or spins sets the zone aside: it keeps its state and its new inputs, and
 * does nothing until it is released or the process restarts. It then applies those inputs as a
 * backlog, before any round.
 */
final class SupervisedZone {
  private static final Logger LOG = LoggerFactory.getLogger(SupervisedZone.class);

  /** Of a step that leaves the zone due, or that loses its transaction. */
  private static final int MOST_TRIES = 3;

  private static final int KEPT_AT_A_TIME = 200;

  /** A failed input costs a reading of the whole zone. That may take so much of each period. */
  private static final long MOST_REPAIR_NANOS = TimeUnit.SECONDS.toNanos(2);

  private static final long REPAIR_PERIOD_MILLIS = 60_000;

  final String name;

  /** What the budget has been charged for it. */
  long charged;

  private final SharedParts shared;
  private final ZoneStores stores;
  private final Outlets outlets;
  private final LiveZone live;
  private final KeptInputs kept;
  private @Nullable SetAside setAside;
  private boolean reopens;
  private int openFormat;
  private int stuck;
  private boolean wasSlow;
  private long repairPeriod;
  private long repairNanos;

  SupervisedZone(
      String name,
      ZoneStores.Stored stored,
      int openFormat,
      SharedParts shared,
      ZoneStores stores,
      Outlets outlets,
      long now) {
    this.name = name;
    this.shared = shared;
    this.stores = stores;
    this.outlets = outlets;
    this.openFormat = openFormat;
    live = new LiveZone(name, shared.options(), openFormat, stores, outlets);
    kept = stores.keptOf(name, stored);
    SetAside known = shared.troubles().setAside.get(name);
    if (known != null && stored.head != null && stored.head.clock() <= known.clock()) {
      setAside = known;
    } else if (known != null) {
      // Another instance has run it since.
      shared.troubles().forget(name);
    }
    open(stored, now);
  }

  Zone engine() {
    return live.engine();
  }

  ZoneTotals totals() {
    Zone zone = engine();
    return new ZoneTotals(
        name,
        zone.settings().mode(),
        zone.head().round(),
        zone.waitingCount(),
        zone.tentativeCount(),
        zone.assignedCount(),
        zone.onlineCount(),
        zone.siteCount(),
        zone.freshSiteCount(Math.max(System.currentTimeMillis(), zone.head().clock())),
        setAside,
        kept.size());
  }

  /** Whether it can be dropped. */
  boolean isEmpty() {
    return engine().isEmpty() && runs();
  }

  long nextDue() {
    return setAside != null ? Timing.NEVER : runs() ? live.nextDue() : Long.MIN_VALUE;
  }

  void openGate(int format) {
    openFormat = format;
    live.openGate(format);
  }

  /**
   * Lets its next step try again. Returns false if it was not set aside. Any thread may call this
   * between steps.
   */
  boolean release() {
    if (setAside == null) {
      return false;
    }
    LOG.info("zone '{}' is released, and tries again", Printable.of(name));
    shared.troubles().forget(name);
    setAside = null;
    reopens = true;
    stuck = 0;
    repairNanos = 0;
    return true;
  }

  void apply(RoutedInput input, long now, boolean held) {
    reopenIfReleased(now);
    if (runs()) {
      attempt("taking new settings", now, () -> live.takeOver(now));
    }
    if (runs() && !held && isDue(now)) {
      runWhatIsDue(now);
    }
    if (runs()) {
      applyOrReject(input, now, held || isDue(now));
    } else if (openFormat < KeptInputs.FORMAT) {
      refuse(input, "and keeps no input while an instance of an earlier release is in the group");
    } else if (kept.size() >= KeptInputs.MOST) {
      refuse(input, "and already keeps " + KeptInputs.MOST + " inputs");
    } else {
      kept.add(input);
    }
  }

  void advance(long now) {
    reopenIfReleased(now);
    if (setAside == null) {
      attempt("taking new settings", now, () -> live.takeOver(now));
    }
    if (runs()) {
      runWhatIsDue(now);
      return;
    }
    for (RoutedInput input : kept.peek(KEPT_AT_A_TIME)) {
      if (setAside == null) {
        applyOrReject(input, now, true);
        kept.removeFirst();
      }
    }
  }

  private boolean runs() {
    return setAside == null && !reopens && kept.size() == 0;
  }

  private boolean isDue(long now) {
    return live.nextDue() <= Math.max(now, engine().head().clock());
  }

  private void runWhatIsDue(long now) {
    long round = engine().head().round();
    long start = System.nanoTime();
    attempt("a round or a timer", now, () -> stuck = live.advance(now) ? 0 : stuck + 1);
    Duration timeout = shared.transactionTimeout();
    if (setAside == null && stuck >= MOST_TRIES) {
      putAside("a round or a timer stays due however often it runs", now, engine().head().clock());
    } else if (setAside == null && !wasSlow && System.nanoTime() - start > timeout.toNanos() / 2) {
      // It comes to the same round again only if Kafka has aborted the last try, and the partition
      // started anew.
      wasSlow = true;
      if (shared.troubles().noteSlow(name, round) >= MOST_TRIES) {
        putAside(
            "a round outlasted its transaction "
                + MOST_TRIES
                + " times; raise transaction.timeout.ms in --config, lower --effort or split the"
                + " zone",
            now,
            engine().head().clock());
      }
    }
  }

  private void attempt(String what, long now, Runnable step) {
    try {
      step.run();
    } catch (StepFailure e) {
      LOG.debug("{} failed", what, e);
      open(stores.load(name), now);
      putAside(what + " failed: " + e.getMessage(), now, engine().head().clock());
    }
  }

  private void applyOrReject(RoutedInput input, long now, boolean held) {
    try {
      live.apply(input, now, held, shared.heap());
    } catch (StepFailure e) {
      long start = System.nanoTime();
      open(stores.load(name), now);
      Rejection rejection =
          new Rejection(
              "the engine failed on this event, which changed nothing: "
                  + e.getMessage()
                  + "; please report it");
      if (setAside == null) {
        live.refuse(input, now, rejection);
      } else {
        outlets.resulted(input, rejection);
      }
      noteRepair(System.nanoTime() - start, now, e);
    }
  }

  private void noteRepair(long nanos, long now, StepFailure failure) {
    if (now / REPAIR_PERIOD_MILLIS != repairPeriod) {
      repairPeriod = now / REPAIR_PERIOD_MILLIS;
      repairNanos = 0;
      LOG.warn(
          "zone '{}' rejected an event that the engine failed on: {}",
          Printable.of(name),
          Printable.of(String.valueOf(failure.getMessage())));
      LOG.debug("an event failed", failure);
    }
    repairNanos += nanos;
    if (repairNanos > MOST_REPAIR_NANOS) {
      putAside("event after event failed: " + failure.getMessage(), now, engine().head().clock());
    }
  }

  /** The zone takes no step, so its journal has nothing to record. */
  private void refuse(RoutedInput input, String why) {
    outlets.resulted(
        input,
        new Rejection(
            "zone '"
                + name
                + "' "
                + (setAside == null
                    ? "is catching up after it was set aside, "
                    : "is set aside (" + setAside.cause() + "), ")
                + why
                + "; send the event again once the zone runs"));
  }

  /** Its state may not have loaded the last time. */
  private void reopenIfReleased(long now) {
    if (reopens) {
      reopens = false;
      open(stores.load(name), now);
    }
  }

  private void open(ZoneStores.Stored stored, long now) {
    try {
      live.open(stored);
    } catch (StepFailure e) {
      putAside(
          "loading its state failed: " + e.getMessage(), now, requireNonNull(stored.head).clock());
    }
  }

  private void putAside(String cause, long now, long clock) {
    if (setAside == null) {
      setAside = new SetAside(now, cause, clock);
      shared.troubles().setAside.put(name, setAside);
      LOG.error(
          "zone '{}' is set aside, and the others go on: {}. A restart, or POST"
              + " /api/zones/{zone}/release, tries it again",
          Printable.of(name),
          Printable.of(cause));
    }
  }
}
