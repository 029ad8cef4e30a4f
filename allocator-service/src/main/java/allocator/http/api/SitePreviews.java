package allocator.http.api;

import allocator.dispatch.event.ZoneInput;
import allocator.files.columns.Mapping;
import allocator.files.columns.ReadOptions;
import allocator.files.text.BadInputException;
import allocator.files.text.InputFile;
import allocator.geometry.Spacing;
import allocator.http.access.HttpProblem;
import allocator.http.access.Query;
import allocator.roads.RoadMap;
import allocator.round.InvalidValueException;
import allocator.round.Limits;
import allocator.sites.Sites;
import allocator.wire.avro.Inputs;
import allocator.wire.json.FlatJson;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.Context;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/** Answers with the events that {@code allocator sites} makes of a drawing, and publishes none. */
public final class SitePreviews {
  private static final int MOST_SITES = 10_000;

  /** A feature is read whole, and then takes many times its size of the heap. */
  private static final int MOST_UNPACKED_BYTES = 8 << 20;

  private static final int MOST_ANSWER_CHARACTERS = 8 << 20;
  private static final String NAME = "the drawing";

  private final @Nullable RoadMap roads;
  private final Places places = new Places(2, "previews");

  public SitePreviews(@Nullable RoadMap roads) {
    this.roads = roads;
  }

  public ObjectNode answer(Context request) {
    Query query = new Query(request, "zone", "spacing", "set");
    return places.with(
        () ->
            preview(
                bodyOf(request),
                query.optional("zone"),
                query.optional("spacing"),
                request.queryParams("set")));
  }

  ObjectNode preview(
      byte[] drawing, @Nullable String zone, @Nullable String spacing, List<String> settings) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    ArrayNode events = json.putArray("events");
    ArrayNode warnings = json.putArray("warnings");
    long now = System.currentTimeMillis();
    try (InputFile file = InputFile.holding(NAME, drawing)) {
      ReadOptions options =
          ReadOptions.PLAIN
              .withMapping(mappingOf(zone, settings, now))
              .withWarnings(warning -> warnings.add(FormWords.of(warning)));
      Spacing apart =
          spacing == null || spacing.isBlank() ? null : Spacing.parse("spacing", spacing);
      requireSmall(file);
      addAll(new Sites(file, apart, options, now).events(roads, MOST_SITES), events);
      return json;
    } catch (BadInputException e) {
      throw refusal(e, e.field());
    } catch (InvalidValueException e) {
      throw refusal(e, e.field());
    }
  }

  /** The events get their time when they are posted, so that of a feature counts for nothing. */
  private static Mapping mappingOf(@Nullable String zone, List<String> settings, long now) {
    List<Mapping.Entry> constants = new ArrayList<>();
    for (String setting : settings) {
      Mapping.Entry entry = Mapping.Entry.parse("set", setting);
      if (entry.field().equals("time")) {
        throw BadInputException.invalid(
            "set", setting, "no time, since the events get theirs when they are posted");
      }
      constants.add(entry);
    }
    constants.add(new Mapping.Entry(null, "time", Instant.ofEpochMilli(now).toString()));
    if (zone != null) {
      constants.add(new Mapping.Entry(null, "zone", Limits.id("zone", zone)));
    }
    return new Mapping(List.of(), constants, List.of(), Set.of());
  }

  private static void requireSmall(InputFile file) {
    try {
      if (file.isZip()) {
        // Its reader says what to do with it.
        return;
      }
      try (InputStream in = file.open()) {
        if (IOUtils.skip(in, MOST_UNPACKED_BYTES + 1L) > MOST_UNPACKED_BYTES) {
          throw new HttpProblem(413, NAME + " unpacks to over 8 MiB; simplify it, or split it");
        }
      }
    } catch (IOException e) {
      throw BadInputException.of(NAME, e);
    }
  }

  private static void addAll(List<ZoneInput> sites, ArrayNode events) {
    long characters = 0;
    for (ZoneInput site : sites) {
      ObjectNode event = FlatJson.toJson(Inputs.toEnvelope(site)).without("time");
      characters += event.toString().length();
      if (characters > MOST_ANSWER_CHARACTERS) {
        throw new HttpProblem(
            400,
            "the "
                + sites.size()
                + " sites would take over 8 MiB; shorten their notes, or choose a wider Spacing");
      }
      events.add(event);
    }
  }

  private static byte[] bodyOf(Context request) {
    try {
      byte[] body = request.req().getInputStream().readNBytes(Intake.MAX_BODY_BYTES + 1);
      if (body.length > Intake.MAX_BODY_BYTES) {
        throw new HttpProblem(413, NAME + " is larger than 4 MiB; simplify it, or split it");
      }
      return body;
    } catch (IOException e) {
      throw new HttpProblem(400, "the request was cut off");
    }
  }

  private static HttpProblem refusal(RuntimeException bad, @Nullable String field) {
    return new HttpProblem(400, FormWords.of(String.valueOf(bad.getMessage())))
        .about(field == null ? null : field.replaceFirst("^(the |--)(?=spacing|set)", ""));
  }
}
