package allocator.http.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A refusal, answered as RFC 9457 problem+json. */
public final class HttpProblem extends RuntimeException {
  static final String CONTENT_TYPE = "application/problem+json";
  private static final long serialVersionUID = 1;

  final int status;
  public final transient ObjectNode json;
  private String challenge = "Bearer";

  public HttpProblem(int status, String detail) {
    super(detail, null, false, false);
    this.status = status;
    json =
        JsonNodeFactory.instance
            .objectNode()
            .put("title", HttpStatus.forStatus(status).getMessage())
            .put("status", status)
            .put("detail", detail);
  }

  /** Returns a 409 whose cause a page can act on. */
  public static HttpProblem conflict(String cause, String detail) {
    HttpProblem problem = new HttpProblem(409, detail);
    problem.json.put("cause", cause);
    return problem;
  }

  static HttpProblem expired(Instant time) {
    return tokenEnded("expired", "this token expired at " + time);
  }

  static HttpProblem revoked(Instant time) {
    return tokenEnded("revoked", "this token was revoked at " + time);
  }

  /** Pages tell their user what to do by the cause. */
  private static HttpProblem tokenEnded(String cause, String detail) {
    HttpProblem problem = new HttpProblem(401, detail + "; ask for a new one");
    problem.json.put("cause", cause);
    return problem;
  }

  /** Some clients send their password only once they are asked for it. */
  HttpProblem askingForPassword() {
    challenge = "Basic realm=\"allocator\"";
    return this;
  }

  /** Names the field that is at fault, if one is. */
  public HttpProblem about(@Nullable String field) {
    if (field != null) {
      json.put("field", field);
    }
    return this;
  }

  public boolean isNotFound() {
    return status == 404;
  }

  public boolean isUnavailable() {
    return status == 503;
  }

  public void answer(Context request) {
    if (status == 503) {
      request.header("Retry-After", "1");
    } else if (status == 401) {
      request.header("WWW-Authenticate", challenge);
    }
    request.status(status).contentType(CONTENT_TYPE).result(json.toString().getBytes(UTF_8));
  }
}
