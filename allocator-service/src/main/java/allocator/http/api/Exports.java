package allocator.http.api;

import allocator.export.Export;
import allocator.export.ExportFormat;
import allocator.export.Period;
import allocator.export.Selection;
import allocator.files.text.BadInputException;
import allocator.http.access.HttpProblem;
import allocator.http.access.Query;
import allocator.round.InvalidValueException;
import allocator.wire.Cluster;
import allocator.wire.ServiceException;
import io.javalin.http.Context;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.apache.commons.io.function.Uncheck;
import org.apache.commons.lang3.EnumUtils;
import org.apache.commons.lang3.StringUtils;
import org.eclipse.jetty.ee10.servlet.ServletContextRequest;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Answers with the rows of the outcomes, as a file. */
public final class Exports {
  /** Each takes memory, disk and a core from the dispatching. */
  public static final int MOST_AT_ONCE = 2;

  private static final Logger LOG = LoggerFactory.getLogger(Exports.class);

  private final Cluster cluster;
  private final Semaphore places = new Semaphore(MOST_AT_ONCE);

  public Exports(Cluster cluster) {
    this.cluster = cluster;
  }

  public void answer(Context request) {
    Query query = new Query(request, "zone", "since", "until", "format", "task", "worker");
    Selection selection = selectionOf(query);
    ExportFormat format = formatOf(given(query, "format"));
    if (!places.tryAcquire()) {
      throw new HttpProblem(
          503, "this instance is making " + MOST_AT_ONCE + " exports already; try again");
    }
    try (Export export = Export.read(cluster, selection, format)) {
      request
          .contentType(format.mediaType)
          .header("Content-Disposition", "attachment; filename=\"outcomes." + format + "\"");
      if (export.unreadableRecords() > 0) {
        request.header("Allocator-Unreadable-Records", String.valueOf(export.unreadableRecords()));
      }
      send(export, request);
    } finally {
      places.release();
    }
  }

  private static void send(Export export, Context request) {
    try {
      request.res().setContentLengthLong(export.bytes());
      OutputStream out = new BufferedOutputStream(request.res().getOutputStream(), 1 << 15);
      export.writeTo(piece -> Uncheck.run(() -> out.write(piece)));
      out.flush();
    } catch (IOException | RuntimeException e) {
      boolean clientLeft = e instanceof IOException || e instanceof UncheckedIOException;
      if (!clientLeft) {
        LOG.warn("an export was cut off: {}", ServiceException.rootMessage(e));
      }
      // The words of an error must not be taken for the rest of the file.
      ServletContextRequest.getServletContextRequest(request.req()).getServletChannel().abort(e);
    }
  }

  private static Selection selectionOf(Query query) {
    for (String other : List.of("from", "to", "site", "seriesId")) {
      if (query.optional(other) != null) {
        throw new HttpProblem(
                400,
                "the query has '"
                    + other
                    + "'; give "
                    + (other.startsWith("s") ? "the site as 'task'" : "'since' and 'until'"))
            .about(other);
      }
    }
    try {
      return new Selection(
          given(query, "zone"),
          given(query, "task"),
          given(query, "worker"),
          Period.parse("", given(query, "since"), given(query, "until")));
    } catch (InvalidValueException e) {
      throw new HttpProblem(400, String.valueOf(e.getMessage())).about(e.field());
    }
  }

  private static ExportFormat formatOf(@Nullable String name) {
    if (name == null) {
      return ExportFormat.JSONL;
    }
    ExportFormat format = EnumUtils.getEnumIgnoreCase(ExportFormat.class, name);
    if (format == null) {
      throw new HttpProblem(
              400,
              "format is " + BadInputException.quote(name) + "; expected jsonl, csv or geojson")
          .about("format");
    }
    return format;
  }

  /** A form sends the fields that were left empty too. */
  private static @Nullable String given(Query query, String name) {
    return StringUtils.defaultIfEmpty(query.optional(name), null);
  }
}
