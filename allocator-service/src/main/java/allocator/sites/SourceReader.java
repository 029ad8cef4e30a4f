package allocator.sites;

import static java.util.Objects.requireNonNull;

import allocator.dispatch.event.Input;
import allocator.dispatch.event.Repeat;
import allocator.files.columns.Column;
import allocator.files.columns.FieldNames;
import allocator.files.columns.Mapping;
import allocator.files.columns.ReadOptions;
import allocator.files.rows.FeatureRows;
import allocator.files.rows.Row;
import allocator.files.text.BadInputException;
import allocator.files.text.InputFile;
import allocator.files.text.KnownFields;
import allocator.round.InvalidValueException;
import allocator.round.Limits;
import allocator.round.Mode;
import allocator.wire.Fields;
import allocator.wire.avro.Inputs;
import allocator.wire.avro.RouteFields;
import allocator.wire.avro.TaskSpecs;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * Reads the features of a file as the sources of sites. A constant fills in for the features that
 * lack a field, so that one point can differ from the rest. Only a time and a zone hold for all.
 */
final class SourceReader {
  private static final List<String> FIELDS =
      Stream.concat(
              requireNonNull(Inputs.TYPES.get("TaskPublished")).stream(), Stream.of("time", "zone"))
          .toList();

  private final ReadOptions options;
  private final FieldNames names;
  private final Map<String, String> defaults = new HashMap<>();
  private final Map<List<String>, String> originsOfIds = new HashMap<>();
  private final @Nullable String prefix;

  SourceReader(ReadOptions given, long now) {
    Mapping mapping = given.mapping().forTable("tasks");
    List<Mapping.Entry> forAll = new ArrayList<>();
    defaults.put("time", Instant.ofEpochMilli(now).toString());
    for (Mapping.Entry entry : mapping.constants()) {
      String field = entry.field();
      if (field.equals("zone") || KnownFields.OF_CLOCKS.contains(field)) {
        forAll.add(entry);
      } else if (!FIELDS.contains(field) || field.matches("lat|lon")) {
        throw BadInputException.invalid(
            "--set", field, "a field of a task other than its place, such as repeatSeconds");
      } else if (!entry.value().isBlank()) {
        defaults.put(field, entry.value().strip());
      }
    }
    prefix = defaults.remove("taskId");
    options =
        given
            .with()
            .mapping(new Mapping(mapping.columns(), forAll, mapping.units(), mapping.ignored()))
            .table(true)
            .mode(Mode.ROUTES)
            .setAside(SiteIds::isLabel)
            .build();
    names = new FieldNames(FIELDS, options);
  }

  List<Source> read(InputFile file) {
    List<Source> sources = new ArrayList<>();
    try (FeatureRows features = FeatureRows.open(file, names)) {
      for (FeatureRows.Item item = features.next(); item != null; item = features.next()) {
        Row row = item.row();
        if (item.shape().isEmpty()) {
          names.warnOnce(
              "empty", () -> row.place() + ": it has no geometry, so it and its like get no site");
          continue;
        }
        try {
          sources.add(source(item));
        } catch (InvalidValueException e) {
          row.refuse(e);
        }
      }
    } catch (IOException e) {
      throw BadInputException.of(file.name(), e);
    }
    options.badRows().requireSomeRead(file.name(), sources.size(), 0);
    if (sources.isEmpty()) {
      throw new BadInputException(
          file.name(), "it has no point, line or polygon; draw one, and save it again");
    }
    return sources;
  }

  private Source source(FeatureRows.Item item) {
    Row row = item.row();
    defaults.forEach(
        (field, value) -> {
          if (row.values.putIfAbsent(field, value) == null) {
            // The unit of an empty property does not hold for the constant.
            row.columns.remove(field);
          }
        });
    if (!row.values.containsKey("durationSeconds") && !row.offers("end")) {
      throw new InvalidValueException(
          "durationSeconds", "missing", "a property of that name, or --set durationSeconds=5m");
    }
    String taskId = StringUtils.stripToNull(row.text("taskId"));
    String zone = Limits.id("zone", row.zone());
    SiteIds.Label label = SiteIds.label(item.feature(), taskId, prefix, item.shape().isOnePoint());
    row.values.put("taskId", label.text());
    Input.TaskPublished model =
        new Input.TaskPublished(
            Fields.required("time", row.time("time")), TaskSpecs.read(row, RouteFields.STRICT));
    requireEndAhead(model);
    Column time = row.columns.get("time");
    if (time != null && time.claim() != Column.Claim.MAPPED) {
      // A GPS unit writes when the point was marked, which may be long ago.
      names.warnOnce(
          "time",
          () ->
              String.format(
                  "%s: its property %s is the time of its events; --set time=now overrides that",
                  row.place(), BadInputException.quote(time.name())));
    }
    if (taskId != null && label.mayStandAlone()) {
      String first = originsOfIds.putIfAbsent(List.of(zone, taskId), row.place());
      if (first != null) {
        throw BadInputException.invalid(
            "taskId", taskId, "an id of its own, but " + first + " has it");
      }
    }
    return new Source(row.place(), item.shape(), label, zone, model);
  }

  /** A site that has ended before it is published would never be visited. */
  private static void requireEndAhead(Input.TaskPublished model) {
    Repeat repeat = model.spec().repeat();
    if (repeat != null && repeat.end() <= model.time()) {
      throw new InvalidValueException(
          "repeatUntil",
          Instant.ofEpochMilli(repeat.end()),
          "a time after the sites' own, which is "
              + Instant.ofEpochMilli(model.time())
              + "; give a duration such as 8h, or an earlier --set time");
    }
  }
}
