/** How the state stores use RocksDB. */
@NullMarked
package allocator.streams.storage;

import org.jspecify.annotations.NullMarked;
