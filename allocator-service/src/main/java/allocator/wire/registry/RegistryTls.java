package allocator.wire.registry;

import allocator.wire.ServiceException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.util.Map;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** TLS to the registry, from the {@code schema.registry.ssl.*} settings. */
final class RegistryTls {
  private static final String PREFIX = "schema.registry.ssl.";

  private RegistryTls() {}

  /** Returns null where the JVM's own trust will do. */
  static @Nullable SSLContext from(Map<String, String> properties) {
    try {
      KeyStore trusted = load(properties, "truststore");
      KeyStore own = load(properties, "keystore");
      if (trusted == null && own == null) {
        return null;
      }
      TrustManagerFactory trust =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      trust.init(trusted);
      KeyManagerFactory keys =
          KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
      keys.init(
          own,
          properties
              .getOrDefault(
                  PREFIX + "key.password",
                  properties.getOrDefault(PREFIX + "keystore.password", ""))
              .toCharArray());
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
      return context;
    } catch (GeneralSecurityException e) {
      throw new ServiceException(
          "cannot use the " + PREFIX + "* settings: " + ServiceException.rootMessage(e), e);
    }
  }

  private static @Nullable KeyStore load(Map<String, String> properties, String kind)
      throws GeneralSecurityException {
    String location = properties.get(PREFIX + kind + ".location");
    if (location == null) {
      return null;
    }
    String type = properties.getOrDefault(PREFIX + kind + ".type", "JKS");
    String password = properties.get(PREFIX + kind + ".password");
    try (InputStream in = Files.newInputStream(Path.of(location))) {
      if (!type.equalsIgnoreCase("PEM") || kind.equals("keystore")) {
        KeyStore store = KeyStore.getInstance(type);
        store.load(in, password == null ? null : password.toCharArray());
        return store;
      }
      KeyStore store = KeyStore.getInstance("PKCS12");
      store.load(null, null);
      for (var certificate : CertificateFactory.getInstance("X.509").generateCertificates(in)) {
        store.setCertificateEntry("trusted-" + store.size(), certificate);
      }
      return store;
    } catch (IOException e) {
      throw new ServiceException(
          "cannot open "
              + PREFIX
              + kind
              + ".location "
              + location
              + ": "
              + (e instanceof NoSuchFileException ? "no such file" : e.getMessage()),
          e);
    }
  }
}
