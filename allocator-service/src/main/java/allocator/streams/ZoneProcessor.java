package allocator.streams;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import allocator.avro.RoutedInput;
import allocator.dispatch.Agenda;
import allocator.schedule.Timing;
import allocator.streams.backlog.Backlog;
import allocator.streams.budget.HeapBudget;
import allocator.streams.pacing.Pulse;
import allocator.streams.pacing.RoundBudget;
import allocator.streams.pacing.Ticks;
import allocator.streams.recovery.Bookmark;
import allocator.wire.avro.StoredFormat;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * The second hop: drives the zones of one partition, by their input and by the wall clock.
 *
 * <p>After a start, a rebalance or a stall the partition is <i>held</i>: it applies input but lets
 * no zone advance until the {@link Backlog}'s marker arrives. The lock is for look-ups by other
 * threads.
 */
final class ZoneProcessor implements Processor<String, byte[], String, byte[]>, Pulse.Sleeper {
  /** A cancelled alarm stays in Streams' queue until its time, so none is set further ahead. */
  private static final long LONGEST_PAUSE_MILLIS = 3_600_000;

  private final SharedParts shared;
  private final Backlog backlog;
  private final HeapBudget heap;
  private final Map<Integer, ZoneProcessor> running;
  private final Map<String, SupervisedZone> zones = new HashMap<>();
  private final Agenda agenda = new Agenda();
  private ProcessorContext<String, byte[]> context;
  private ZoneStores stores;
  private Outlets outlets;
  private Bookmark bookmark;
  private final String routedTopic;
  private final long tickMillis;
  private @Nullable Cancellable alarm;
  private long alarmAt = Timing.NEVER;
  private volatile Pulse pulse = Pulse.ofThread();
  private volatile long disruptionsSeen;
  private volatile long awaitedToken;

  @SuppressWarnings("NullAway.Init") // Streams calls init before anything else.
  ZoneProcessor(SharedParts shared) {
    this.shared = shared;
    backlog = shared.backlog();
    heap = shared.heap();
    running = shared.running();
    routedTopic = shared.options().own().routed();
    tickMillis = Ticks.millis(shared.options().settings().window());
  }

  @Override
  public synchronized void init(ProcessorContext<String, byte[]> context) {
    this.context = context;
    stores = new ZoneStores(context);
    outlets = new Outlets(Sink.of(context), shared.encoders(), shared.observer());
    // Streams may reuse a processor after an aborted transaction, so nothing in memory is kept.
    dropZones();
    cancelAlarm();
    pulse = Pulse.ofThread();
    heap.load(context.taskId().partition(), stores.footprint(), this::load);
    pulse.work(context.currentSystemTimeMs());
    pulse.sleepers.add(this);
    pulse.tasks.add(context);
    hold();
    setAlarm(context.currentSystemTimeMs());
    running.put(context.taskId().partition(), this);
  }

  @Override
  public synchronized void process(Record<String, byte[]> record) {
    long now = context.currentSystemTimeMs();
    noteActivity(now);
    byte[] value = record.value();
    context
        .recordMetadata()
        .ifPresent(at -> bookmark.reach(routedTopic, at.partition(), at.offset() + 1));
    stores.noteBookmark();
    followGate();
    if (Backlog.isMarker(value)) {
      if (ByteBuffer.wrap(value).getLong(1) == awaitedToken) {
        awaitedToken = Backlog.NONE;
        advanceDueZones(now);
      }
      return;
    }
    RoutedInput routed = StoredFormat.ROUTED.read(requireNonNullElse(value, new byte[0]));
    bookmark.reach(routed);
    SupervisedZone zone =
        zones.computeIfAbsent(routed.getZone(), name -> open(name, new ZoneStores.Stored()));
    if (isHeld() || zone.nextDue() > now) {
      zone.apply(routed, now, isHeld());
    } else {
      // The input would close a round first. Past the budget, that is left to the punctuator.
      RoundBudget budget = RoundBudget.forRecord();
      boolean hold = budget.isSpent();
      budget.spendOn(zone.name, () -> zone.apply(routed, now, hold));
    }
    keep(zone);
    setAlarm(now);
  }

  @Override
  public synchronized void close() {
    running.values().remove(this);
    pulse.sleepers.remove(this);
    pulse.tasks.remove(context);
    cancelAlarm();
    dropZones();
  }

  @Override
  public synchronized long wake(long now) {
    holdIfDisrupted();
    return alarmAt;
  }

  /** Whether it has caught up, and its thread is not stuck, as on a registry that is away. */
  boolean isCurrent() {
    return disruptionsSeen == disruptions() && !isHeld() && !pulse.hasStopped();
  }

  private boolean isHeld() {
    return awaitedToken != Backlog.NONE;
  }

  /** Runs a look-up on the zones as they are between two steps. Null if the partition has moved. */
  synchronized <T> @Nullable T inspect(Function<Map<String, SupervisedZone>, T> lookUp) {
    return running.containsValue(this) ? lookUp.apply(zones) : null;
  }

  /** Lets a zone that is set aside try again. Returns false if it is not. */
  synchronized boolean release(String name) {
    SupervisedZone zone = zones.get(name);
    if (zone == null || !zone.release()) {
      return false;
    }
    agenda.set(name, zone.nextDue());
    // Only the stream thread may set an alarm. The marker wakes it.
    hold();
    return true;
  }

  private void load() {
    bookmark = shared.bookmarkSoFar().get();
    Map<String, ZoneStores.Stored> stored = stores.load(bookmark);
    shared.gate().openTo(bookmark.openFormat());
    bookmark.open(shared.gate().openFormat());
    stored.forEach((name, state) -> keep(open(name, state)));
  }

  private SupervisedZone open(String name, ZoneStores.Stored state) {
    return new SupervisedZone(
        name, state, bookmark.openFormat(), shared, stores, outlets, context.currentSystemTimeMs());
  }

  private void followGate() {
    int open = shared.gate().openFormat();
    if (open > bookmark.openFormat()) {
      bookmark.open(open);
      for (SupervisedZone zone : zones.values()) {
        zone.openGate(open);
        agenda.set(zone.name, zone.nextDue());
      }
    }
  }

  private synchronized void ring(long now) {
    cancelAlarm();
    noteActivity(now);
    stores.ended.sweep(now);
    advanceDueZones(now);
  }

  private void advanceDueZones(long now) {
    RoundBudget budget = RoundBudget.forPunctuation();
    while (!isHeld() && agenda.nextTime() <= now && !budget.isSpent()) {
      SupervisedZone zone = requireNonNull(zones.get(agenda.nextZone()));
      budget.spendOn(zone.name, () -> zone.advance(now));
      keep(zone);
      // Subscribers see nothing until the commit, so it should not wait for its interval.
      context.commit();
    }
    setAlarm(now);
  }

  private void keep(SupervisedZone zone) {
    if (zone.isEmpty()) {
      zones.remove(zone.name);
    } else {
      zones.put(zone.name, zone);
    }
    agenda.set(zone.name, zone.isEmpty() ? Timing.NEVER : zone.nextDue());
    heap.add(zone.engine().footprint() - zone.charged);
    zone.charged = zone.engine().footprint();
  }

  private void dropZones() {
    for (SupervisedZone zone : zones.values()) {
      agenda.set(zone.name, Timing.NEVER);
      heap.add(-zone.charged);
    }
    zones.clear();
  }

  private void noteActivity(long now) {
    pulse.work(now);
    holdIfDisrupted();
  }

  private void holdIfDisrupted() {
    if (disruptions() != disruptionsSeen) {
      hold();
    }
  }

  private long disruptions() {
    return backlog.disruptions() + pulse.stalls();
  }

  private void hold() {
    long disruptions = disruptions();
    awaitedToken = backlog.requestMarker(context.taskId().partition());
    disruptionsSeen = disruptions;
  }

  private void setAlarm(long now) {
    long wanted = Math.min(isHeld() ? Timing.NEVER : agenda.nextTime(), stores.ended.sweepDue());
    long due =
        wanted <= now
            ? now + Ticks.SHORT_MILLIS
            : Timing.roundUp(Math.min(wanted, now + LONGEST_PAUSE_MILLIS), tickMillis);
    if (wanted != Timing.NEVER && due < alarmAt) {
      cancelAlarm();
      alarmAt = due;
      alarm =
          context.schedule(
              Instant.ofEpochMilli(due),
              Duration.ofMillis(tickMillis),
              PunctuationType.WALL_CLOCK_TIME,
              this::ring);
    }
  }

  private void cancelAlarm() {
    if (alarm != null) {
      alarm.cancel();
    }
    alarm = null;
    alarmAt = Timing.NEVER;
  }
}
