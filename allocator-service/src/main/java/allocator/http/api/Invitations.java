package allocator.http.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import allocator.http.access.Caller;
import allocator.http.access.Grantee;
import allocator.http.access.HttpOptions;
import allocator.http.access.HttpProblem;
import allocator.http.access.Invitation;
import allocator.http.access.Invited;
import allocator.http.access.PersonToken;
import allocator.http.access.PublicUrl;
import allocator.http.access.Query;
import allocator.http.access.Revocations;
import allocator.http.access.Role;
import allocator.http.access.Scope;
import allocator.http.access.Term;
import allocator.round.InvalidValueException;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.Context;
import io.nayuki.qrcodegen.DataTooLongException;
import io.nayuki.qrcodegen.QrCode;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes tokens, and for a worker the link and QR code that go with one. It lists those workers. */
public final class Invitations {
  private static final TokenWish.Form FORM =
      new TokenWish.Form(
          List.of("zone", "workerId", "scope", "expiresSeconds", "baseUrl"),
          List.of("name", "role", "expiresSeconds"),
          "expected a JSON object with workerId, and perhaps zone, scope, expiresSeconds and"
              + " baseUrl; or with name and role, and perhaps expiresSeconds");

  private final @Nullable String mainToken;
  private final @Nullable Revocations revocations;
  private final @Nullable PublicUrl publicUrl;
  private final Invited invited;

  /** With no main token the service is open, has no revocations, and a link needs no token. */
  public Invitations(HttpOptions options, @Nullable Revocations revocations, Invited invited) {
    this.invited = invited;
    this.revocations = revocations;
    publicUrl = options.publicUrl();
    mainToken = options.token();
  }

  public ObjectNode make(Context request, Caller caller) {
    try {
      TokenWish wish = TokenWish.read(request, caller, FORM);
      return wish.grantee() instanceof Grantee.OfWorker worker
          ? invite(worker, wish, baseUrl(request, wish), caller)
          : appoint((Grantee.OfPerson) wish.grantee(), wish);
    } catch (InvalidValueException e) {
      throw new HttpProblem(400, String.valueOf(e.getMessage())).about(e.field());
    }
  }

  public ObjectNode list(Context request) {
    String zone = new Query(request, "zone").required("zone");
    boolean current = invited.catchUp();
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    ArrayNode items = json.putArray("items");
    for (Invitation each : invited.in(zone)) {
      Term term = each.term();
      items
          .addObject()
          .put("workerId", each.worker().workerId())
          .put("scope", each.scope().toString())
          .put("madeAt", each.madeAt().toString())
          .put("expiresAt", term == null ? null : term.expiresAt().toString())
          .put("by", each.by())
          .put("revoked", revocations != null && revocations.haveEnded(each))
          .removeNulls();
    }
    return current ? json : json.put("partial", true);
  }

  private ObjectNode appoint(Grantee.OfPerson person, TokenWish wish) {
    Role role = Role.parse(wish.text("role"));
    if (mainToken == null) {
      throw new HttpProblem(
          409,
          "this service has no token, so it lets everyone do everything, and a person's token would"
              + " mean nothing; start it with ALLOCATOR_HTTP_TOKEN");
    }
    Term term = termOf(wish, PersonToken.USUAL_LIFE);
    return wish.answer()
        .put("role", role.toString())
        .put("token", new PersonToken(person, role, term).sign(mainToken))
        .put("expiresAt", term.expiresAt().toString());
  }

  private ObjectNode invite(
      Grantee.OfWorker worker, TokenWish wish, String baseUrl, Caller caller) {
    Scope scope = Scope.parse(wish.text("scope"));
    Term term = termOf(wish, scope.usualLife());
    ObjectNode json = wish.answer().put("scope", scope.toString());
    String signed = mainToken == null ? null : scope.tokenOf(worker, term).sign(mainToken);
    if (signed != null) {
      json.put("token", signed).put("expiresAt", term.expiresAt().toString());
    }
    invited.add(worker, scope, signed == null ? null : term, caller.personName());
    String names =
        "zone="
            + URLEncoder.encode(worker.zone(), UTF_8)
            + "&worker="
            + URLEncoder.encode(worker.workerId(), UTF_8);
    // A browser sends no part of a fragment, so the token reaches no log.
    String link =
        scope == Scope.WORKER
            ? baseUrl + "/worker#" + names + (signed == null ? "" : "&token=" + signed)
            : baseUrl + "/api/track" + (signed == null ? "?" + names : "");
    return json.put("link", link).set("qr", qrOf(link));
  }

  private Term termOf(TokenWish wish, Duration usualLife) {
    Duration life = wish.life(usualLife);
    return revocations == null ? Term.byClock(life) : revocations.termFor(wish.grantee(), life);
  }

  private String baseUrl(Context request, TokenWish wish) {
    String usual =
        publicUrl != null ? publicUrl.toString() : request.scheme() + "://" + request.host();
    return wish.json().path("baseUrl").asText(usual).replaceFirst("/$", "");
  }

  /** Returns its rows, with 1 for dark; none for a link that no code can hold. */
  private static ArrayNode qrOf(String link) {
    ArrayNode rows = JsonNodeFactory.instance.arrayNode();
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
}
