package allocator.forward;

import allocator.files.text.Durations;
import allocator.round.InvalidValueException;
import allocator.wire.ServiceException;
import com.standardwebhooks.Webhook;
import com.standardwebhooks.exceptions.EmptyWebhookSecretException;
import com.standardwebhooks.exceptions.WebhookSigningException;
import java.net.ConnectException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.channels.UnresolvedAddressException;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.commons.lang3.ObjectUtils;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** The far end of a webhook, to which it posts by the Standard Webhooks rules. Thread-safe. */
public final class Receiver {
  private final Address address;
  private final Webhook signer;
  private final Duration timeout;
  private final HttpClient client;
  private final AtomicReference<Instant> restsUntil = new AtomicReference<>(Instant.EPOCH);

  public Receiver(String url, @Nullable String secret, Duration timeout) {
    if (timeout.isZero()) {
      throw new InvalidValueException("--request-timeout", "0", "a time such as 15s");
    }
    address = Address.parse(url);
    signer = signerOf(secret);
    this.timeout = timeout;
    client =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .followRedirects(HttpClient.Redirect.NEVER)
            .connectTimeout(timeout)
            .build();
  }

  /** Returns how much longer it has asked to be left alone, which holds for every record. */
  Duration rest() {
    return ObjectUtils.max(Duration.ZERO, Duration.between(Instant.now(), restsUntil.get()));
  }

  /** Makes one attempt. Returns what went wrong, or null if the message was taken. */
  @Nullable String post(Message message) throws InterruptedException {
    // The status is the answer, even if the body after it never ends.
    AtomicReference<HttpResponse.@Nullable ResponseInfo> answer = new AtomicReference<>();
    Future<?> exchange =
        client.sendAsync(
            request(message),
            head -> {
              answer.set(head);
              return HttpResponse.BodySubscribers.discarding();
            });
    String silence = "did not answer within " + Durations.format(timeout);
    try {
      exchange.get(timeout.toMillis(), TimeUnit.MILLISECONDS);
    } catch (ExecutionException e) {
      silence = explain(e);
    } catch (TimeoutException e) {
      // The words for this are in place.
    } finally {
      exchange.cancel(true);
    }
    HttpResponse.ResponseInfo head = answer.get();
    return head == null ? silence : judge(head);
  }

  @Override
  public String toString() {
    return address.toString();
  }

  private HttpRequest request(Message message) {
    // Each attempt is signed anew, since a receiver refuses a timestamp that is minutes old.
    long now = Instant.now().getEpochSecond();
    HttpRequest.Builder request =
        HttpRequest.newBuilder(address.uri())
            .POST(HttpRequest.BodyPublishers.ofString(message.body()))
            .header("Content-Type", "application/json")
            .header("User-Agent", "allocator")
            .header("webhook-id", message.id())
            .header("webhook-timestamp", String.valueOf(now));
    if (address.authorization() != null) {
      request.header("Authorization", address.authorization());
    }
    try {
      return request
          .header("webhook-signature", signer.sign(message.id(), now, message.body()))
          .build();
    } catch (WebhookSigningException e) {
      throw new ServiceException("cannot sign: " + ServiceException.rootMessage(e), e);
    }
  }

  private @Nullable String judge(HttpResponse.ResponseInfo head) {
    int status = head.statusCode();
    if (status / 100 == 2) {
      return null;
    }
    Instant now = Instant.now();
    head.headers()
        .firstValue("Retry-After")
        .map(header -> now.plus(Pauses.askedFor(header, now)))
        .ifPresent(until -> restsUntil.accumulateAndGet(until, ObjectUtils::max));
    String advice =
        status / 100 == 3
            ? ", a redirect, which is never followed (give its target as --to)"
            : status == 401 || status == 403 ? " (check that it has the same secret)" : "";
    return "answered " + status + advice;
  }

  private static String explain(ExecutionException failure) {
    if (ServiceException.isDueTo(failure, UnresolvedAddressException.class)) {
      return "has a host name that is not known";
    }
    return ServiceException.isDueTo(failure, ConnectException.class)
        ? "took no connection"
        : "failed (" + StringUtils.abbreviate(ServiceException.rootMessage(failure), 200) + ")";
  }

  private static Webhook signerOf(@Nullable String secret) {
    if (secret == null || secret.isBlank()) {
      throw badSecret("missing");
    }
    try {
      return new Webhook(secret.strip());
    } catch (EmptyWebhookSecretException e) {
      throw badSecret("empty after its prefix");
    } catch (IllegalArgumentException e) {
      // The decoder's own words would quote a character of it.
      throw badSecret("not base64");
    }
  }

  private static InvalidValueException badSecret(String what) {
    return new InvalidValueException(
        "ALLOCATOR_WEBHOOK_SECRET",
        what,
        "the secret that the receiver has too; make one with:"
            + " echo whsec_$(head -c 32 /dev/urandom | base64)");
  }
}
