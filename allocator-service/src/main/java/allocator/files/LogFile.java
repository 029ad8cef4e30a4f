package allocator.files;

import allocator.avro.JournalEvent;
import allocator.dispatch.event.ZoneInput;
import allocator.files.columns.ReadOptions;
import allocator.files.rows.Row;
import allocator.files.rows.Times;
import allocator.files.text.BadInputException;
import allocator.files.text.InputFile;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A log that has been checked from end to end, so that a bad line stops a command before it has
 * done anything. It is read again for each use, or once more if it has to be sorted.
 */
public final class LogFile implements EventLog {
  private final InputFile file;
  private final ReadOptions options;
  private final @Nullable Long now;
  private final Meter meter;
  private final LogSurvey survey = new LogSurvey();
  private long size;
  private boolean journal;
  private @Nullable EventSorter sorted;

  /** Checks the file. An event with no time gets {@code now}, or is refused if that is null. */
  public LogFile(InputFile file, ReadOptions options, @Nullable Long now, Meter meter) {
    this.file = file;
    this.options = options;
    this.now = now;
    this.meter = meter;
    try (LogReader reader = new LogReader(file, options, now);
        Meter.Stage stage = meter.start("read", Meter.UNKNOWN, file.isLarge())) {
      for (Object entry = reader.next(); entry != null; entry = reader.next()) {
        if (size++ > 0 && journal != entry instanceof JournalEvent) {
          throw new BadInputException(
              reader.place(reader.position()),
              "journal entries and plain events are mixed; keep them in separate files");
        }
        journal = entry instanceof JournalEvent;
        if (entry instanceof ZoneInput event) {
          survey.add(event);
        }
        stage.step();
      }
      checkBareTimes(reader.firstBareTime());
    }
    options.badRows().requireSomeRead(file.name(), size, 0);
    survey.sensors().warnOfCase(options.warnings());
  }

  /**
   * A log may count seconds from its own start. One that lies within a day's minutes may not mean
   * that.
   */
  private void checkBareTimes(@Nullable Row first) {
    if (first != null && survey.firstTime() >= 60_000 && survey.lastTime() <= 2_400_000) {
      throw new BadInputException(
          first.place(), Times.withNoUnit("time", String.valueOf(first.text("time"))));
    }
  }

  @Override
  public String name() {
    return file.name();
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  public LogSurvey survey() {
    return survey;
  }

  public boolean isJournal() {
    return journal;
  }

  @Override
  public void forEachEvent(boolean byTime, EventHandler handler) {
    if (byTime && !survey.isInOrder()) {
      try (LogReader reader = new LogReader(file, options.quietly(), now)) {
        sorted(reader)
            .forEach((event, position) -> handler.accept(event, () -> reader.place(position)));
      }
    } else {
      forEach(ZoneInput.class, handler::accept);
    }
  }

  /** Gives the entries of a journal, each with a way to name its place. */
  public void forEachJournalEntry(BiConsumer<JournalEvent, Supplier<String>> handler) {
    forEach(JournalEvent.class, handler);
  }

  private <T> void forEach(Class<T> type, BiConsumer<T, Supplier<String>> handler) {
    try (LogReader reader = new LogReader(file, options.quietly(), now)) {
      for (Object entry = reader.next(); entry != null; entry = reader.next()) {
        long position = reader.position();
        handler.accept(type.cast(entry), () -> reader.place(position));
      }
    }
  }

  @Override
  public void close() {
    if (sorted != null) {
      sorted.close();
    }
  }

  private synchronized EventSorter sorted(LogReader reader) {
    if (sorted == null) {
      EventSorter sorter = new EventSorter();
      try (Meter.Stage stage = meter.start("sort", size, file.isLarge())) {
        for (Object entry = reader.next(); entry != null; entry = reader.next()) {
          sorter.add((ZoneInput) entry, reader.position());
          stage.step();
        }
      } catch (RuntimeException e) {
        sorter.close();
        throw e;
      }
      sorted = sorter;
    }
    return sorted;
  }
}
