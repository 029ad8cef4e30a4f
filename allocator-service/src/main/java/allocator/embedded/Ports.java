package allocator.embedded;

import allocator.round.InvalidValueException;
import allocator.wire.ServiceException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;

/** Checks a port before a slow start would fail on it. */
public final class Ports {
  public static final String LOOPBACK = "127.0.0.1";

  private Ports() {}

  /**
   * Returns the port if it is free, or any free one for 0. Otherwise it names the option to change.
   */
  public static int requireFree(String host, int port, String option) {
    if (port < 0 || port > 65_535) {
      throw new InvalidValueException(
          option, port, "a port from 1 to 65535, or 0 for any free one");
    }
    try (ServerSocket socket = new ServerSocket()) {
      socket.setReuseAddress(true);
      socket.bind(new InetSocketAddress(host, port));
      return socket.getLocalPort();
    } catch (IOException e) {
      throw new ServiceException(
          String.format(
              "cannot listen on port %s of %s (%s); stop what holds it, or choose another %s",
              port, host, e.getMessage(), option),
          e);
    }
  }

  public static int anyFree() {
    return requireFree(LOOPBACK, 0, "port");
  }
}
