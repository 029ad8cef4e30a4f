package allocator.roads;

import allocator.files.text.BadInputException;
import allocator.wire.ServiceException;
import com.graphhopper.GraphHopper;
import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * Prepared maps, each in a folder that is named after its file's checksum. A map is prepared under
 * another name and then renamed, so a folder of the right name is whole.
 */
public record MapCache(Path root, Consumer<String> progress) {
  /**
   * Rises with GraphHopper's format, and with any change to a {@link Vehicle} or the {@link Tolls}.
   */
  private static final int FORMAT = 2;

  /** No map needs less heap than this for each MB of its file. */
  private static final int LEAST_HEAP_FOR_A_MEGABYTE = 2;

  /** In MB. The reader holds several unpacked blocks at once. */
  private static final int LEAST_HEAP_TO_PREPARE = 56;

  /** Returns the folder for commands that have no data folder. */
  public static Path ofUser(Map<String, String> environment) {
    return Stream.of("XDG_CACHE_HOME", "LOCALAPPDATA")
        .map(environment::get)
        .filter(StringUtils::isNotBlank)
        .map(Path::of)
        .findFirst()
        .orElseGet(
            () ->
                Path.of(
                    environment.getOrDefault("HOME", System.getProperty("user.home")), ".cache"))
        .resolve("allocator")
        .resolve("roads");
  }

  /** Loads the map, and prepares it first if need be. */
  public RoadMap open(Path path, Vehicle vehicle) {
    MapFile file = MapFile.of(path);
    if (file.packedMegabytes() * LEAST_HEAP_FOR_A_MEGABYTE
        > Runtime.getRuntime().maxMemory() >> 20) {
      throw tooLarge(file);
    }
    String checksum = file.checksum();
    Path folder = root.resolve(checksum + "-" + vehicle + "-" + FORMAT);
    // Made ahead, since there may be no room for it later.
    BadInputException tooLarge = tooLarge(file);
    try {
      GraphHopper hopper = load(folder, vehicle);
      return new RoadMap(
          hopper != null ? hopper : prepareOnce(file, folder, vehicle), checksum, vehicle);
    } catch (IOException e) {
      throw new ServiceException(
          "cannot keep the prepared map in "
              + root
              + " ("
              + e
              + "); choose another folder with XDG_CACHE_HOME, or for 'serve' with --data-dir",
          e);
    } catch (OutOfMemoryError e) {
      throw tooLarge;
    }
  }

  /**
   * The lock makes a second process wait for the first, and says that any draft is a dead one's.
   */
  private GraphHopper prepareOnce(MapFile file, Path folder, Vehicle vehicle) throws IOException {
    if (LEAST_HEAP_TO_PREPARE > Runtime.getRuntime().maxMemory() >> 20) {
      throw tooLarge(file);
    }

    Path draft = folder.resolveSibling(folder.getFileName() + ".draft");
    try (FileChannel lock =
        FileChannel.open(
            Files.createDirectories(root).resolve("lock"),
            StandardOpenOption.CREATE,
            StandardOpenOption.WRITE)) {
      if (lock.tryLock() == null) {
        progress.accept("Waiting for another command, which is preparing a map in " + root);
        lock.lock();
      }
      GraphHopper made = load(folder, vehicle);
      if (made != null) {
        return made;
      }
      FileUtils.deleteDirectory(draft.toFile());
      FileUtils.deleteDirectory(folder.toFile());
      try {
        new Preparation(file, vehicle, progress).into(draft);
        for (File each : FileUtils.listFiles(draft.toFile(), null, false)) {
          try (FileChannel written = FileChannel.open(each.toPath(), StandardOpenOption.WRITE)) {
            written.force(true);
          }
        }
        Files.move(draft, folder, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        FileUtils.deleteQuietly(draft.toFile());
      }
    }
    GraphHopper hopper = load(folder, vehicle);
    if (hopper == null) {
      throw new IOException("what was written cannot be read back");
    }
    return hopper;
  }

  /** Returns null if it is not there, or has been damaged. */
  private static @Nullable GraphHopper load(Path folder, Vehicle vehicle) {
    if (!Files.isDirectory(folder)) {
      return null;
    }
    try {
      GraphHopper hopper = vehicle.configure(new Hopper(), folder).setAllowWrites(false);
      return hopper.load() ? hopper : null;
    } catch (RuntimeException e) {
      Preparation.rethrowIfOutOfMemory(e);
      return null;
    }
  }

  private static BadInputException tooLarge(MapFile file) {
    long heap = Runtime.getRuntime().maxMemory() >> 20;
    return file.refusal(
        String.format(
            "this map of %s MB does not fit the heap of %s MB; cut it to your area with 'osmium"
                + " extract', or set JAVA_OPTS=-Xmx%sm",
            file.megabytes(), heap, Math.max(2 * heap, 128 + 20 * file.packedMegabytes())));
  }
}
