package allocator.streams;

import static java.nio.charset.StandardCharsets.UTF_8;

import allocator.avro.PolicySettings;
import allocator.dispatch.entry.Footprint;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.entry.ZoneHead;
import allocator.dispatch.state.ZoneStore;
import allocator.schedule.Timing;
import allocator.streams.clients.OwnTopics;
import allocator.wire.ServiceException;
import allocator.wire.avro.Formats;
import allocator.wire.avro.States;
import allocator.wire.avro.StoredFormat;
import allocator.wire.avro.TaskStates;
import allocator.wire.avro.WorkerStates;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.avro.generic.IndexedRecord;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * The two RocksDB stores of one partition. Live entries are read whole at each start, so the ended
 * tasks, which far outnumber them, lie apart.
 *
 * <p>A key is the zone's length in two bytes, the zone, a byte for the kind, then the id.
 */
final class ZoneStores {
  static final String LIVE = OwnTopics.LIVE_STORE;
  static final String ENDED = "ended";

  private static final byte HEAD = 'h';
  private static final byte SETTINGS = 's';
  private static final byte TASK = 't';
  private static final byte WORKER = 'w';
  private static final int SWEEP_STEP = 2_000;
  private static final long SWEEP_PAUSE_MILLIS = 500;
  private static final long SWEEP_REST_MILLIS = 60_000;

  /** One zone's live entries, as read at a start. */
  static final class Stored {
    @Nullable ZoneHead head;
    @Nullable PolicySettings settings;
    final List<TaskEntry> tasks = new ArrayList<>();
    final List<WorkerEntry> workers = new ArrayList<>();
    private final List<KeyValue<Bytes, byte[]>> withoutStaleTails = new ArrayList<>();

    /**
     * An earlier release keeps no later field up to date, though it leaves the tails of entries
     * that it does not write. So an entry is read in the format of the release that last ran the
     * zone, which the settings give. Their key sorts before the entries'.
     */
    private <T extends IndexedRecord> T read(
        StoredFormat<T> format, KeyValue<Bytes, byte[]> entry) {
      int lastRun = settings == null ? Formats.CURRENT : settings.getFormat();
      T value = format.read(entry.value, lastRun);
      byte[] clean = lastRun < Formats.CURRENT ? format.write(value) : entry.value;
      if (clean.length < entry.value.length) {
        withoutStaleTails.add(KeyValue.pair(entry.key, clean));
      }
      return value;
    }
  }

  private final WriteBehindStore live;
  private final KeyValueStore<Bytes, byte[]> ended;
  // The sweep of ended tasks: where it stands, and the earliest time at which one may be due.
  private @Nullable Bytes cursor;
  private long sweepDue = Long.MIN_VALUE;
  private long nextSweepDue = Timing.NEVER;
  private int endedSinceSweep;

  ZoneStores(ProcessingContext context) {
    live = context.getStateStore(LIVE);
    ended = context.getStateStore(ENDED);
  }

  /** Returns about how much heap {@link #load} will take, without taking any. */
  long footprint() {
    long bytes = 0;
    try (KeyValueIterator<Bytes, byte[]> all = live.all()) {
      while (all.hasNext()) {
        KeyValue<Bytes, byte[]> entry = all.next();
        byte[] key = entry.key.get();
        boolean head = key[2 + ByteBuffer.wrap(key).getShort()] == HEAD;
        bytes +=
            (head ? Footprint.ZONE - Footprint.WORKER : Footprint.WORKER) + 2L * entry.value.length;
      }
    }
    return bytes;
  }

  /** Returns when {@link #sweep} next has something to do. */
  long sweepDue() {
    return sweepDue;
  }

  Map<String, Stored> load() {
    Map<String, Stored> zones = new HashMap<>();
    try (KeyValueIterator<Bytes, byte[]> all = live.all()) {
      all.forEachRemaining(
          entry -> {
            byte[] key = entry.key.get();
            int length = ByteBuffer.wrap(key).getShort();
            Stored zone =
                zones.computeIfAbsent(new String(key, 2, length, UTF_8), name -> new Stored());
            switch (key[2 + length]) {
              case HEAD -> zone.head = States.fromAvro(StoredFormat.HEAD.read(entry.value));
              case SETTINGS -> zone.settings = StoredFormat.SETTINGS.read(entry.value);
              case TASK -> zone.tasks.add(TaskStates.fromAvro(zone.read(StoredFormat.TASK, entry)));
              case WORKER ->
                  zone.workers.add(WorkerStates.fromAvro(zone.read(StoredFormat.WORKER, entry)));
              default ->
                  throw new ServiceException(
                      "the state holds an entry of a kind that this release does not know; run the"
                          + " release that wrote it, or a later one");
            }
          });
    }
    return zones;
  }

  /** Returns the writes that keep a later start from trusting the tails that this one did not. */
  Runnable dropStaleTails(Stored zone) {
    List<KeyValue<Bytes, byte[]>> entries = zone.withoutStaleTails;
    return () -> entries.forEach(entry -> live.put(entry.key, () -> entry.value));
  }

  /**
   * Deletes some of the ended tasks that are past their retention. The engine ignores those
   * already, so this need only keep pace with new ones. It goes on from a cursor, because a scan
   * from the start would wade through the keys that it has just deleted.
   */
  void sweep(long now) {
    if (now < sweepDue) {
      return;
    }
    int budget = SWEEP_STEP + 2 * Math.min(endedSinceSweep, 10 * SWEEP_STEP);
    endedSinceSweep = 0;
    try (KeyValueIterator<Bytes, byte[]> entries = ended.range(cursor, null)) {
      for (; budget > 0 && entries.hasNext(); budget--) {
        KeyValue<Bytes, byte[]> entry = entries.next();
        long forgetAt = StoredFormat.TASK.read(entry.value).getForgetAt().toEpochMilli();
        if (forgetAt <= now) {
          ended.put(entry.key, null);
        } else {
          nextSweepDue = Math.min(nextSweepDue, forgetAt);
        }
      }
      cursor = entries.hasNext() ? entries.peekNextKey() : null;
    }
    if (cursor == null) {
      sweepDue = Math.max(nextSweepDue, now + SWEEP_REST_MILLIS);
      nextSweepDue = Timing.NEVER;
    } else {
      sweepDue = now + SWEEP_PAUSE_MILLIS;
    }
  }

  /** One zone's part of the stores. */
  final class Part implements ZoneStore {
    private final byte[] zone;
    private final Bytes headKey;
    private final Consumer<TaskEntry> onRecall;

    private final PolicySettings settings;
    private boolean settingsSaved;

    /** The settings are stored beside the head, so that a start can tell whether they changed. */
    Part(
        String zone, PolicySettings settings, boolean settingsSaved, Consumer<TaskEntry> onRecall) {
      this.zone = zone.getBytes(UTF_8);
      headKey = key(HEAD, "");
      this.settings = settings;
      this.settingsSaved = settingsSaved;
      this.onRecall = onRecall;
    }

    @Override
    public void save(ZoneHead head) {
      if (!settingsSaved) {
        live.put(key(SETTINGS, ""), () -> StoredFormat.SETTINGS.write(settings));
        settingsSaved = true;
      }
      live.putOften(headKey, () -> StoredFormat.HEAD.write(States.toAvro(head)));
    }

    @Override
    public void save(TaskEntry task) {
      Bytes key = key(TASK, task.id());
      if (!task.status().hasEnded()) {
        // An ended entry that a task leaves behind when it waits again is hidden by the live one.
        live.put(key, () -> StoredFormat.TASK.write(TaskStates.toAvro(task)));
      } else {
        live.delete(key);
        ended.put(key, StoredFormat.TASK.write(TaskStates.toAvro(task)));
        endedSinceSweep++;
        sweepDue = Math.min(sweepDue, task.forgetAt() + SWEEP_REST_MILLIS);
        nextSweepDue = Math.min(nextSweepDue, task.forgetAt());
      }
    }

    @Override
    public void save(WorkerEntry worker) {
      live.put(
          key(WORKER, worker.id()), () -> StoredFormat.WORKER.write(WorkerStates.toAvro(worker)));
    }

    @Override
    public void deleteWorker(String workerId) {
      live.delete(key(WORKER, workerId));
    }

    @Override
    public void deleteHead() {
      live.delete(headKey);
      live.delete(key(SETTINGS, ""));
      settingsSaved = false;
    }

    @Override
    public @Nullable TaskEntry endedTask(String taskId) {
      byte[] value = ended.get(key(TASK, taskId));
      TaskEntry task = value == null ? null : TaskStates.fromAvro(StoredFormat.TASK.read(value));
      if (task != null) {
        onRecall.accept(task);
      }
      return task;
    }

    @Override
    public List<String> endedAfter(String taskId, int most) {
      List<String> ids = new ArrayList<>();
      int prefix = 3 + zone.length;
      try (KeyValueIterator<Bytes, byte[]> entries =
          ended.range(key(TASK, taskId + '\0'), key((byte) (TASK + 1), ""))) {
        while (ids.size() < most && entries.hasNext()) {
          byte[] key = entries.next().key.get();
          ids.add(new String(key, prefix, key.length - prefix, UTF_8));
        }
      }
      return ids;
    }

    private Bytes key(byte kind, String id) {
      byte[] name = id.getBytes(UTF_8);
      return Bytes.wrap(
          ByteBuffer.allocate(3 + zone.length + name.length)
              .putShort((short) zone.length)
              .put(zone)
              .put(kind)
              .put(name)
              .array());
    }
  }
}
