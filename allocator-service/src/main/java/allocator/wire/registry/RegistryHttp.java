package allocator.wire.registry;

import static java.util.stream.Collectors.joining;

import allocator.round.InvalidValueException;
import allocator.wire.Cluster;
import allocator.wire.ServiceException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** HTTP to a schema registry: a list of addresses, TLS and credentials, under Confluent's names. */
final class RegistryHttp {
  private static final ObjectMapper JSON = new ObjectMapper();
  static final Duration TIMEOUT = Duration.ofSeconds(4);
  private static final String CONTENT_TYPE = "application/vnd.schemaregistry.v1+json";

  /** An answer that is final: a success, or a refusal of this request. */
  record Answer(int status, JsonNode body) {
    boolean isOk() {
      return status / 100 == 2;
    }

    String message() {
      return "HTTP " + status + " " + StringUtils.abbreviate(body.path("message").asText(), 300);
    }
  }

  private record Address(String base, @Nullable String userInfo) {}

  private final List<Address> addresses;
  private final HttpClient client;
  private final Credentials credentials;
  private volatile int current;

  RegistryHttp(Cluster cluster) {
    addresses =
        Arrays.stream(cluster.registryUrls().split(",", -1))
            .map(url -> address(url.strip(), cluster))
            .toList();
    HttpClient.Builder builder =
        HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(TIMEOUT);
    SSLContext tls = RegistryTls.from(cluster.properties());
    client = (tls == null ? builder : builder.sslContext(tls)).build();
    credentials = new Credentials(cluster.properties(), client);
  }

  /** Returns the addresses, without any credentials in them. */
  String name() {
    return "the schema registry at " + addresses.stream().map(Address::base).collect(joining(", "));
  }

  /** Tries each address once, starting with the one that last answered. */
  Answer send(String path, @Nullable JsonNode body) {
    String trouble = "";
    for (int i = 0; i < addresses.size(); i++) {
      int index = (current + i) % addresses.size();
      try {
        HttpResponse<byte[]> response = exchange(addresses.get(index), path, body);
        if (response.statusCode() == 401 && credentials.renew()) {
          response = exchange(addresses.get(index), path, body);
        }
        int status = response.statusCode();
        if (status == 401 || status == 403) {
          throw new RegistryException(
              name() + " refused the credentials (HTTP " + status + "); " + credentials.advice(),
              false,
              status == 403);
        }
        JsonNode json = parse(response.body());
        // A bare 404 may come from a proxy with nothing behind it, and must not condemn a record.
        if (status / 100 == 2
            ? !json.isMissingNode()
            : status / 100 == 4 && status != 408 && status != 429 && json.has("error_code")) {
          current = index;
          return new Answer(status, json);
        }
        trouble =
            "it answers HTTP " + status + (status < 500 ? ", but not as a registry does" : "");
      } catch (SSLException e) {
        throw new RegistryException(
            name()
                + " failed the TLS handshake ("
                + ServiceException.rootMessage(e)
                + "); check schema.registry.ssl.truststore.location",
            false);
      } catch (IOException e) {
        trouble = trouble(e);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new RegistryException("interrupted while asking " + name(), false);
      }
    }
    throw new RegistryException(name() + " does not answer (" + trouble + ")", true);
  }

  /** Makes the next request start at another address, which may know more. */
  void moveOn() {
    current = (current + 1) % addresses.size();
  }

  static String trouble(IOException e) {
    return e instanceof ConnectException ? "no connection" : ServiceException.rootMessage(e);
  }

  static JsonNode parse(byte[] body) {
    try {
      return JSON.readTree(body);
    } catch (IOException e) {
      return MissingNode.getInstance();
    }
  }

  private HttpResponse<byte[]> exchange(Address address, String path, @Nullable JsonNode body)
      throws IOException, InterruptedException {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(address.base + path))
            .timeout(TIMEOUT)
            .header("Accept", CONTENT_TYPE + ", application/json");
    credentials.headers(address.userInfo).forEach(request::header);
    if (body != null) {
      request
          .header("Content-Type", CONTENT_TYPE)
          .POST(HttpRequest.BodyPublishers.ofString(body.toString()));
    }
    return client.send(request.build(), HttpResponse.BodyHandlers.ofByteArray());
  }

  private static Address address(String url, Cluster cluster) {
    URI uri;
    try {
      uri = new URI(url.contains("://") ? url : "http://" + url);
    } catch (URISyntaxException e) {
      uri = null;
    }
    if (uri == null
        || uri.getHost() == null
        || uri.getPort() > 65_535
        || !uri.getScheme().matches("https?")) {
      throw new InvalidValueException(
          "schema-registry",
          cluster.registryUrls().contains("@")
              ? "not usable (and not shown, since it may hold a password)"
              : "'" + url + "'",
          "an address such as http://localhost:8081");
    }
    String base =
        uri.getScheme()
            + "://"
            + uri.getHost()
            + (uri.getPort() < 0 ? "" : ":" + uri.getPort())
            + uri.getRawPath().replaceAll("/+$", "");
    return new Address(base, uri.getUserInfo());
  }
}
