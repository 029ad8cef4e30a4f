package allocator.dispatch.entry;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import allocator.dispatch.event.After;
import allocator.dispatch.event.Input.TaskPublished;
import allocator.dispatch.event.Slot;
import allocator.dispatch.event.TaskSpec;
import allocator.dispatch.settings.Settings;
import allocator.round.Phase;
import allocator.round.Reason;
import allocator.schedule.StopKind;
import allocator.schedule.Timing;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that a zone knows of one task.
 *
 * @param id the task id
 * @param published its publish; null while only a cancel that overtook it is known
 * @param publishedAt when the zone applied that publish
 * @param waitingSince when it last began to wait
 * @param status where it stands
 * @param slot its assignment, or the one that completed it
 * @param reason why the last round left it waiting; null if none has since it began to wait
 * @param holders each worker that has had it
 * @param forgetAt when an ended task is forgotten; {@link Timing#NEVER} for a live one
 * @param tentative its place in the plan while it waits, if it has one
 * @param edits what its revisions and cancels have left
 * @param readings the state of each of its readings; empty for a task that has only ever needed one
 * @param reading 0 for the whole task, or the number of the reading that it {@link Readings stands
 *     for}
 * @param history what has happened to it, oldest first
 * @param retryAt after a failed visit, it waits from then; else {@link Long#MIN_VALUE}
 * @param lateResults the results that count for none of its readings
 * @param precedence how it stands to the tasks before and after it
 * @param series how far it has come, if it is a site. A site waits until it ends, in no round.
 * @param visit set if it is a visit of a site
 * @param publishedBy the person who first published it, if that came with a name
 * @param stop set if it is no task, but a break or a way to its worker's base
 */
@RecordBuilder
public record TaskEntry(
    String id,
    @Nullable TaskPublished published,
    long publishedAt,
    long waitingSince,
    Status status,
    @Nullable Slot slot,
    @Nullable Reason reason,
    List<Holder> holders,
    long forgetAt,
    @Nullable Tentative tentative,
    Edits edits,
    List<Reading> readings,
    int reading,
    List<Happening> history,
    long retryAt,
    List<Work> lateResults,
    Precedence precedence,
    @Nullable Series series,
    @Nullable Visit visit,
    @Nullable String publishedBy,
    @Nullable Stop stop)
    implements TaskEntryBuilder.With {

  /** Past this the earliest holder is forgotten, so that an entry always fits a Kafka record. */
  private static final int MAX_HOLDERS = 3_000;

  /** Where a task stands. */
  public enum Status {
    WAITING,
    ASSIGNED,
    /** Its planned end has passed. A decline or an offline dated earlier still undoes this. */
    ASSUMED_COMPLETED,
    COMPLETED,
    CANCELLED,
    EXPIRED;

    public boolean hasEnded() {
      return this != WAITING && this != ASSIGNED;
    }
  }

  /**
   * A place on a worker's tentative route. Its times are not stored, since they follow from the
   * worker, so a change to a route rewrites only the tasks that moved.
   *
   * @param workerId the worker
   * @param rank rises along the route, with gaps
   * @param phase the stage that placed it
   */
  public record Tentative(String workerId, long rank, Phase phase) {}

  public TaskEntry {
    holders = List.copyOf(holders);
    readings = List.copyOf(readings);
    history = List.copyOf(history);
    lateResults = List.copyOf(lateResults);
  }

  /** Returns the entry of an id that the zone has just met. */
  public static TaskEntry first(String id, @Nullable TaskPublished published, long now) {
    return new TaskEntry(
        id,
        published,
        now,
        now,
        Status.WAITING,
        null,
        null,
        List.of(),
        Timing.NEVER,
        null,
        Edits.NONE,
        List.of(),
        0,
        List.of(),
        Long.MIN_VALUE,
        List.of(),
        Precedence.NONE,
        null,
        null,
        null,
        null);
  }

  /** Returns what its requester says of it. It must have been published. */
  public TaskSpec spec() {
    return requireNonNull(published).spec();
  }

  public boolean waits() {
    return status == Status.WAITING;
  }

  public boolean isAssigned() {
    return status == Status.ASSIGNED;
  }

  public boolean isCompleted() {
    return status == Status.COMPLETED || status == Status.ASSUMED_COMPLETED;
  }

  public boolean isSite() {
    return published != null && spec().repeat() != null;
  }

  public boolean isStop() {
    return stop != null;
  }

  public @Nullable StopKind stopKind() {
    return stop == null ? null : stop.kind();
  }

  /**
   * Whether it is a break that runs while its worker recharges, and so takes no time of its own.
   */
  public boolean isInRecharge() {
    return stop != null && stop.isInRecharge();
  }

  /** Returns how far a site has come. */
  public Series progress() {
    return requireNonNullElse(series, Series.NEW);
  }

  /** Returns when a site goes stale, or {@link Long#MIN_VALUE} if it has had no reading. */
  public long freshUntil() {
    long readAt = progress().readAt();
    return readAt == Long.MIN_VALUE ? readAt : readAt + requireNonNull(spec().repeat()).millis();
  }

  public boolean isFresh(long now) {
    return now <= freshUntil();
  }

  /** Returns the site that it is a visit of, if it is one. */
  public @Nullable String seriesId() {
    return visit == null ? null : visit.seriesId();
  }

  /** Returns the id of its predecessor, unless it has none or that has been completed. */
  public @Nullable String awaited() {
    After after = published == null ? null : spec().after();
    return after == null || precedence.metAt() != Timing.NEVER ? null : after.taskId();
  }

  /** Whether it expired because its predecessor was cancelled or expired. */
  public boolean endedWithPredecessor() {
    return status == Status.EXPIRED && reason == null;
  }

  public int revision() {
    return published == null ? 0 : spec().revision();
  }

  /** Returns how many readings it asks for. */
  public int readingsAsked() {
    return published == null ? 1 : spec().readings();
  }

  /** Returns what tells it from all other tasks and readings. */
  public EntryKey key() {
    return new EntryKey(id, reading);
  }

  /** Returns when it must be finished, or {@link Timing#NEVER}. */
  public long deadline() {
    return published == null ? Timing.NEVER : requireNonNullElse(spec().deadline(), Timing.NEVER);
  }

  /**
   * Returns when its wait began. That is at its publish, unless its earliest start, a retry or the
   * gap after its predecessor is later.
   */
  public long opensAt() {
    if (published == null) {
      return publishedAt;
    }
    Long notBefore = spec().notBefore();
    After after = spec().after();
    long opens =
        Math.max(retryAt, notBefore == null ? publishedAt : Math.max(publishedAt, notBefore));
    return after == null || precedence.metAt() == Timing.NEVER
        ? opens
        : Math.max(opens, precedence.metAt() + after.gapMillis());
  }

  /** Returns its priority after aging. */
  public int agedPriority(long now, Settings settings) {
    return spec().priority()
        + (int) Math.min(1 << 30, Math.max(0, now - opensAt()) / settings.aging().toMillis());
  }

  /**
   * Returns when it has waited for its time to live, or {@link Timing#NEVER} if it has none. A
   * visit lives as long as its site.
   */
  public long staleAt(Settings settings) {
    if (visit != null) {
      return visit.repeat().end();
    }
    return deadline() != Timing.NEVER && settings.taskTtl() == null
        ? Timing.NEVER
        : Math.max(waitingSince, opensAt()) + settings.timeToLive().toMillis();
  }

  /** Returns when a task that has a worker was really done, as far as is known. */
  public Slot actualSlot() {
    Holder holder = holder(assignment().workerId());
    return holder == null || holder.stoppedAt() == Timing.NEVER
        ? assignment()
        : assignment()
            .withTimes(Math.min(holder.startedAt(), holder.stoppedAt()), holder.stoppedAt());
  }

  /** Returns the assignment of a task that has one. */
  public Slot assignment() {
    return requireNonNull(slot);
  }

  /** Returns the holder of its assignment, which it must have. */
  public Holder assignee() {
    return requireNonNull(holder(assignment().workerId()));
  }

  /** Whether a worker that lost it to a time-out may still say that it is done. */
  public boolean mayYetBeReported() {
    return holders.stream()
        .anyMatch(
            holder ->
                holder.timedOut() && !holder.declined() && holder.told() != Holder.Told.OUTDATED);
  }

  /** Returns the same entry with news of one of its holders. */
  public TaskEntry updating(Holder holder) {
    return withHolders(
        holders.stream()
            .map(old -> old.slot().workerId().equals(holder.slot().workerId()) ? holder : old)
            .toList());
  }

  public boolean isAssumedFor(String workerId) {
    return status == Status.ASSUMED_COMPLETED && isWith(workerId);
  }

  /** Returns the worker that has it or is planned for it, unless it has ended. */
  public @Nullable String nextWorker() {
    return isAssigned() && slot != null
        ? slot.workerId()
        : tentative == null ? null : tentative.workerId();
  }

  /** Whether that worker has it, or has done it. */
  public boolean isWith(String workerId) {
    return slot != null && slot.workerId().equals(workerId);
  }

  public @Nullable Holder holder(String workerId) {
    for (Holder holder : holders) {
      if (holder.slot().workerId().equals(workerId)) {
        return holder;
      }
    }
    return null;
  }

  public TaskEntry heldBy(Holder holder) {
    List<Holder> all = new ArrayList<>(holders);
    all.removeIf(other -> other.slot().workerId().equals(holder.slot().workerId()));
    if (all.size() == MAX_HOLDERS) {
      all.remove(0);
    }
    all.add(holder);
    return withHolders(all);
  }

  public TaskEntry waiting(@Nullable Reason why) {
    return with()
        .status(Status.WAITING)
        .slot(null)
        .reason(why)
        .forgetAt(Timing.NEVER)
        .tentative(null)
        .build();
  }

  /** Returns a waiting task with a place in the plan, and so with no reason to wait. */
  public TaskEntry planned(Tentative place) {
    return with().reason(null).tentative(place).build();
  }

  public TaskEntry assigned(Slot to) {
    Holder before = holder(to.workerId());
    Holder holder = Holder.of(to);
    if (before != null) {
      holder =
          holder
              .withTimedOut(before.timedOut() && before.told() != Holder.Told.OUTDATED)
              .withTold(
                  before.told() == Holder.Told.CURRENT ? Holder.Told.CURRENT : Holder.Told.BOTH);
    }
    return with()
        .status(Status.ASSIGNED)
        .slot(to)
        .reason(null)
        .tentative(null)
        .build()
        .heldBy(holder);
  }

  /** Returns an assigned task with another way to the same start. */
  public TaskEntry movedTo(Slot to) {
    return withSlot(to).updating(assignee().withSlot(to).withStartedAt(to.start()));
  }

  public TaskEntry ended(Status how, @Nullable Slot doneIn, long rememberedUntil) {
    return with().status(how).slot(doneIn).forgetAt(rememberedUntil).tentative(null).build();
  }
}
