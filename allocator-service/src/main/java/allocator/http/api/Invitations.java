package allocator.http.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import allocator.dispatch.event.ZoneInput;
import allocator.http.access.HttpProblem;
import allocator.http.access.PublicUrl;
import allocator.http.access.WorkerToken;
import allocator.round.InvalidValueException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.Context;
import io.nayuki.qrcodegen.DataTooLongException;
import io.nayuki.qrcodegen.QrCode;
import java.io.IOException;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes a worker's token, and the link and QR code that open its page. */
public final class Invitations {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int MOST_BYTES = 16 << 10;
  private static final List<String> FIELDS =
      List.of("zone", "workerId", "expiresSeconds", "baseUrl");

  private final @Nullable String mainToken;
  private final @Nullable PublicUrl publicUrl;

  /** With no main token the service is open, and a link needs none. */
  public Invitations(@Nullable String mainToken, @Nullable PublicUrl publicUrl) {
    this.publicUrl = publicUrl;
    this.mainToken = mainToken;
  }

  public ObjectNode make(Context request) {
    JsonNode wish = read(request);
    WorkerToken token;
    try {
      token =
          WorkerToken.lasting(
              wish.path("zone").asText(ZoneInput.DEFAULT_ZONE),
              wish.path("workerId").asText(""),
              wish.has("expiresSeconds")
                  ? Duration.ofSeconds(wish.path("expiresSeconds").asLong())
                  : WorkerToken.USUAL_LIFE);
    } catch (InvalidValueException e) {
      throw new HttpProblem(400, String.valueOf(e.getMessage())).about(e.field());
    }
    ObjectNode json =
        JSON.createObjectNode().put("zone", token.zone()).put("workerId", token.workerId());
    String signed = mainToken == null ? null : token.sign(mainToken);
    if (signed != null) {
      json.put("token", signed).put("expiresAt", token.expiresAt().toString());
    }
    // A browser sends no part of a fragment, so the token reaches no log.
    String link =
        wish.path("baseUrl")
                .asText(
                    publicUrl != null
                        ? publicUrl.toString()
                        : request.scheme() + "://" + request.host())
                .replaceFirst("/$", "")
            + "/worker#zone="
            + URLEncoder.encode(token.zone(), UTF_8)
            + "&worker="
            + URLEncoder.encode(token.workerId(), UTF_8)
            + (signed == null ? "" : "&token=" + signed);
    return json.put("link", link).set("qr", qrOf(link));
  }

  /** Returns its rows, with 1 for dark; none for a link that no code can hold. */
  private static ArrayNode qrOf(String link) {
    ArrayNode rows = JSON.createArrayNode();
    try {
      QrCode code = QrCode.encodeText(link, QrCode.Ecc.LOW);
      for (int y = 0; y < code.size; y++) {
        StringBuilder row = new StringBuilder();
        for (int x = 0; x < code.size; x++) {
          row.append(code.getModule(x, y) ? '1' : '0');
        }
        rows.add(row.toString());
      }
      return rows;
    } catch (DataTooLongException e) {
      return rows;
    }
  }

  private static JsonNode read(Context request) {
    String expected =
        "expected a JSON object with workerId, and perhaps zone, expiresSeconds and baseUrl";
    try {
      JsonNode wish = JSON.readTree(request.req().getInputStream().readNBytes(MOST_BYTES));
      if (!wish.isObject()
          || !wish.propertyStream().allMatch(field -> FIELDS.contains(field.getKey()))) {
        throw new HttpProblem(400, expected);
      }
      return wish;
    } catch (IOException e) {
      throw new HttpProblem(400, expected);
    }
  }
}
