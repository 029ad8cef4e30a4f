package allocator.streams.storage;

import allocator.streams.clients.OwnTopics;
import allocator.wire.ServiceException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Cache;
import org.rocksdb.LRUCache;
import org.rocksdb.NativeLibraryLoader;
import org.rocksdb.Options;
import org.rocksdb.VectorMemTableConfig;
import org.rocksdb.WriteBufferManager;

/** Puts all the stores of a process under one memory limit. It is public for Streams to load. */
public final class BoundedRocksDb implements RocksDBConfigSetter {
  private static final long TOTAL_BYTES = 128 << 20;

  /** Made on first use, once the native library is there. */
  private static final class Shared {
    static final Cache CACHE = new LRUCache(TOTAL_BYTES, -1, false, 0.1);
    static final WriteBufferManager WRITE_BUFFERS = new WriteBufferManager(TOTAL_BYTES / 2, CACHE);
  }

  /** Left to itself, RocksDB leaves a new copy of its library in the temp folder at every kill. */
  public static void unpackInto(Path folder) {
    try {
      NativeLibraryLoader.getInstance().loadLibrary(Files.createDirectories(folder).toString());
    } catch (IOException | UnsatisfiedLinkError e) {
      throw new ServiceException(
          "cannot load RocksDB from "
              + folder
              + " ("
              + e.getMessage()
              + "); it needs glibc, and a --data-dir that programs may run from",
          e);
    }
  }

  @Override
  public void setConfig(String store, Options options, Map<String, Object> settings) {
    BlockBasedTableConfig table = (BlockBasedTableConfig) options.tableFormatConfig();
    table
        .setBlockCache(Shared.CACHE)
        .setCacheIndexAndFilterBlocks(true)
        .setCacheIndexAndFilterBlocksWithHighPriority(true);
    options.setTableFormatConfig(table);
    options.setWriteBufferManager(Shared.WRITE_BUFFERS);
    if (store.equals(OwnTopics.LIVE_STORE)) {
      // It is hardly read but at a start, so its writes need not be kept in order.
      options.setAllowConcurrentMemtableWrite(false).setMemTableConfig(new VectorMemTableConfig());
    } else {
      // Nearly every look-up is for a new task, which is not there.
      options.setMemtablePrefixBloomSizeRatio(0.05).setMemtableWholeKeyFiltering(true);
    }
  }

  @Override
  public void close(String store, Options options) {
    // The cache and the manager are shared, and live as long as the process.
  }
}
