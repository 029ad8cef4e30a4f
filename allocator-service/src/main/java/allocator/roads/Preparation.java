package allocator.roads;

import allocator.files.text.BadInputException;
import allocator.wire.ServiceException;
import com.graphhopper.routing.weighting.Weighting;
import com.graphhopper.util.PMap;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.jspecify.annotations.Nullable;

/** Reads a map's roads, and builds their contraction hierarchy. It says when each stage begins. */
final class Preparation extends Hopper {
  private final MapFile file;
  private final Vehicle vehicle;
  private final Consumer<String> progress;

  Preparation(MapFile file, Vehicle vehicle, Consumer<String> progress) {
    this.file = file;
    this.vehicle = vehicle;
    this.progress = progress;
  }

  void into(Path folder) throws IOException {
    Path tidied = file.tidied(Files.createDirectories(folder));
    try {
      watch(vehicle.configure(this, folder).setOSMFile(tidied.toString())::importAndClose);
      if (!tidied.equals(file.path())) {
        Files.delete(tidied);
      }
    } catch (CompletionException e) {
      if (e.getCause() instanceof BadInputException refusal) {
        throw refusal;
      }
      rethrowIfOutOfMemory(e);
      if (ExceptionUtils.getRootCause(e) instanceof IOException cause) {
        throw cause;
      }
      String why = ServiceException.rootMessage(e);
      throw why.contains("must not be empty")
          ? noRoads()
          : file.refusal(
              "the map cannot be read ("
                  + why
                  + "); download it again, or check it with 'osmium fileinfo -e'");
    }
  }

  /**
   * GraphHopper waits for ever on a thread of its own that has run out of memory. Their group hears
   * of that.
   */
  private static void watch(Runnable work) {
    AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    CountDownLatch over = new CountDownLatch(1);
    ThreadGroup group =
        new ThreadGroup("roads") {
          @Override
          public void uncaughtException(Thread thread, Throwable cause) {
            // With no heap left, this must allocate nothing.
            if (failure.get() == null) {
              failure.set(cause);
            }
            over.countDown();
          }
        };
    Thread thread =
        new Thread(
            group,
            () -> {
              work.run();
              over.countDown();
            },
            "roads");
    thread.setDaemon(true);
    thread.start();
    try {
      over.await();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new ServiceException("interrupted while preparing the map", e);
    }
    if (failure.get() != null) {
      group.interrupt();
      throw new CompletionException(failure.get());
    }
  }

  /** GraphHopper wraps what its threads throw. */
  static void rethrowIfOutOfMemory(RuntimeException failure) {
    if (ExceptionUtils.getRootCause(failure) instanceof OutOfMemoryError error) {
      throw error;
    }
  }

  @Override
  protected void importOSM() {
    progress.accept(
        String.format(
            "Preparing %s for travel by %s, once. 1/3: reading the roads",
            file.path().getFileName(), vehicle));
    super.importOSM();
  }

  @Override
  protected void cleanUp() {
    Weighting weighting = createWeighting(getProfile(vehicle.toString()), new PMap());
    if (new Networks(this, weighting).isEmpty()) {
      throw noRoads();
    }
    progress.accept(
        "2/3: finding the networks among " + getBaseGraph().getEdges() + " stretches of road");
    super.cleanUp();
  }

  @Override
  protected void loadOrPrepareCH(boolean closeEarly) {
    progress.accept("3/3: adding the shortcuts");
    super.loadOrPrepareCH(closeEarly);
  }

  private BadInputException noRoads() {
    return file.refusal(
        "the map has no road for travel by "
            + vehicle
            + "; choose another --vehicle, or a map that has its highways");
  }
}
