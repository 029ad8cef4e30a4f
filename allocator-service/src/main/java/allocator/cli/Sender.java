package allocator.cli;

import allocator.cli.console.Progress;
import allocator.cli.console.Terminal;
import allocator.dispatch.event.ZoneInput;
import allocator.files.EventLog;
import allocator.files.LogSurvey;
import allocator.files.tables.Duty;
import allocator.files.tables.Staff;
import allocator.streams.clients.Publisher;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Sends events in batches, each no sooner than it is due. */
final class Sender {
  private static final int BATCH = 10_000;

  /** A zone whose clock lags a little would still see the shift before. */
  private static final long SHIFT_CHANGE_MILLIS = 1_000;

  private final Terminal terminal;
  private final Publisher publisher;
  private final boolean rebase;
  private final boolean pace;
  private final List<ZoneInput> batch = new ArrayList<>();
  private long sent;

  Sender(Terminal terminal, Publisher publisher, boolean rebase, boolean pace) {
    this.terminal = terminal;
    this.publisher = publisher;
    this.rebase = rebase;
    this.pace = pace;
  }

  /** Sends a log, and among its events the shifts of any staff. Returns how many it sent. */
  long send(EventLog log, @Nullable Staff staff) {
    long first = log.survey().firstTime();
    Deque<ZoneInput> shifts =
        new ArrayDeque<>(staff == null ? List.of() : shiftsOf(staff, log.survey()));
    log.survey().samples().forEach(publisher::requireWayFor);
    shifts.forEach(publisher::requireWayFor);
    long toNow = System.currentTimeMillis() - first;
    try (Progress progress = new Progress(terminal, "publish", log.size())) {
      log.forEachEvent(
          pace,
          (event, place) -> {
            while (!shifts.isEmpty()
                && shifts.element().input().time() <= (pace ? event.input().time() : first)) {
              add(shifts.remove(), toNow, pace ? toNow : null);
            }
            add(event, toNow, pace ? toNow : null);
            progress.step();
          });
    }
    long toDue = pace || rebase ? toNow : 0;
    if (!shifts.isEmpty() && shifts.getLast().input().time() + toDue > System.currentTimeMillis()) {
      flush();
      terminal.note(
          "Sent the tasks. A worker has one shift at a time, so this stays to send the later ones,"
              + " until "
              + Instant.ofEpochMilli(shifts.getLast().input().time() + toDue)
              + ".");
    }
    shifts.forEach(shift -> add(shift, toNow, toDue));
    flush();
    return sent;
  }

  /** A fleet gets the shifts that begin while its tasks are sent. */
  private List<ZoneInput> shiftsOf(Staff staff, LogSurvey survey) {
    boolean onCall = staff.isOnCall();
    long until = onCall ? (pace ? survey.lastTime() : survey.firstTime()) + 1 : Long.MAX_VALUE;
    List<ZoneInput> shifts = new ArrayList<>();
    for (Duty first : staff.first()) {
      long free = survey.firstTime();
      for (Duty duty = first; duty != null && duty.start() < until; duty = staff.after(duty)) {
        shifts.add(duty.sentAt(duty.dueFrom(free)));
        free = duty.end() + SHIFT_CHANGE_MILLIS;
      }
    }
    shifts.sort(Comparator.comparingLong(shift -> shift.input().time()));
    return shifts;
  }

  /** With {@code toDue}, it waits until so long after the event's own time. */
  private void add(ZoneInput event, long toNow, @Nullable Long toDue) {
    long due = toDue == null ? 0 : event.input().time() + toDue;
    if (batch.size() == BATCH || due > System.currentTimeMillis()) {
      flush();
    }
    while (due > System.currentTimeMillis()) {
      LockSupport.parkUntil(due);
    }
    batch.add(rebase ? new ZoneInput(event.zone(), event.input().shiftedBy(toNow)) : event);
  }

  private void flush() {
    publisher.sendAll(batch);
    sent += batch.size();
    batch.clear();
  }
}
