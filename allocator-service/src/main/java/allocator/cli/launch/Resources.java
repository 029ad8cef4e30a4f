package allocator.cli.launch;

import allocator.wire.ServiceException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What a long-running command has opened. It is closed in reverse, once, at the end or on Ctrl-C.
 */
public final class Resources implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Resources.class);

  private final Deque<AutoCloseable> open = new ArrayDeque<>();
  private final Thread hook = new Thread(this::closeAll, "shutdown");
  private volatile boolean closed;

  public Resources() {
    Runtime.getRuntime().addShutdownHook(hook);
  }

  /** Opens under the lock, so that a Ctrl-C during a start waits for it and then closes it. */
  public synchronized <T extends AutoCloseable> T add(Supplier<T> opener) {
    while (closed) {
      awaitExit();
    }
    T resource = opener.get();
    open.push(resource);
    return resource;
  }

  @Override
  public void close() {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException e) {
      // Whatever failed just now did so because the hook closed it, which is nothing to report.
      awaitExit();
    }
    closeAll();
  }

  private synchronized void closeAll() {
    closed = true;
    while (!open.isEmpty()) {
      try {
        open.pop().close();
      } catch (Exception e) {
        LOG.warn("while stopping: {}", ServiceException.rootMessage(e));
      }
    }
  }

  private synchronized void awaitExit() {
    try {
      while (true) {
        wait();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new ServiceException("interrupted", e);
    }
  }
}
