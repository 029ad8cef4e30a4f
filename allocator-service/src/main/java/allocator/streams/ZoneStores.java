package allocator.streams;

import static allocator.streams.ZoneKeys.HEAD;
import static allocator.streams.ZoneKeys.KEPT;
import static allocator.streams.ZoneKeys.LESSON;
import static allocator.streams.ZoneKeys.SETTINGS;
import static allocator.streams.ZoneKeys.TASK;
import static allocator.streams.ZoneKeys.WORKER;

import allocator.avro.Effect;
import allocator.avro.PolicySettings;
import allocator.avro.TaskState;
import allocator.avro.WorkerState;
import allocator.dispatch.entry.Footprint;
import allocator.dispatch.entry.Lesson;
import allocator.dispatch.entry.TaskEntry;
import allocator.dispatch.entry.WorkerEntry;
import allocator.dispatch.entry.ZoneHead;
import allocator.dispatch.state.Change;
import allocator.dispatch.state.ZoneStore;
import allocator.streams.clients.OwnTopics;
import allocator.streams.recovery.Bookmark;
import allocator.wire.ServiceException;
import allocator.wire.avro.Formats;
import allocator.wire.avro.LessonStates;
import allocator.wire.avro.States;
import allocator.wire.avro.StoredFormat;
import allocator.wire.avro.TaskStates;
import allocator.wire.avro.WorkerStates;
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
import org.jspecify.annotations.Nullable;

/**
 * The two RocksDB stores of one partition. Live entries are read whole at each start, so the ended
 * tasks, which far outnumber them, lie apart.
 *
 * <p>See {@link ZoneKeys} for their keys.
 */
final class ZoneStores {
  static final String LIVE = OwnTopics.LIVE_STORE;
  static final String ENDED = OwnTopics.ENDED_STORE;

  /** One zone's live entries, as read at a start. */
  static final class Stored {
    @Nullable ZoneHead head;
    @Nullable PolicySettings settings;
    final List<TaskEntry> tasks = new ArrayList<>();
    final List<WorkerEntry> workers = new ArrayList<>();
    final List<Lesson> lessons = new ArrayList<>();
    private final List<KeyValue<Bytes, byte[]>> withoutStaleTails = new ArrayList<>();
    private long firstKept;
    private int kept;

    private void add(KeyValue<Bytes, byte[]> entry) {
      switch (ZoneKeys.kindOf(entry.key)) {
        case HEAD -> head = States.fromAvro(StoredFormat.HEAD.read(entry.value));
        case KEPT -> firstKept = KeptInputs.numberOf(entry.key) - kept++;
        case LESSON -> lessons.add(LessonStates.fromAvro(StoredFormat.LESSON.read(entry.value)));
        case SETTINGS -> settings = StoredFormat.SETTINGS.read(entry.value);
        case TASK -> tasks.add(TaskStates.fromAvro(read(StoredFormat.TASK, entry)));
        case WORKER -> workers.add(WorkerStates.fromAvro(read(StoredFormat.WORKER, entry)));
        default ->
            throw new ServiceException(
                "the state holds an entry of a kind that this release does not know; run the"
                    + " release that wrote it, or a later one");
      }
    }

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

  final EndedStore ended;
  private final WriteBehindStore live;

  ZoneStores(ProcessingContext context) {
    live = context.getStateStore(LIVE);
    ended = new EndedStore(context.getStateStore(ENDED));
  }

  /** Returns about how much heap {@link #load} will take, without taking any. */
  long footprint() {
    long bytes = 0;
    try (KeyValueIterator<Bytes, byte[]> all = live.all()) {
      while (all.hasNext()) {
        KeyValue<Bytes, byte[]> entry = all.next();
        byte kind = ZoneKeys.kindOf(entry.key);
        if (kind != KEPT && !entry.key.equals(Bookmark.KEY)) {
          bytes +=
              (kind == HEAD ? Footprint.ZONE - Footprint.WORKER : Footprint.WORKER)
                  + 2L * entry.value.length;
        }
      }
    }
    return bytes;
  }

  /**
   * Returns the zones, and adds the stored bookmark to the given one, which each commit stores from
   * now on.
   */
  Map<String, Stored> load(Bookmark bookmark) {
    Map<String, Stored> zones = new HashMap<>();
    try (KeyValueIterator<Bytes, byte[]> all = live.all()) {
      all.forEachRemaining(
          entry -> {
            if (entry.key.equals(Bookmark.KEY)) {
              bookmark.add(entry.value);
            } else {
              zones.computeIfAbsent(ZoneKeys.zoneOf(entry.key), name -> new Stored()).add(entry);
            }
          });
    }
    live.endCommitsWith(Bookmark.KEY, bookmark::toBytes);
    return zones;
  }

  /** Reads one zone again, without the inputs that it keeps. */
  Stored load(String zone) {
    ZoneKeys keys = new ZoneKeys(zone);
    Stored stored = new Stored();
    for (byte kind : new byte[] {HEAD, LESSON, SETTINGS, TASK, WORKER}) {
      try (KeyValueIterator<Bytes, byte[]> entries =
          live.range(keys.of(kind, ""), keys.of((byte) (kind + 1), ""))) {
        entries.forEachRemaining(
            entry -> {
              if (ZoneKeys.kindOf(entry.key) == kind) {
                stored.add(entry);
              }
            });
      }
    }
    return stored;
  }

  KeptInputs keptOf(String zone, Stored stored) {
    return new KeptInputs(live, zone, stored.firstKept, stored.kept);
  }

  /** The next commit stores the partition's bookmark, even if no zone has changed. */
  void noteBookmark() {
    live.touch();
  }

  /** Returns the writes that keep a later start from trusting the tails that this one did not. */
  Runnable dropStaleTails(Stored zone) {
    List<KeyValue<Bytes, byte[]>> entries = zone.withoutStaleTails;
    return () -> entries.forEach(entry -> live.put(entry.key, () -> entry.value));
  }

  /** One zone's part of the stores. */
  final class Part implements ZoneStore {
    private final ZoneKeys keys;
    private final Bytes headKey;
    private final Consumer<TaskEntry> onRecall;

    private final PolicySettings settings;
    private boolean settingsSaved;

    /** The settings are stored beside the head, so that a start can tell whether they changed. */
    Part(
        String zone, PolicySettings settings, boolean settingsSaved, Consumer<TaskEntry> onRecall) {
      keys = new ZoneKeys(zone);
      headKey = keys.of(HEAD, "");
      this.settings = settings;
      this.settingsSaved = settingsSaved;
      this.onRecall = onRecall;
    }

    @Override
    public void save(ZoneHead head) {
      if (!settingsSaved) {
        live.put(keys.of(SETTINGS, ""), () -> StoredFormat.SETTINGS.write(settings));
        settingsSaved = true;
      }
      live.putOften(headKey, () -> StoredFormat.HEAD.write(States.toAvro(head)));
    }

    /** Stores a change, from the record that has been made of it for the journal. */
    void save(Change change, Effect effect) {
      if (change instanceof Change.TaskChanged task) {
        save(task.after(), effect.getTask());
      } else if (change instanceof Change.WorkerChanged) {
        save(effect.getWorker());
      } else {
        change.applyTo(this);
      }
    }

    @Override
    public void save(TaskEntry task) {
      save(task, TaskStates.toAvro(task));
    }

    @Override
    public void save(WorkerEntry worker) {
      save(WorkerStates.toAvro(worker));
    }

    private void save(WorkerState worker) {
      live.put(keys.of(WORKER, worker.getWorkerId()), () -> StoredFormat.WORKER.write(worker));
    }

    private void save(TaskEntry task, TaskState state) {
      Bytes key = keys.of(TASK, task.id());
      if (!task.status().hasEnded()) {
        // An ended entry that a task leaves behind when it waits again is hidden by the live one.
        live.put(key, () -> StoredFormat.TASK.write(state));
      } else {
        live.delete(key);
        ended.put(key, StoredFormat.TASK.write(state), task.forgetAt());
      }
    }

    @Override
    public void deleteWorker(String workerId) {
      live.delete(keys.of(WORKER, workerId));
    }

    @Override
    public void save(Lesson lesson) {
      live.put(
          keys.of(LESSON, lesson.topic().id()),
          () -> StoredFormat.LESSON.write(LessonStates.toAvro(lesson)));
    }

    @Override
    public void deleteLesson(Lesson.Topic topic) {
      live.delete(keys.of(LESSON, topic.id()));
    }

    @Override
    public void deleteHead() {
      live.delete(headKey);
      live.delete(keys.of(SETTINGS, ""));
      settingsSaved = false;
    }

    @Override
    public @Nullable TaskEntry endedTask(String taskId) {
      byte[] value = ended.get(keys.of(TASK, taskId));
      TaskEntry task = value == null ? null : TaskStates.fromAvro(StoredFormat.TASK.read(value));
      if (task != null) {
        onRecall.accept(task);
      }
      return task;
    }

    @Override
    public List<String> endedAfter(String taskId, int most) {
      List<String> ids = new ArrayList<>();

      try (KeyValueIterator<Bytes, byte[]> entries =
          ended.range(keys.of(TASK, taskId + '\0'), keys.of((byte) (TASK + 1), ""))) {
        while (ids.size() < most && entries.hasNext()) {
          ids.add(ZoneKeys.idOf(entries.next().key));
        }
      }
      return ids;
    }
  }
}
