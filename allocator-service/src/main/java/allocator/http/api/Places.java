package allocator.http.api;

import allocator.streams.UnavailableException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Lets only a few costly requests of one kind run at once. Another waits a second for its turn. */
final class Places {
  private final Semaphore free;
  private final String busy;

  Places(int most, String what) {
    free = new Semaphore(most, true);
    busy = "the service is busy with " + most + " other " + what + "; try again";
  }

  <T> T with(Supplier<T> work) {
    try {
      if (!free.tryAcquire(1, TimeUnit.SECONDS)) {
        throw new UnavailableException(busy);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new UnavailableException("this instance is stopping");
    }
    try {
      return work.get();
    } finally {
      free.release();
    }
  }
}
