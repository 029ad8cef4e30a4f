package allocator.wire;

/** A host and a port, written as a URL has them. */
public record HostPort(String host, int port) {
  @Override
  public String toString() {
    return (host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host) + ":" + port;
  }
}
