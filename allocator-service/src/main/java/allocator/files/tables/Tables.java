package allocator.files.tables;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import allocator.dispatch.event.ZoneInput;
import allocator.dispatch.settings.Settings;
import allocator.files.LogSurvey;
import allocator.files.Meter;
import allocator.files.columns.Header;
import allocator.files.columns.Mapping;
import allocator.files.columns.ReadOptions;
import allocator.files.text.BadInputException;
import allocator.files.text.InputFile;
import allocator.files.text.KnownFields;
import allocator.round.InvalidValueException;
import allocator.round.Limits;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A table of tasks, and who is there to do them. */
public final class Tables implements AutoCloseable {
  private static final int MOST_OF_A_FLEET = 200_000;

  public final TaskTable tasks;

  private final ReadOptions options;
  private @Nullable Roster roster;

  /**
   * Reads them. With no roster, the caller asks for a fleet. If no task has a time, all get {@code
   * now}, or if that is null the start of the first shift, or else the clock's time.
   */
  public Tables(
      InputFile taskFile,
      @Nullable InputFile rosterFile,
      ReadOptions given,
      @Nullable Long now,
      Meter meter) {
    ReadOptions asTable = given.withTable(true);
    boolean timed =
        !Timeless.is(taskFile, asTable.withMapping(asTable.mapping().forTable("tasks")));
    options = isZoned(taskFile, timed, rosterFile, asTable) ? asTable : withoutZones(asTable);
    try (TableFile requests = open(taskFile, "tasks", options, timed);
        TableFile shifts = rosterFile == null ? null : open(rosterFile, "workers", options, true)) {
      requireMappedColumns(requests, shifts);
      tasks = new TaskTable(requests);
      try {
        roster = shifts == null ? null : new Roster(shifts, meter);
        tasks.read(timed ? null : commonTime(now), meter);
      } catch (RuntimeException e) {
        tasks.close();
        throw e;
      }
    }
  }

  private Instant commonTime(@Nullable Long now) {
    boolean byRoster = now == null && roster != null;
    Instant time =
        Instant.ofEpochMilli(
            byRoster
                ? requireNonNull(roster).first().stream().mapToLong(Duty::start).min().orElseThrow()
                : requireNonNullElse(now, System.currentTimeMillis()));
    options.warn(
        String.format(
            "%s: it has no time, so all its tasks come %s; --set tasks.time=TIME gives another",
            tasks.name(), byRoster ? "with the first shift" : "now"));
    return time;
  }

  /**
   * Returns the roster, or for a size above 0 that many equal workers in each zone. The tasks of a
   * {@code replay} may be changed to suit them.
   */
  public Staff staff(int size, boolean replay) {
    // One zone replays like any other, but a service keeps them apart.
    if (!replay && tasks.unreadZone != null) {
      options.warn(
          String.format(
              "%s: the zone %s is not used; --column zone=zone reads it",
              tasks.name(), BadInputException.quote(tasks.unreadZone)));
    }
    return size == 0 ? roster() : fleet(size, replay);
  }

  /** It warns of what makes the roster useless for these tasks. */
  private Staff roster() {
    List<Duty> shifts = requireNonNull(roster).all();
    LogSurvey survey = tasks.survey();
    long from = survey.firstTime();
    long to = survey.lastTime() + Settings.DEFAULT_TASK_TTL.toMillis();
    if (shifts.stream().noneMatch(duty -> duty.end() > from && duty.start() < to)) {
      options.warn(
          String.format(
              "no shift is near the tasks, which come from %s to %s; check the dates",
              Instant.ofEpochMilli(from), Instant.ofEpochMilli(survey.lastTime())));
    }
    Set<String> unstaffed = new TreeSet<>(tasks.zones.keySet());
    for (Duty duty : shifts) {
      unstaffed.remove(duty.zone());
      survey.add(duty.sentAt(duty.start()));
    }
    if (!unstaffed.isEmpty()) {
      options.warn("no one works in the zones " + Header.list(unstaffed));
    }
    survey.sensors().warnOfCase(options.warnings());
    return roster;
  }

  private Staff fleet(int size, boolean replay) {
    if ((long) size * tasks.zones.size() > MOST_OF_A_FLEET) {
      throw new InvalidValueException(
          "--fleet",
          size + " in each of " + tasks.zones.size() + " zones",
          "at most " + MOST_OF_A_FLEET + " in all");
    }
    Set<String> sensors = tasks.survey().sensors().needed();
    if (sensors.size() > Limits.MAX_SENSORS) {
      if (!replay) {
        throw new BadInputException(
            tasks.name(),
            "its tasks need more than "
                + Limits.MAX_SENSORS
                + " different sensors, which no worker may have; give --workers");
      }
      tasks.dropSensors();
      sensors = Set.of();
    }
    // A constant that tasks have too is theirs alone, unless it names the workers.
    Mapping own = options.mapping().forTable("workers");
    List<Mapping.Entry> constants =
        own.constants().stream()
            .filter(
                entry -> entry.table() != null || !KnownFields.OF_REQUESTS.contains(entry.field()))
            .filter(entry -> entry.table() != null || !entry.field().equals(KnownFields.PLACE))
            .collect(Collectors.toCollection(ArrayList::new));
    if (!replay) {
      // No one is left to renew a shift once the tasks are sent, so it is as long as may be.
      constants.add(0, new Mapping.Entry(null, "onlineSeconds", Limits.MAX_SECONDS + "s"));
    }
    Mapping ofFleet = new Mapping(List.of(), constants, own.units(), Set.of());
    Staff fleet = new EqualFleet(tasks, size, sensors, options.withMapping(ofFleet));
    Duty sample = fleet.first().get(0);
    tasks.survey().add(sample.sentAt(sample.start()));
    return fleet;
  }

  @Override
  public void close() {
    tasks.close();
  }

  private static TableFile open(InputFile file, String table, ReadOptions options, boolean timed) {
    return new TableFile(
        file,
        table.equals("tasks") ? KnownFields.OF_REQUESTS : KnownFields.OF_ROSTERS,
        options.withMapping(options.mapping().forTable(table)),
        timed);
  }

  /** Many exports have a "Zone" of their own, which should not split the fleet unasked. */
  private static boolean isZoned(
      InputFile tasks, boolean timed, @Nullable InputFile roster, ReadOptions options) {
    if (options.mapping().names("zone") || roster == null) {
      return options.mapping().names("zone");
    }
    try (TableFile requests = open(tasks, "tasks", options.quietly(), timed);
        TableFile shifts = open(roster, "workers", options.quietly(), true)) {
      return requests.mayHave("zone") && shifts.mayHave("zone");
    }
  }

  private static ReadOptions withoutZones(ReadOptions options) {
    Mapping mapping = options.mapping();
    List<Mapping.Entry> constants = new ArrayList<>(mapping.constants());
    constants.add(new Mapping.Entry(null, "zone", ZoneInput.DEFAULT_ZONE));
    return options.withMapping(
        new Mapping(mapping.columns(), constants, mapping.units(), mapping.ignored()));
  }

  private void requireMappedColumns(TableFile requests, @Nullable TableFile shifts) {
    for (Mapping.Entry entry : options.mapping().columns()) {
      List<TableFile> tables =
          new ArrayList<>("workers".equals(entry.table()) ? List.of() : List.of(requests));
      if (shifts != null && !"tasks".equals(entry.table())) {
        tables.add(shifts);
      }
      if (tables.stream().noneMatch(table -> table.mayHave(entry.value()))) {
        String columns = tables.stream().map(TableFile::columns).collect(joining(", and "));
        throw new BadInputException(
            Header.option(entry.field(), entry.value()),
            "no such column; " + (tables.isEmpty() ? "there is no --workers" : columns));
      }
    }
  }
}
